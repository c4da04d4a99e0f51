"""Finds the policy to use: all the curves are searched, and their best points ranked."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace

from engine.advice.candidate import Candidate, Limit
from engine.advice.curve import Curve
from engine.advice.recommendation import Recommendation, ranked
from engine.advice.trials import Trials
from engine.analysis import analyze
from engine.arguments import ProblemLike, as_scenario
from engine.checks import in_order
from engine.errors import InputError
from engine.exact import Solution
from engine.limits import MAX_ARRIVALS
from engine.numbers import Number, whole
from engine.policies import POLICIES, Policy, as_policy, claim, expand
from engine.problem import Problem
from engine.scenario import MAX_SEED, PolicyChoice
from engine.simulation import Estimate

Choices = Iterable[Policy | PolicyChoice | str] | Policy | PolicyChoice | str | None

# Simplest first. Each takes part where theory proves it stable.
_USUAL = (
    *("longest", "fcfm", "filter", "k-filter", "epsilon-filter", "vqml", "egpd", "egpd-plus", "crpd"),
    *("priced", "optimal"),
)
ARRIVALS = 2**24


def recommend(
    problem: ProblemLike,
    *,
    max_delay: Number | None = None,
    max_regret: Number | None = None,
    policies: Choices = None,
    seed: int | None = None,
    arrivals: Number = ARRIVALS,
) -> Recommendation:
    """The policy and parameter with the least regret under a limit on delay, or the reverse.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.
        max_delay: The longest mean delay that you can bear.
        max_regret: Or else the largest regret.
        policies: Those to choose from. A name's parameter is searched for; a `Policy` is taken as it is. By
            default the paper's stable policies, `priced`, and `optimal` where it is in reach.
        seed: The seed of the runs. By default the scenario's, or else 0.
        arrivals: The length of the longest run.

    Returns:
        A `Recommendation`. Its policy is exactly solved or settled, with its whole interval within the limit.

    Raises:
        InputError: No policy meets the limit. The message names the nearest.

    >>> recommend("diamond-injective", max_delay=1, policies=["longest", "k-filter"]).policy.name
    'k-filter'
    """
    answers = advise(
        problem, max_delay=max_delay, max_regret=max_regret, policies=policies, seed=seed, arrivals=arrivals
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
    frontier: None = None,
) -> Iterator[Recommendation]:
    """Ever sharper answers to `recommend`, whose arguments it takes. The last is `final`.

    The first comes at once, from the `known` runs and exact answers alone; those of policies that are not
    candidates are ignored. A `frontier` saves tracing one. Where no policy meets the limit, `best` is None.
    It stops at `engine.cancel`'s checkpoints.
    """
    scenario, limit = as_scenario(problem), Limit.read(max_delay, max_regret)
    problem = scenario.problem
    seed = scenario.seed if seed is None else whole(seed, "The seed", 0, MAX_SEED)
    trials = Trials(problem, seed, whole(arrivals, "The number of arrivals", 1, MAX_ARRIVALS))
    curves = _curves(policies, trials, limit)
    if not analyze(problem).stabilizable:
        yield Recommendation(problem, limit, None, ())
        return
    for policy, result in known:
        for curve in curves:
            if policy in curve.grid or (curve.free and _curve_of(policy) == _curve_of(curve.policy)):
                curve.learn(Candidate.of(policy, result))
    yield (last := _answer(problem, limit, curves))
    for _ in _work(curves, limit):
        if (answer := _answer(problem, limit, curves)) != last:
            yield (last := answer)
    yield replace(_answer(problem, limit, curves), final=True)


def _work(curves: list[Curve], limit: Limit) -> Iterator[None]:
    for curve in curves:
        yield from curve.screen()
    # The likely winners go first, so that the answer is sharp long before the ranking is.
    for curve in sorted(curves, key=lambda curve: limit.order(curve.best) if curve.best else (3,)):
        yield from curve.refine()
        yield from curve.confirm()


def _answer(problem: Problem, limit: Limit, curves: list[Curve]) -> Recommendation:
    best, others = ranked([point for curve in curves if (point := curve.best)], limit)
    skipped = tuple(
        (curve.policy.name, next(iter(curve.refusals.values())))
        for curve in curves
        if curve.refusals and not curve.points
    )
    return Recommendation(problem, limit, best, others, skipped, final=False)


def _curves(policies: Choices, trials: Trials, limit: Limit) -> list[Curve]:
    if policies is None:
        grids = (_grid(name, trials.problem) for name in _USUAL if name in POLICIES)
        proved = ([policy for policy in grid if claim(trials.problem, policy).stable] for grid in grids)
        return [Curve(grid, True, trials, limit) for grid in proved if grid]
    if isinstance(policies, str | Policy | PolicyChoice):
        policies = [policies]
    curves: dict[object, Curve] = {}
    for item in in_order(policies, "The policies", "a list of policies or their names"):
        free = isinstance(item, PolicyChoice | str)
        grid = _grid(item, trials.problem) if free else [as_policy(item)]
        curve = curves.setdefault(_curve_of(grid[0]), Curve(grid[:1], free, trials, limit))
        curve.grid, curve.free = list(dict.fromkeys(curve.grid + grid)), curve.free or free
    if not curves:
        raise InputError("There is no policy to choose from.")
    return list(curves.values())


def _grid(choice: PolicyChoice | str, problem: Problem) -> list[Policy]:
    return list(expand(choice))


def _curve_of(policy: Policy) -> tuple[str, str]:
    return policy.name, repr(policy.options)
