"""The report's content. Every figure is worked out here, and assets/report.html lays it out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby
from math import inf
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, StrictUndefined, Template

from dashboard.editing.question import view_of
from dashboard.parts.advice import ShownRule
from dashboard.policy_words import gist_of, run_title
from dashboard.report.pictures import graph_picture
from dashboard.report.rows import LEVER_HEADER, goal_rows, lever_rows
from engine.advice import Candidate, Recommendation, rule_table
from engine.advice.levers import Lever
from engine.advice.wording import earnings, sentences
from engine.errors import InputError
from engine.formats import dumps
from engine.goals import Goal
from engine.inputs.resources import ASSETS
from engine.policies import Policy
from engine.problem import Problem
from engine.scenario import Scenario, placeholder_warning
from engine.text.display import brief
from engine.text.units import rate_text, reward_text, time_text

_MOST_ROWS, _MOST_COLUMNS, _MOST_LEVERS = 200, 6, 8


def report_html(answer: Recommendation, scenario: Scenario, levers: Sequence[Lever] = ()) -> str:
    """`scenario` gives the title, the notes and the drawing. It is included, with the question."""
    problem, best, today = answer.problem, answer.best or answer.nearest, answer.baseline
    today = today if today and today.trusted and not answer.keeps_baseline else None
    saved = replace(scenario, view={**scenario.view, **view_of(answer)})
    plain = answer.plain if answer.best and answer.plain and not answer.keeps_baseline else None
    rules = {
        point.policy: title
        for title, point in (("A simpler rule", plain), ("The rule", answer.best))
        if point
    }
    return _template().render(
        title=scenario.title or "A matching market",
        notes=scenario.notes.splitlines(),
        warning=placeholder_warning(scenario),
        size=f"{problem.n:,} kinds of item and {problem.m:,} kinds of match",
        question=_question(answer),
        goals=[
            (words, *([_todays_figure(problem, report.goal, today)] if today else []), *rest)
            for (words, *rest), report in zip(goal_rows(answer), answer.goals, strict=True)
        ],
        said=sentences(answer, run_title),
        is_found=bool(answer.best),
        choice=best and _figures(answer, best),
        today=answer.baseline and _todays_rule(problem, answer.baseline.policy),
        is_compared=bool(today),
        policies=[_figures(answer, point) for point in _contenders(answer)],
        classes=list(_classes(problem, best, today)) if best else [],
        can_lose=bool(best and any(each.share_lost for each in best.by_class)),
        rules=[
            {"title": title, **rule_to_show(problem, policy)} for policy, title in reversed(rules.items())
        ],
        graph=best and graph_picture(scenario, best),
        lever_header=LEVER_HEADER,
        levers=lever_rows(
            problem, (each for k, each in enumerate(levers) if k < _MOST_LEVERS or each.is_proposed)
        ),
        market=[_described(problem, i) for i in range(min(problem.n, _MOST_ROWS))],
        matches=[
            f"{problem.edge_name(e)} ({reward_text(float(reward), problem.reward_unit, digits=6)})"
            for e, reward in enumerate(problem.rewards[:_MOST_ROWS])
        ],
        is_cut=max(problem.n, problem.m) > _MOST_ROWS,
        period=problem.profiles and time_text(float(problem.period or 0), problem.time_unit),
        has_units=bool(problem.time_unit),
        arrivals=best and best.arrivals and f"{best.arrivals:,}",
        scenario=quote(dumps(saved)),
    )


@cache
def _template() -> Template:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string((ASSETS / "report.html").read_text(encoding="utf-8"))


def _question(answer: Recommendation) -> str:
    limit, problem = answer.limit, answer.problem
    if limit.measure == "regret":
        loss = earnings(limit.value, problem, 4)
        return f"Which rule keeps waits shortest, while losing at most {loss} against the ideal?"
    wait = f", with an average wait of at most {time_text(limit.value, problem.time_unit, 4)}"
    return f"Which rule earns most{wait * (limit.value < inf)}{', within these goals' * bool(limit.goals)}?"


def _todays_figure(problem: Problem, goal: Goal, today: Candidate) -> str:
    figure, worst = max((today.class_figure(i, goal.measure), i) for i in goal.classes)
    text = goal.amount(figure.value, problem) if figure.high < inf else "too few seen"
    return text + f" ({problem.names[worst]})" * (len(goal.classes) > 1)


def _todays_rule(problem: Problem, policy: Policy) -> dict[str, Any]:
    """A name says nothing of a checklist, so that is listed in full."""
    listed = rule_to_show(problem, policy) if policy.name == "checklist" else None
    return {"name": run_title(policy, problem.time_unit), "gist": gist_of(policy.name), "listed": listed}


def _contenders(answer: Recommendation) -> list[Candidate]:
    others = (point for point, verdict in answer.others if verdict != "unsettled")
    points = filter(None, (answer.best, answer.plain, answer.baseline, *others))
    return [*{point.policy: point for point in reversed([*points]) if point.trusted}.values()][::-1][:8]


def _figures(answer: Recommendation, point: Candidate) -> dict[str, Any]:
    problem, margin = answer.problem, point.figure("regret").margin
    roles = {"recommended": answer.best, "today": answer.baseline, "simpler": answer.plain}
    role = next((name for name, each in roles.items() if each and each.policy == point.policy), "")
    return {
        "name": run_title(point.policy, problem.time_unit),
        "gist": gist_of(point.policy.name),
        "role": role,
        "reward": earnings(answer.reward_of(point), problem, 4),
        "margin": "" if point.exact else reward_text(margin, problem.reward_unit, digits=1),
        "wait": time_text(point.delay, problem.time_unit),
        "lost": f"{min(sum(point.abandonment) / float(problem.total_rate), 1):.1%}"
        if point.abandonment
        else "",
        "is_within": answer.limit.is_met_by(point),
    }


def _classes(problem: Problem, best: Candidate, today: Candidate | None) -> Iterator[dict[str, Any]]:
    points = [best, *([today] if today else [])]
    measure = "share_lost" if any(each.share_lost for p in points for each in p.by_class) else "wait"
    longest = max(getattr(each, measure) for point in points for each in point.by_class) or 1
    for i, name in enumerate(problem.names[:_MOST_ROWS]):
        sides = [point.by_class[i] for point in points]
        yield {
            "name": name,
            "lost": [_share(each.share_lost) + "?" * (not each.share_lost_ci) for each in sides],
            "wait": [
                ("≈0" if 0 < each.wait < best.delay / 1000 else time_text(each.wait, problem.time_unit, 2))
                + "?" * (not each.wait_ci)
                for each in sides
            ],
            "bars": [round(100 * getattr(each, measure) / longest, 1) for each in sides],
        }


def _share(share: float) -> str:
    return "<0.1%" if 0 < share < 5e-4 else f"{share:.1%}"


def rule_to_show(problem: Problem, policy: Policy) -> ShownRule:
    """A checklist gets a row for each class. A table that nobody could read is left to its file."""
    name = run_title(policy, problem.time_unit)
    try:
        rule = rule_table(problem, policy)
    except InputError as refusal:
        return {"name": name, "steps": [str(refusal)], "header": [], "rows": [], "is_cut": False}
    header, rows = rule.header, [["" if cell is None else brief(cell) for cell in row] for row in rule.rows]
    if policy.name == "checklist":
        header = ("when this arrives", "match it with the first of")
        rows = [
            [arriving, "\n".join(f"{rank}. {', '.join(filter(None, rest))}" for _, rank, *rest in lines)]
            for arriving, lines in groupby(rows, lambda row: row[0])
        ]
    is_cut = len(rows) > _MOST_ROWS or len(header) > _MOST_COLUMNS
    return {
        "name": name,
        "steps": rule.steps,
        "header": () if is_cut else header,
        "rows": [] if is_cut else rows,
        "is_cut": is_cut,
    }


def _described(problem: Problem, i: int) -> tuple[str, ...]:
    mean, spread = problem.patience and problem.patience[i], problem.spreads[i] if problem.spreads else 1
    law = (
        "exactly" if spread == 0 else "on average" + f", with a spread of {float(spread):.2g}" * (spread != 1)
    )
    varies = ", on average" * bool(problem.profiles and problem.profiles[i])
    penalty = problem.penalties[i] if problem.penalties and mean else 0
    return (
        problem.names[i],
        rate_text(float(problem.rates[i]), problem.time_unit, 4) + varies,
        f"{time_text(float(mean), problem.time_unit)} {law}" if mean else "never",
        reward_text(float(penalty), problem.reward_unit, digits=4) if penalty else "",
    )
