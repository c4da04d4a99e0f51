"""The user's question, as the settings hold it: goals, a limit, and today's rule."""

from collections.abc import Sequence
from contextlib import suppress
from math import inf
from typing import Any

from dashboard.editing.settings import Settings
from engine.advice import Recommendation
from engine.errors import InputError
from engine.goals import goal_texts
from engine.policies import Policy
from engine.policies.timed import Order, full_order
from engine.problem import Problem


def is_asked(problem: Problem, settings: Settings) -> bool:
    """Where items give up there is a best policy without any limit. A lesson asks for itself."""
    return bool(problem.m and (settings.limit >= 0 or settings.goals or shows_outcomes(problem, settings)))


def shows_outcomes(problem: Problem, settings: Settings) -> bool:
    return bool(problem.patience) and not settings.lesson


def todays_order(problem: Problem, settings: Settings) -> Order:
    """Each class's edges, best first. A file can hold anything, so what does not fit is left out."""
    lists: list[list[int]] = [[] for _ in problem.names]
    for i, e in zip(settings.order[::2], settings.order[1::2], strict=False):
        if 0 <= e < problem.m and i in problem.edges[e]:
            lists[i].append(e)
    return full_order(problem, tuple(map(tuple, lists)))


def flattened(order: Sequence[Sequence[int]]) -> list[int]:
    return [number for i, edges in enumerate(order) for e in edges for number in (i, e)]


def todays_policy(problem: Problem, settings: Settings) -> Policy:
    if settings.order and settings.today == "priority":
        return Policy("checklist", order=todays_order(problem, settings))
    with suppress(InputError):
        name, _, param = settings.today.partition(":")
        return Policy(name, param or None)
    return Policy(Settings.today)


def view_of(answer: Recommendation) -> dict[str, Any]:
    """The settings that ask an answer's question again."""
    limit, view = answer.limit, dict[str, Any](tab="policies", lesson="")
    view["goals"] = [text for goal in limit.goals for text in goal_texts(answer.problem, goal)]
    view |= {"limit": limit.value if limit.value < inf else -1, "limit_on": limit.measure}
    if today := answer.baseline and answer.baseline.policy:
        if today.options.keys() == {"order"}:
            view |= {"today": "priority", "order": flattened(today.options["order"])}
        elif not today.options:
            view |= {"today": today.name + f":{today.param}" * (today.param is not None), "order": []}
    return view
