"""What becomes of a run's items, and what the run earns."""

from dashboard.parts.runs import CurvePoint, Fate, Fates, Outcome
from dashboard.results.outflows import only_discards, outflows
from dashboard.results.runs import TODAY, Result
from dashboard.views.encoding import finite_ends, measures, rates_of
from dashboard.visit import Visit
from engine.analysis import analyze
from engine.exact import Solution
from engine.policies import POLICIES
from engine.problem import Problem
from engine.simulation import Details


def can_lose(problem: Problem) -> bool:
    return any(len(edge) == 1 for edge in problem.with_exits.edges)


def fates(problem: Problem, result: Result, queues: Solution | Details) -> list[Fate]:
    """Each class's shares. Until a run has settled, they leave out the items that may wait for ever."""
    listed: list[Fate] = []
    for i, flow in enumerate(outflows(problem, rates_of(problem, result))):
        total = flow.total(float(problem.rates[i]), bool(result.settled))
        fate: Fate = {
            "matched": flow.matched / total,
            "gave_up": flow.gave_up / total,
            "discarded": flow.discarded / total,
            "wait": float(queues.class_delays[i]),
        }
        if isinstance(queues, Details):
            fate["lost_ci"], fate["wait_ci"] = queues.by_class[i].share_lost_ci, queues.by_class[i].wait_ci
        listed.append(fate)
    return listed


def compared_fates(visit: Visit, index: int, classes: list[int]) -> Fates:
    """One run's, beside another's: the user's choice, or else today's rule, or else a greedy one."""
    runs, unit = visit.runs, visit.state.problem.time_unit
    labels = ((runs.role_of(i) or policy.label, i) for i, policy in enumerate(runs.policies))
    others = {label: i for label, i in labels if i != index}
    greedy = () if runs.role_of(index) == TODAY else (kind.name for kind in POLICIES.values() if kind.greedy)
    wanted = (visit.state.settings.against, TODAY, *greedy, "none")
    against = next(label for label in wanted if label in others or label == "none")

    def fates_of(place: int) -> list[Fate]:
        result = runs.results[place]
        queues = result.solution or runs.live.details(place)
        every = fates(runs.problem, result, queues) if queues else []
        return [every[i] for i in classes if every]

    choices = [(label, runs.title_of(i, unit)) for label, i in others.items()]
    part: Fates = {"own": fates_of(index), "against": against, "choices": choices, "other": None}
    if (other := others.get(against)) is not None:
        result = runs.results[other]
        if (values := measures(runs.problem, result)) and (theirs := fates_of(other)):
            point: CurvePoint = {**values, **outcome(runs.problem, result), "index": other, "parameter": None}
            part["other"] = {"point": point | {"label": runs.title_of(other, unit)}, "classes": theirs}
    return part


def outcome(problem: Problem, result: Result) -> Outcome:
    return _earnings(problem, result) | _losses(problem, result)


def _earnings(problem: Problem, result: Result) -> Outcome:
    if result.solution and (optimum := analyze(problem).optimum):
        return {"reward": float(optimum.reward) - float(result.solution.regret)}
    if estimate := result.estimate:
        return {"reward": estimate.reward, "reward_ci": finite_ends(estimate.reward_ci)}
    return {}


def _losses(problem: Problem, result: Result) -> Outcome:
    if not can_lose(problem):
        return {}
    flows = outflows(problem, rates_of(problem, result))
    discarded = sum(flow.discarded for flow in flows)
    losses: Outcome = {"lost": (discarded + sum(flow.gave_up for flow in flows)) / float(problem.total_rate)}
    if only_discards(flows):
        losses["only_discards"] = True
    return losses
