"""A recommendation in words, in the problem's units."""

from collections.abc import Callable
from dataclasses import replace
from math import inf

from engine.advice.bounds import rounded_up
from engine.advice.candidate import Candidate, Limit
from engine.advice.findings import ClassChange, Findings, GoalReport
from engine.analysis import analyze
from engine.goals import MEASURE_WORDS, Goal
from engine.policies import Policy
from engine.policies.policy import parts_of
from engine.problem import Problem
from engine.text.units import reward_text, time_text

_PROMISING = 0.5  # Of today's regret: more of a gain than a short run's noise would explain.
_ON_FRONTIER = 0.01  # The frontier itself is known no better.


def sentences(answer: Findings, title: Callable[[Policy], str] | None = None) -> dict[str, str]:
    """A refusal names the nearest policy by its `title`."""
    if answer.is_impossible and answer.bound and answer.bound.limit == Limit("delay", inf):
        return {
            "choice": "The problem is not stabilizable, so no policy is stable and none can be recommended."
        }
    if answer.best is None:
        return {"choice": _refusal(answer, title or policy_words)}
    topics = {
        "gain": _gain,
        "classes": _classes,
        "choice": _choice,
        "goals": _goals,
        "plain": _plain,
        "bound": _bound,
        "frontier": _frontier,
    }
    return {topic: text for topic, write in topics.items() if (text := write(answer, answer.best))}


def policy_words(policy: Policy) -> str:
    if parts := parts_of(policy):
        first, second = map(policy_words, parts)
        if first == second:
            return (
                f"a mixture of two {parts[0].name}s, the first {100 * (policy.param or 0):.4g}% of the time"
            )
        return f"a mixture of {first}, {100 * (policy.param or 0):.4g}% of the time, and {second}"
    name, bracket, settings = policy.label.partition(" (")
    return (
        f"{name} with {settings.removesuffix(')')}"
        if bracket
        else "a checklist"
        if name == "checklist"
        else name
    )


def earnings(value: float, problem: Problem, digits: int = 3) -> str:
    return reward_text(value, problem.reward_unit, problem.time_unit, digits)


def _amount(value: float, problem: Problem, digits: int = 3) -> str:
    return reward_text(value, problem.reward_unit, "", digits)


def _gain(answer: Findings, best: Candidate) -> str:
    problem, today, gain = answer.problem, answer.baseline, answer.gain
    if answer.limit.measure == "regret" or not (today and (today.regret or best.regret)):
        return ""
    if gain is None:
        return "Today's rule does not settle, so there is no gain to measure." * answer.final
    if answer.keeps_baseline:
        unsettled = (point for point, verdict in answer.others if verdict == "unsettled")
        # With patient items, a run that never settles may well earn most, and is no rival.
        if problem.patience and any(point.regret < _PROMISING * today.regret for point in unsettled):
            return "Some policies look better than today's rule, but their runs did not settle."
        return "Change nothing: no policy that was tried clearly earns more than today's rule."
    ends = f" (95%: {gain.low:.3g} to {gain.high:.3g})" * (not (today.exact and best.exact))
    misses = (
        ""
        if answer.limit.is_met_by(today)
        else f", which misses {'your goals' if answer.limit.goals else 'your limit'}"
    )
    if gain.low > 0:
        return f"You can earn {earnings(gain.value, problem)} more{ends} than with today's rule{misses}."
    if gain.high < 0:
        ends = f" (95%: {-gain.high:.3g} to {-gain.low:.3g})" * bool(ends)
        return f"This earns {earnings(-gain.value, problem)} less{ends} than today's rule{misses}."
    return f"This earns about the same as today's rule{misses}."


def _classes(answer: Findings, best: Candidate) -> str:
    def told(change: ClassChange, verb: str) -> str:
        after, before = (
            Goal((), change.measure, 0).amount(x, answer.problem) for x in (change.after, change.before)
        )
        figure = f"{after} lost" if change.measure == "lost" else f"it waits {after}"
        return f"{_class(answer.problem, change.place)} {verb} most: {figure}, not {before}."

    changes = answer.changes if _gain(answer, best) else ()
    winner = [told(changes[0], "gains")] if changes and changes[0].after < changes[0].before else []
    loser = [told(changes[-1], "loses")] if changes and changes[-1].after > changes[-1].before else []
    # The order weighs each share by its penalty, so another class's share may have moved further.
    is_weighed = winner + loser and len(set(answer.problem.penalties or ())) > 1
    return "Counting penalties, " * bool(is_weighed) + " ".join(winner + loser)


def _choice(answer: Findings, best: Candidate) -> str:
    problem, optimum, reward = (
        answer.problem,
        analyze(answer.problem).optimum,
        earnings(answer.reward, answer.problem, 5),
    )
    assert optimum
    if optimum.flat:
        earns = f"like any stable policy here it earns {reward}"
    elif best.regret_ci[1] == 0:
        earns = f"it earns the full {reward}, with no regret"
    elif problem.patience:  # The optimum is then out of reach, and no yardstick.
        earns = f"it earns {reward}"
    else:
        regret = f"regret {_amount(best.regret, problem)}" if best.regret else "no regret was seen"
        earns = f"it earns {reward} ({regret})"
    lead = f"For {_limit(answer)}, use" if answer.limit.value < inf or answer.limit.goals else "Use"
    text = (
        f"{lead} {policy_words(best.policy)}: its delay is {time_text(best.delay, problem.time_unit, 4)}, "
        f"and {earns}."
    )
    if not answer.shares_lost:
        return text
    if not (most := max(answer.shares_lost)):
        return f"{text} No item gives up."
    overall = min(sum(best.abandonment) / float(problem.total_rate), 1)
    return (
        f"{text} {overall:.1%} of the items give up, and most of "
        f"{problem.names[answer.shares_lost.index(most)]}: {most:.1%}."
    )


def _goals(answer: Findings, best: Candidate) -> str:
    costs = [
        f"Keeping {_goal(report, answer.problem)} costs about {earnings(report.cost, answer.problem, 2)}."
        for report in answer.goals
        if report.cost
    ]
    return " ".join(costs) or "The goals cost nothing that could be measured." * bool(answer.goals)


def _plain(answer: Findings, best: Candidate) -> str:
    plain, gain = answer.plain, answer.gain
    if plain is None or answer.keeps_baseline or plain.policy == best.policy:
        return ""
    if plain.regret_ci[0] <= best.regret_ci[1]:
        return "A plain checklist does about as well."
    text = f"A plain checklist earns {earnings(plain.regret - best.regret, answer.problem, 2)} less"
    kept = answer.gain_of(plain)
    return (
        f"{text}, and keeps {kept.value / gain.value:.0%} of the gain."
        if gain and kept and min(kept.value, gain.low) > 0
        else f"{text}."
    )


def _bound(answer: Findings, best: Candidate) -> str:
    if not answer.bound or (most := answer.bound.reward) is None:
        return ""
    # The bound is proved and the reward only measured, so noise can put the one past the other.
    left, ceiling = (
        max(most - answer.reward, 0),
        replace(answer.bound, problem=answer.problem, notes=()).sentence[:-1],
    )
    if left <= best.figure("regret").margin + 1e-9 * abs(most):
        return f"{ceiling}, so nothing measurable is left to gain."
    gain = f"{ceiling}, so at most {_amount(rounded_up(left, 2), answer.problem)} is left to gain."
    return " ".join([gain, *answer.bound.notes])


def _frontier(answer: Findings, best: Candidate) -> str:
    if (least := answer.least) is None:
        return ""
    problem, is_regret = answer.problem, answer.limit.measure == "delay"
    measure = "regret" if is_regret else "delay"
    subject = (
        f"{'Within this limit, no' if answer.limit.value < inf else 'No'} policy that makes at most one "
        "match at an arrival"
    )
    if answer.excess is not None and answer.excess < _ON_FRONTIER and not best.policy.is_timed:
        return f"{subject} has noticeably less {measure}."
    floor = _amount(least, problem) if is_regret else time_text(least, problem.time_unit)
    return (
        f"{subject} has a {measure} below about "
        f"{floor}{'; this one may make several at once' * best.policy.is_timed}."
    )


def _class(problem: Problem, i: int) -> str:
    return name if len(name := problem.names[i]) > 2 else f"Class {name}"


def _goal(report: GoalReport, problem: Problem) -> str:
    goal = report.goal
    others = len(goal.classes) - 1
    who = problem.names[report.worst] + f" and {others} other class{'es' * (others > 1)}" * bool(others)
    cap = goal.amount(goal.cap, problem, 6)
    return (
        f"{who} to {cap} lost"
        if goal.measure == "lost"
        else f"{who} to a {MEASURE_WORDS[goal.measure]} of {cap}"
    )


def _figure(value: float, answer: Findings) -> str:
    problem = answer.problem
    return (
        time_text(value, problem.time_unit, 4)
        if answer.limit.measure == "delay"
        else earnings(value, problem, 4)
    )


def _limit(answer: Findings) -> str:
    limit = answer.limit
    parts = [f"a {limit.measure} of at most {_figure(limit.value, answer)}"] * (limit.value < inf)
    return " and ".join(parts + ["your goals"] * bool(limit.goals))


def _refusal(answer: Findings, title: Callable[[Policy], str]) -> str:
    problem, limit, nearest = answer.problem, answer.limit, answer.nearest
    if not answer.final:
        return f"Looking for a policy{f' within {_limit(answer)}' * bool(_limit(answer))}…"
    if nearest and (missed := [report for report in answer.goals if not report.is_met]):
        worst = max(
            missed,
            key=lambda report: (report.is_impossible, report.figure.value / (report.goal.cap or 1e-12)),
        )
        goal, figure = worst.goal, worst.figure
        if worst.is_impossible:
            verdict = f"No policy can keep {_goal(worst, problem)}: too few partners arrive in time."
        elif answer.is_impossible:
            verdict = f"No policy can meet all the goals at once{' within your limit' * (limit.value < inf)}."
        else:
            verdict = f"No policy was found that keeps {_goal(worst, problem)}, though none is ruled out."
        if figure.high == inf:
            return (
                f"{verdict} Too few items of {problem.names[worst.worst]} were seen to tell. Allow more "
                "arrivals."
            )
        doubt = f", which may be as high as {goal.amount(figure.high, problem)}" * (figure.value <= goal.cap)
        reached = f"{goal.amount(figure.value, problem)} for {problem.names[worst.worst]}{doubt}"
        return f"{verdict} The nearest is {title(nearest.policy)}, with {reached}."
    if nearest:
        figure = nearest.figure(limit.measure)
        doubt = f", which may be as high as {_figure(figure.high, answer)}" * (figure.value <= limit.value)
        reached = f"a {limit.measure} of {_figure(figure.value, answer)}{doubt}"
        none = "can have" if answer.is_impossible else "was found with"
        return f"No policy {none} {_limit(answer)}. The nearest is {title(nearest.policy)}, with {reached}."
    if answer.is_impossible and answer.bound:
        return answer.bound.sentence
    if answer.others:
        return "No run has settled, so none can be recommended. Allow more arrivals."
    return " ".join(["No policy can be recommended.", *(f"{name}: {why}" for name, why in answer.skipped)])
