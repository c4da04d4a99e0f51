"""What becomes of a run's items, and what the run earns."""

from dataclasses import dataclass

from dashboard.parts.runs import Fate, Outcome
from dashboard.runs import Result
from dashboard.views.encoding import finite_ends, rates_of
from engine.analysis import analyze
from engine.problem import Problem


@dataclass
class Outflow:
    """The rates at which one class's items go."""

    matched: float = 0.0
    discarded: float = 0.0
    gave_up: float = 0.0


def can_lose(problem: Problem) -> bool:
    return any(len(edge) == 1 for edge in problem.with_exits.edges)


def outflows(problem: Problem, result: Result) -> list[Outflow]:
    flows = [Outflow() for _ in range(problem.n)]
    for e, (edge, rate) in enumerate(zip(problem.with_exits.edges, rates_of(problem, result), strict=True)):
        if e >= problem.m:
            flows[edge[0]].gave_up += rate
        elif len(edge) == 1:
            flows[edge[0]].discarded += rate
        else:
            for i in edge:
                flows[i].matched += rate
    return flows


def fates(problem: Problem, result: Result, waits: tuple[float, ...]) -> list[Fate]:
    """Each class's shares. Until a run has settled, they leave out the items that may wait for ever."""
    listed: list[Fate] = []
    for flow, rate, wait in zip(outflows(problem, result), problem.rates, waits, strict=True):
        # Out of the items that came, which in a simulation are not exactly their mean number.
        gone = flow.matched + flow.discarded + flow.gave_up
        total = gone if gone and result.settled else max(gone, float(rate))
        listed.append(
            {
                "matched": flow.matched / total,
                "gave_up": flow.gave_up / total,
                "discarded": flow.discarded / total,
                "wait": float(wait),
            }
        )
    return listed


def outcome(problem: Problem, result: Result) -> Outcome:
    return _earnings(problem, result) | _losses(problem, result)


def _earnings(problem: Problem, result: Result) -> Outcome:
    answer, optimum = result.settled or result.converging, analyze(problem).optimum
    if answer is None or answer.regret is None or optimum is None:
        # Regret says what a run earns only if no items pile up.
        pairs = zip(problem.with_exits.rewards, rates_of(problem, result), strict=True)
        return {"reward": sum(float(reward) * rate for reward, rate in pairs if rate)}
    # This is free of the noise in the number of arrivals, and has the regret's interval.
    best = float(optimum.reward)
    earnings: Outcome = {"reward": best - float(answer.regret)}
    if not result.solution and result.estimate and result.estimate.regret_ci:
        earnings["reward_ci"] = finite_ends([best - end for end in reversed(result.estimate.regret_ci)])
    return earnings


def _losses(problem: Problem, result: Result) -> Outcome:
    if not can_lose(problem):
        return {}
    flows = outflows(problem, result)
    discarded = sum(flow.discarded for flow in flows)
    losses: Outcome = {"lost": (discarded + sum(flow.gave_up for flow in flows)) / float(problem.total_rate)}
    if discarded and not any(flow.matched for flow in flows):
        losses["only_discards"] = True
    return losses
