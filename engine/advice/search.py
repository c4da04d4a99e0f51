"""Finds the policy to use: all the curves are searched, and their best points ranked."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import inf

from engine.advice.bounds import Bound, verdict_on
from engine.advice.candidate import Candidate, Limit
from engine.advice.curve import Curve
from engine.advice.recommendation import Recommendation
from engine.advice.stages import Search
from engine.advice.trials import Trials, free_latest_run
from engine.analysis import analyze
from engine.decisions import Frontier
from engine.errors import InputError, wrong
from engine.exact import Solution
from engine.formats.arguments import ProblemLike, as_scenario
from engine.inputs.checks import check_type, in_order
from engine.inputs.limits import MAX_ARRIVALS
from engine.inputs.numbers import Number, whole
from engine.policies import POLICIES, Policy, as_policy, claim, expand
from engine.policies.policy import parts_of, progression_of
from engine.problem import Problem
from engine.scenario import MAX_SEED, PolicyChoice, placeholder_warning
from engine.simulation import Estimate

Choices = Iterable[Policy | PolicyChoice | str] | Policy | PolicyChoice | str | None

ARRIVALS = 2**24


def recommend(
    problem: ProblemLike,
    *,
    max_delay: Number | None = None,
    max_regret: Number | None = None,
    policies: Choices = None,
    seed: int | None = None,
    arrivals: Number = ARRIVALS,
    goals: Iterable[str] | str = (),
    baseline: Policy | str = "priority",
) -> Recommendation:
    """The policy that earns most within your goals and any limit on delay, set against the one that you run.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.
        max_delay: The longest mean delay that you can bear.
        max_regret: Or else the largest regret, for the policy with the shortest delay.
        policies: Those to choose from. A name's parameter is searched for; a `Policy` is taken as it is. By
            default the paper's stable policies, `priced`, `optimal` where it is in reach, a tuned
            `checklist`, and a `mixture` of two of them where the limit falls between them.
        seed: The seed of the runs. By default the scenario's, or else 0.
        arrivals: The length of the longest run.
        goals: Caps such as "Patient*: lost <= 5%", "Tank EU: wait <= 2" or "Riders: p90 <= 10 min".
        baseline: How you match today. It is the answer if no other policy clearly earns more.

    Returns:
        A `Recommendation`. Its policy is exactly solved or settled, with its whole interval within the limit.

    Raises:
        InputError: No policy meets the limit. The message names the nearest.

    >>> recommend("diamond-injective", max_delay=1, policies=["longest", "k-filter"]).policy.name
    'k-filter'
    """
    answers = advise(
        problem,
        max_delay=max_delay,
        max_regret=max_regret,
        policies=policies,
        seed=seed,
        arrivals=arrivals,
        goals=goals,
        baseline=baseline,
    )
    answer = deque(answers, maxlen=1).pop()
    if answer.best is None:
        raise InputError(answer.sentence)
    return answer


def advise(
    problem: ProblemLike,
    *,
    max_delay: Number | None = None,
    max_regret: Number | None = None,
    policies: Choices = None,
    seed: int | None = None,
    arrivals: Number = ARRIVALS,
    known: Iterable[tuple[Policy, Estimate | Solution]] = (),
    frontier: Frontier | str | None = None,
    brief: bool = False,
    also: Iterable[PolicyChoice] = (),
    goals: Iterable[str] | str = (),
    baseline: Policy | str = "priority",
) -> Iterator[Recommendation]:
    """Ever sharper answers to `recommend`, whose arguments it takes. The last is `final`.

    The first comes at once, from the `known` runs and exact answers alone. The search itself ignores them, so
    that its answer depends on the question alone. `also` adds curves to the default `policies`. A `frontier`
    saves tracing one, as does the reason why there is none. `brief` has no effect. Where no policy meets the
    limit, `best` is None. It stops at the checkpoints of `engine.work.cancel`.
    """
    scenario = as_scenario(problem)
    problem, today = scenario.problem, as_policy(baseline)
    limit = Limit.read(problem, max_delay, max_regret, goals)
    seed = scenario.seed if seed is None else whole(seed, "The seed", 0, MAX_SEED)
    trials = Trials(
        problem,
        seed,
        whole(arrivals, "The number of arrivals", 1, MAX_ARRIVALS),
        any(goal.needs_clock for goal in limit.goals),
    )
    curves = _usual_curves(also, trials, limit) if policies is None else _curves(policies, trials, limit)
    check_type(frontier, Frontier | str | None, "The frontier", "a Frontier")
    results = list(map(_read_result, in_order(known, "The known results")))
    warning = placeholder_warning(scenario)
    if not analyze(problem).optimum or verdict_on(problem).stabilizable is False:
        yield Recommendation(
            problem, limit, None, (), warning=warning, bound=Bound(problem, Limit("delay", inf), None)
        )
        return
    copies = [Curve(curve.grid, bool(curve.parameter), trials, limit) for curve in curves]
    for policy, result in results:
        for curve in copies:
            if policy in curve.grid or (curve.parameter and _curve_of(policy) == _curve_of(curve.policy)):
                curve.learn(Candidate.of(policy, result, problem))
    yield replace(last := Search(trials, limit, copies, today).take_stock(*copies), warning=warning)
    mixes = policies is None or any(parts_of(curve.policy) for curve in curves)
    for answer in Search(trials, limit, curves, today, frontier, policies is None, mixes).answers():
        if answer != last:
            yield replace(last := answer, warning=warning)
    free_latest_run()


def _usual_curves(also: Iterable[PolicyChoice], trials: Trials, limit: Limit) -> list[Curve]:
    problem = trials.problem
    kinds = sorted(
        (k for k in POLICIES.values() if k.complexity is not None), key=lambda k: k.complexity or 0
    )
    curves = []
    for kind in kinds:
        grid = _grid(PolicyChoice(kind.name), problem)
        if grid := grid if kind.on_frontier else [policy for policy in grid if _takes_part(problem, policy)]:
            curves.append(Curve(grid, True, trials, limit))
    usual = {kind.name for kind in kinds}
    others = [choice for choice in in_order(also, "The other policies") if _is_new(choice, usual)]
    return curves + (_curves(others, trials, limit) if others else [])


def _is_new(choice: PolicyChoice, usual: set[str]) -> bool:
    check_type(choice, PolicyChoice, "Each other policy", "a PolicyChoice")
    return choice.name not in usual or bool(choice.options)


def _curves(policies: Choices, trials: Trials, limit: Limit) -> list[Curve]:
    if isinstance(policies, str | Policy | PolicyChoice):
        policies = [policies]
    points: dict[object, list[Policy]] = {}
    searched = set()
    for item in in_order(policies, "The policies", "a list of policies or their names"):
        free = isinstance(item, PolicyChoice | str)
        grid = _grid(item, trials.problem) if free else [as_policy(item)]
        points.setdefault(_curve_of(grid[0]), []).extend(grid)
        if free:
            searched.add(_curve_of(grid[0]))
    if not points:
        raise InputError("There is no policy to choose from.")
    return [Curve(grid, name in searched, trials, limit) for name, grid in points.items()]


def _grid(choice: PolicyChoice | str, problem: Problem) -> list[Policy]:
    """The values that the page starts the same curve from."""
    choice = PolicyChoice(choice) if isinstance(choice, str) else choice
    progression = progression_of(choice, problem)
    return list(expand(replace(choice, grid=progression.coarse) if progression else choice, problem))


def _takes_part(problem: Problem, policy: Policy) -> bool:
    """Little is proved with patience or a clock, so there it is enough that the runs settle."""
    stable = claim(problem, policy).stable
    return stable is not False if problem.patience or problem.has_clock else bool(stable)


def _read_result(pair: object) -> tuple[Policy, Estimate | Solution]:
    match pair:
        case (Policy() as policy, Estimate() | Solution() as result):
            return policy, result
    raise wrong("Each known result", "a Policy with its estimate or exact answer", pair)


def _curve_of(policy: Policy) -> tuple[str, str]:
    return policy.name, repr(policy.options)
