"""What to change in the market: each small change is run under the same policy and seed."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import floor, hypot, log10
from statistics import median
from typing import Any, NamedTuple

from engine.advice.candidate import Figure
from engine.advice.trials import Trials
from engine.analysis import analyze
from engine.errors import InputError, wrong
from engine.inputs.checks import as_tuple
from engine.inputs.numbers import Number
from engine.policies import Policy
from engine.policies.kinds import PLANNED_RATES
from engine.policies.planners import optimum_of
from engine.policies.policy import parts_of, planned_for
from engine.problem import Problem
from engine.simulation import shared_pool
from engine.text.units import rate_text, reward_text, time_text
from engine.work.parallel import in_parallel

Proposals = Iterable[tuple[Sequence[str], Number]]

_MOST_CLASSES = 40  # With more, only the busiest are tried.
_MORE_PATIENCE = Fraction(3, 2)
_ALL_ARRIVALS, _FEWEST, _MOST = 2**25, 2**18, 2**22


class Lever(NamedTuple):
    """A change, and what it adds to the reward, with a 95% interval. `gain` is None if the run can't settle.

    `lost` is the change in the share of all items that give up, and `delay` that in their mean wait.
    """

    change: str
    gain: Figure | None
    lost: float = 0.0
    delay: float = 0.0
    is_proposed: bool = False


def rank_levers(
    problem: Problem, policy: Policy, edges: Proposals = (), seed: int = 0
) -> Iterator[tuple[Lever, ...]]:
    """Ever longer rankings."""
    trials = [_of_edge(with_edge(problem, each), policy) for each in as_tuple(edges, "The edges")]
    trials += _of_classes(problem, policy)
    arrivals = Trials(problem, seed, _MOST).after(min(max(_ALL_ARRIVALS // len(trials), _FEWEST), _MOST) // 4)
    run = partial(_outcome, seed=seed, arrivals=arrivals)
    jobs = [partial(run, problem, policy), *(partial(run, market, rule) for _, market, rule in trials)]
    outcomes, levers = in_parallel(jobs, shared_pool().threads), list[Lever]()
    if (before := next(outcomes)) is None:
        raise InputError("The policy does not settle on the market as it is, so no change can be measured.")
    for (change, market, _), after in zip(trials, outcomes, strict=True):
        lever = Lever(change, None, is_proposed=market.m > problem.m)
        if after is None:
            levers.append(lever)
        else:
            gain, margin = after.reward - before.reward, hypot(after.margin, before.margin)
            figure = Figure(gain, gain - margin, gain + margin)
            levers.append(
                lever._replace(gain=figure, lost=after.lost - before.lost, delay=after.delay - before.delay)
            )
        yield tuple(sorted(levers, key=lambda lever: (not lever.gain, lever.gain and -lever.gain.value)))


class _Outcome(NamedTuple):
    reward: float
    margin: float
    lost: float
    delay: float


def _outcome(problem: Problem, policy: Policy, seed: int, arrivals: int) -> _Outcome | None:
    trials = Trials(problem, seed, arrivals)
    if not analyze(problem).optimum or trials.objection(policy):
        return None
    if not (point := trials.simulated(policy, arrivals)).trusted:
        point = trials.simulated(policy, 4 * arrivals)
    reward, lost = float(optimum_of(problem).reward) - point.regret, sum(point.abandonment)
    outcome = _Outcome(reward, point.figure("regret").margin, lost / float(problem.total_rate), point.delay)
    return outcome if point.trusted else None


def _of_classes(problem: Problem, policy: Policy) -> Iterator[tuple[str, Problem, Policy]]:
    # One step for all classes, so that their gains can be compared.
    step, unit = Fraction(10) ** floor(log10(median(problem.rates) / 2)), problem.time_unit
    kept = (
        planned_for(policy, policy.value(PLANNED_RATES.name) or problem.rates)
        if policy.kind.fitted
        else policy
    )
    for i in sorted(sorted(range(problem.n), key=lambda i: -problem.rates[i])[:_MOST_CLASSES]):
        name, rate = problem.names[i], problem.rates[i]
        more = problem.with_rates([each + step * (j == i) for j, each in enumerate(problem.rates)])
        yield f"{name}: {rate_text(float(rate + step), unit, 4)} arrive, not {float(rate):.4g}", more, kept
        if mean := problem.patience and problem.patience[i]:
            longer = [mean * _MORE_PATIENCE if j == i else each for j, each in enumerate(problem.patience)]
            times = (time_text(float(time), unit) for time in (mean * _MORE_PATIENCE, mean))
            yield f"{name}: a patience of {', not '.join(times)}", problem.with_patience(longer), policy


def with_edge(problem: Problem, proposal: Any) -> Problem:
    if not isinstance(proposal, tuple | list) or len(proposal) != 2:
        raise wrong("Each proposed edge", "a list of class names, and a reward", proposal)
    (edge,) = Problem.build(dict.fromkeys(problem.names, 1), [proposal[0]]).edges
    return replace(problem, edges=(*problem.edges, edge), rewards=(*problem.rewards, proposal[1]))


def _of_edge(market: Problem, policy: Policy) -> tuple[str, Problem, Policy]:
    pay = reward_text(float(market.rewards[-1]), market.reward_unit, digits=6)
    return f"Allow {market.edge_name(-1)}, which pays {pay}", market, _extended(policy, market)


def _extended(policy: Policy, market: Problem) -> Policy:
    """The last edge is new. It has no condition, and on a list comes after the last that pays as much."""
    options, new, reward = dict[str, Any](policy.options), market.m - 1, market.rewards[-1]
    parts = iter(parts_of(policy))
    for option in policy.kind.options:
        if option.kind == "policy":
            options[option.name] = _extended(next(parts), market)
        elif option.kind == "edge-values" and option.name in options:
            options[option.name] = [*options[option.name], option.for_new_edge(reward)]
        elif option.kind == "class-edges" and option.name in options:
            options[option.name] = lists = [*map(list, options[option.name])]
            for edges in (lists[i] for i in set(market.edges[new])):
                edges.insert(
                    max((k for k, e in enumerate(edges, 1) if market.rewards[e] >= reward), default=0), new
                )
    return Policy(policy.name, policy.param, **options)
