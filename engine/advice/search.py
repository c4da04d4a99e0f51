"""Finds the policy to use: all the curves are searched, and their best points ranked."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from engine.advice.candidate import Candidate, Limit
from engine.advice.curve import Curve
from engine.advice.reach import frontier_for, weights_around
from engine.advice.recommendation import Recommendation, ranked
from engine.advice.scout import scouting
from engine.advice.trials import Trials, free_latest_run
from engine.analysis import analyze
from engine.decisions import Frontier
from engine.errors import InputError, wrong
from engine.exact import Solution
from engine.formats.arguments import ProblemLike, as_scenario
from engine.inputs.checks import check_type, in_order
from engine.inputs.limits import MAX_ARRIVALS
from engine.inputs.numbers import Number, whole
from engine.policies import Policy, as_policy, claim, expand
from engine.problem import Problem
from engine.scenario import MAX_SEED, PolicyChoice
from engine.simulation import Estimate

Choices = Iterable[Policy | PolicyChoice | str] | Policy | PolicyChoice | str | None

# Simplest first. `optimal` follows them.
_USUAL = (
    "longest",
    "fcfm",
    "filter",
    "k-filter",
    "priced",
    "epsilon-filter",
    "vqml",
    "egpd",
    "egpd-plus",
    "crpd",
)
_LEADERS = 2  # The curves that are finished before the frontier is traced.
_NEW_WEIGHTS = 3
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
    frontier: Frontier | str | None = None,
    brief: bool = False,
) -> Iterator[Recommendation]:
    """Ever sharper answers to `recommend`, whose arguments it takes. The last is `final`.

    The first comes at once, from the `known` runs and exact answers alone; those of policies that are not
    candidates are ignored. A `frontier` saves tracing one, as does the reason why there is none. Where no
    policy meets the limit, `best` is None. It stops at `engine.work.cancel`'s checkpoints.

    If `brief`, runs are sharpened to 2% and not 1%, a grid ends where the known results have passed the
    limit, and a policy that is far behind gets fewer values and shorter runs.
    """
    scenario, limit = as_scenario(problem), Limit.read(max_delay, max_regret)
    problem = scenario.problem
    seed = scenario.seed if seed is None else whole(seed, "The seed", 0, MAX_SEED)
    trials = Trials(problem, seed, whole(arrivals, "The number of arrivals", 1, MAX_ARRIVALS))
    curves = _curves(policies, trials, limit)
    check_type(frontier, Frontier | str | None, "The frontier", "a Frontier")
    results = list(map(_read_result, in_order(known, "The known results")))
    if not analyze(problem).optimum:
        yield Recommendation(problem, limit, None, ())
        return
    for policy, result in results:
        for curve in curves:
            if policy in curve.grid or (curve.parameter and _curve_of(policy) == _curve_of(curve.policy)):
                curve.learn(Candidate.of(policy, result))
    for curve in curves if brief else ():
        curve.shorten()
    search = _Search(problem, limit, curves, frontier)
    yield (last := search.answer())
    for _ in search.work():
        if (answer := search.answer()) != last:
            yield (last := answer)
    free_latest_run()
    yield replace(search.answer(), final=True)


@dataclass
class _Search:
    problem: Problem
    limit: Limit
    curves: list[Curve]
    frontier: Frontier | str | None
    _leader: Candidate | None = None  # As last seen, for the scout.

    def work(self) -> Iterator[None]:
        """The likely winners go first, so that the answer is sharp long before the ranking is."""
        optimal = [curve for curve in self.curves if curve.policy.name == "optimal" and curve.parameter]
        quick = [curve for curve in self.curves if curve not in optimal]
        with scouting(curve.double().screen() for curve in quick[::-1]):
            for curve in quick:
                yield from curve.screen()
        quick.sort(key=lambda curve: self.limit.order(curve.best) if curve.best else (3, 0, 0))
        leaders, rest = quick[:_LEADERS], quick[_LEADERS:]
        with scouting(curve.double().finish(self._leader) for curve in leaders[1:] + rest[::-1]):
            yield from self._finish(leaders)
            if (best := self.answer().best) or optimal:
                found = self.frontier or frontier_for(self.problem, self.limit if optimal else None, best)
                self.frontier = found
                yield
                for curve in optimal:
                    _aim(curve, found, self.limit)
            yield from self._finish(optimal + rest)

    def _finish(self, curves: list[Curve]) -> Iterator[None]:
        for curve in curves:
            yield from curve.finish(self.answer().best)

    def answer(self) -> Recommendation:
        best, others = ranked([point for curve in self.curves if (point := curve.best)], self.limit)
        skipped = tuple(
            (curve.policy.name, next(iter(curve.refusals.values())))
            for curve in self.curves
            if curve.refusals and not curve.points
        )
        self._leader, frontier = best, self.frontier
        excess = frontier.excess(best.delay, best.regret) if best and isinstance(frontier, Frontier) else None
        return Recommendation(self.problem, self.limit, best, others, skipped, excess, final=False)


def _aim(optimal: Curve, frontier: Frontier | str, limit: Limit) -> None:
    """Each weight takes a solve of its own, so only a few are tried, and only where the frontier is known."""
    assert optimal.parameter is not None
    if isinstance(frontier, str):
        optimal.grid, optimal.parameter, optimal.refusals = [], None, {optimal.policy: frontier}
        return
    weights = list(weights_around(frontier, limit))
    optimal.grid, optimal.spare_values = [Policy("optimal", weight) for weight in weights], _NEW_WEIGHTS
    optimal.parameter = replace(optimal.parameter, least=min(weights), most=max(weights))


def _curves(policies: Choices, trials: Trials, limit: Limit) -> list[Curve]:
    problem = trials.problem
    if policies is None:
        grids = ([p for p in expand(name, problem) if _takes_part(problem, p)] for name in _USUAL)
        return [Curve(grid, True, trials, limit) for grid in (*grids, [Policy("optimal")]) if grid]
    if isinstance(policies, str | Policy | PolicyChoice):
        policies = [policies]
    points: dict[object, list[Policy]] = {}
    searched = set()
    for item in in_order(policies, "The policies", "a list of policies or their names"):
        free = isinstance(item, PolicyChoice | str)
        grid = expand(item, problem) if free else [as_policy(item)]
        points.setdefault(_curve_of(grid[0]), []).extend(grid)
        if free:
            searched.add(_curve_of(grid[0]))
    if not points:
        raise InputError("There is no policy to choose from.")
    return [Curve(grid, name in searched, trials, limit) for name, grid in points.items()]


def _takes_part(problem: Problem, policy: Policy) -> bool:
    """Little is proved where items give up, so there it is enough that the policy's runs settle."""
    stable = claim(problem, policy).stable
    return stable is not False if problem.patience else bool(stable)


def _read_result(pair: object) -> tuple[Policy, Estimate | Solution]:
    match pair:
        case (Policy() as policy, Estimate() | Solution() as result):
            return policy, result
    raise wrong("Each known result", "a Policy with its estimate or exact answer", pair)


def _curve_of(policy: Policy) -> tuple[str, str]:
    return policy.name, repr(policy.options)
