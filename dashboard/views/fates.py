"""What becomes of a run's items, and what the run earns."""

from dashboard.parts.runs import Fate, Outcome
from dashboard.results.outflows import only_discards, outflows
from dashboard.results.runs import Result
from dashboard.views.encoding import finite_ends, rates_of
from engine.analysis import analyze
from engine.problem import Problem


def can_lose(problem: Problem) -> bool:
    return any(len(edge) == 1 for edge in problem.with_exits.edges)


def fates(problem: Problem, result: Result, waits: tuple[float, ...]) -> list[Fate]:
    """Each class's shares. Until a run has settled, they leave out the items that may wait for ever."""
    listed: list[Fate] = []
    for flow, rate, wait in zip(
        outflows(problem, rates_of(problem, result)), problem.rates, waits, strict=True
    ):
        total = flow.total(float(rate), bool(result.settled))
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
    flows = outflows(problem, rates_of(problem, result))
    discarded = sum(flow.discarded for flow in flows)
    losses: Outcome = {"lost": (discarded + sum(flow.gave_up for flow in flows)) / float(problem.total_rate)}
    if only_discards(flows):
        losses["only_discards"] = True
    return losses
