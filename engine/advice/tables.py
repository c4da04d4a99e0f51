"""A policy as a few instructions and one table, for a person to implement."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from textwrap import fill
from typing import TYPE_CHECKING, Any

from engine.advice.state_table import state_columns
from engine.errors import InputError
from engine.formats import csv_text
from engine.formats.arguments import ProblemLike, as_problem
from engine.policies import Policy, as_policy
from engine.policies.plan import Plan
from engine.policies.policy import parts_of, plan_for
from engine.policies.pricing.prices import NO_GUARD, UNIT
from engine.problem import Problem
from engine.simulation.rules.optimal import lookup_for
from engine.simulation.rules.priced import prices_for
from engine.simulation.simulators import STEADY_FIT
from engine.text.display import Card, Shown, Table, aligned, brief
from engine.text.units import time_text

if TYPE_CHECKING:
    import pandas as pd

Columns = dict[str, Sequence[Any]]
Description = tuple[list[str], Columns]

_JOIN = "Add each arriving item to its class's queue. An edge is ready when all of its items are waiting."
_CANDIDATES = "The candidates are the ready edges that hold the arriving class."
_FIRST = "A tie goes to the edge that is listed first."
_GIVING_UP = "Items may give up while they wait. Take such an item out of its queue, and match nothing then."
_GIVING_UP_UNDER = {
    "virtual": " Its bookings stay, and wait for another item.",
    "optimal-virtual": " If a row has the queues that are left, cancel every booking.",
}
_LEVELS = {
    "longest": "the longest queue",
    "total": "the total of all the queues",
    "imbalance": "the largest difference between the total queues on the two sides of a tree of open edges",
}


@dataclass(frozen=True, repr=False)
class RuleTable(Shown):
    """A policy's whole rule: `steps` to follow at each arrival, which refer to a `header` and `rows`."""

    title: str
    steps: tuple[str, ...]
    header: tuple[str, ...]
    rows: tuple[tuple[Any, ...], ...]

    def to_csv(self) -> str:
        """The table, with the title and the steps in a last column, on the first row."""
        return csv_text(*rule_cells(self))

    def to_text(self) -> str:
        """The steps and every row, in aligned columns."""
        cells = [self.header, *(tuple(map(_cell_text, row)) for row in self.rows)]
        steps = (fill(f"{k}. {step}", 100, subsequent_indent="   ") for k, step in enumerate(self.steps, 1))
        return "\n".join([self.title, "", *steps, "", aligned(cells), ""])

    def to_frame(self) -> "pd.DataFrame":
        """The rows, as a data frame."""
        return self._table().frame()

    def _table(self) -> Table:
        return Table(self.header, len(self.rows), self.rows.__getitem__)

    def _facts(self) -> dict[str, Any]:
        return {"title": self.title, "rows": len(self.rows)}

    def _card(self) -> Card:
        return Card(self.title, {str(k): step for k, step in enumerate(self.steps, 1)}, [self._table()])


def rule_table(problem: ProblemLike, policy: Policy | str) -> RuleTable:
    """The policy's rule on this problem. Raises `InputError` for one that no table describes.

    >>> rule_table("diamond-injective", Policy("k-filter", 6)).header
    ('edge', 'open', 'threshold')
    """
    problem, policy = as_problem(problem), as_policy(policy)
    plan = plan_for(problem, policy)
    if parts := parts_of(policy):
        return _mixture(policy, *(rule_table(problem, part) for part in parts))
    if plan.rule not in _DESCRIBERS:
        raise InputError(f"The rule of {policy.name} is a program that no small table describes.")
    steps, columns = _DESCRIBERS[plan.rule](problem, plan)
    if problem.patience:
        steps.append(_GIVING_UP + _GIVING_UP_UNDER.get(plan.rule, ""))
    if problem.has_clock and policy.kind.fitted:
        steps.append(STEADY_FIT)
    rows = tuple(zip(*columns.values(), strict=True))
    return RuleTable(f"The rule of {policy.label}", tuple(steps), tuple(columns), rows)


def _mixture(policy: Policy, first: RuleTable, second: RuleTable) -> RuleTable:
    share = policy.param or 0
    steps = [
        "Whenever an item arrives and finds no item waiting, draw rule A or rule B. Follow it until that "
        "happens again, which ends a cycle.",
        f"Draw A with chance {share:.10g}·b / ({share:.10g}·b + {1 - share:.10g}·a), where a and b are "
        "the mean numbers of arrivals in a cycle of A and of B so far, or 1 at first.",
    ]
    header = tuple(dict.fromkeys((*first.header, *second.header)))
    rows: list[tuple[Any, ...]] = []
    for name, rule in ("A", first), ("B", second):
        steps += [f"Rule {name}, with its own rows: {rule.title.removeprefix('The rule of ')}.", *rule.steps]
        rows += [(name, *map(dict(zip(rule.header, row, strict=True)).get, header)) for row in rule.rows]
    return RuleTable(f"The rule of {policy.label}", tuple(steps), ("rule", *header), tuple(rows))


def rule_cells(rule: RuleTable) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The CSV's header and rows."""
    words = " ".join([f"{rule.title}.", *rule.steps])
    return [*rule.header, "instructions"], [(*row, None if k else words) for k, row in enumerate(rule.rows)]


def _cell_text(cell: object) -> str:
    return "" if cell is None else f"{cell:.10g}" if isinstance(cell, float) else brief(cell)


def _by_edge(problem: Problem, plan: Plan, choice: list[str], numbers: Columns | None = None) -> Description:
    """A row for each edge, with when it is open if the plan filters any."""
    edges = range(problem.m)
    steps, columns = [_JOIN], {"edge": [problem.edge_name(e) for e in edges], **(numbers or {})}
    if plan.edges is None or (len(plan.edges) == problem.m and plan.marking is None):
        return [*steps, *choice], columns
    usual = set(plan.edges)
    column: dict[str, float]
    if plan.threshold is not None:
        otherwise, column = "at the threshold", {"threshold": plan.threshold}
        steps.append(
            f"An edge that opens at the threshold may be chosen only while {_LEVELS[plan.trigger]}, with the "
            f"arrival counted, is {plan.threshold} or more."
        )
    elif plan.marking is not None:
        otherwise, column = "with a marked item", {"chance of a mark": plan.marking}
        steps += [
            f"Mark each arrival at random, with chance {plan.marking:.10g}. Treat a class's marked items "
            "as a class of their own, with its own queue.",
            "Each way to fill an edge with marked and unmarked items is an edge of its own, unmarked first. "
            "One that opens with a marked item may be chosen only if it takes at least one.",
        ]
    else:
        otherwise, column = "never", {}
        steps.append("Ignore the edges that are never open.")
    columns["open"] = ["always" if e in usual else otherwise for e in edges]
    columns |= {name: [None if e in usual else value for e in edges] for name, value in column.items()}
    return [*steps, *choice], columns


def _on_arrival(choice: str) -> list[str]:
    return [_CANDIDATES, f"{choice} With no candidate, the item waits."]


def _longest(problem: Problem, plan: Plan) -> Description:
    choice = f"Match the candidate whose other classes have the most items waiting. {_FIRST}"
    return _by_edge(problem, plan, _on_arrival(choice))


def _fcfm(problem: Problem, plan: Plan) -> Description:
    choice = f"Match the candidate that can take the oldest item, and take each class's oldest. {_FIRST}"
    return _by_edge(problem, plan, _on_arrival(choice))


def _lottery(problem: Problem, plan: Plan) -> Description:
    odds = (
        "in proportion to the items that were waiting in its classes"
        if plan.settings["per_item"]
        else "evenly"
    )
    return _by_edge(problem, plan, _on_arrival(f"Match a candidate drawn at random, {odds}."))


def _priority(problem: Problem, plan: Plan) -> Description:
    choice, orders = "Match the candidate whose rank is the lowest number.", {"rank": plan.edges}
    if plan.threshold is not None:
        orders["second rank"] = plan.open_edges
        level = _LEVELS[plan.trigger]
        choice += (
            f" While {level}, with the arrival counted, is {plan.threshold} or more, use the second rank."
        )
    ranks: Columns = {
        name: [order.index(e) + 1 for e in range(problem.m)] for name, order in orders.items() if order
    }
    return _by_edge(problem, plan, _on_arrival(choice), ranks)


def _priced(problem: Problem, plan: Plan) -> Description:
    prices, names = prices_for(plan.settings["fitted_for"], plan.settings["theta"]), problem.names
    columns: Columns = {"toll": (prices.tolls / UNIT).tolist()}
    if prices.classes.shape[1] == problem.n:
        pressure = "the sum over the classes of their queue times their number in its row"
        columns |= {f"queue {name}": (prices.weights[:, i] / UNIT).tolist() for i, name in enumerate(names)}
    else:
        pressure = "the sum over the classes in its row of their queue times their weight"
        for k, (classes, weights) in enumerate(zip(prices.classes.T, prices.weights.T, strict=True), 1):
            columns |= {f"class {k}": [names[i] for i in classes], f"weight {k}": (weights / UNIT).tolist()}
    value = "its queue"
    if not problem.is_simple:
        r = max(map(len, problem.edges))
        value += (
            f", less {4 * r} times its shortfall, plus twice the classes' mean shortfall. A class's "
            f"shortfall is the total queue less {2 * r * problem.n} times its own, or 0 if that is negative"
        )
    choice = [
        "The candidates are all the ready edges." if prices.anywhere else _CANDIDATES,
        f"A candidate's score is {pressure}, with the arrival counted, less its toll.",
        f"While {prices.guard} or more items wait, the arrival included, every ready edge is a candidate "
        f"and scores the sum of its items' values instead. An item's value is {value}.",
        f"Match the candidate of highest score, if that is above 0. Otherwise the item waits. {_FIRST}",
    ]
    if prices.guard == NO_GUARD:
        del choice[2]
    return _by_edge(problem, plan, choice, columns)


def _virtual(problem: Problem, plan: Plan) -> Description:
    weights, exponent = plan.settings.get("weights"), plan.settings.get("exponent")
    numbers: Columns = {} if weights is None else {"weight": (weights + 0.0).tolist()}
    bonus = "" if weights is None else ", plus its weight"
    if exponent:
        numbers["power"] = [exponent] * problem.m
        bonus += f" times t to the power {exponent:.10g}, at the t-th arrival"
    return _by_edge(problem, plan, _bookings(bonus, _FIRST), numbers)


def _widening(problem: Problem, plan: Plan) -> Description:
    steps = [
        "An edge is open while it is ready, and the oldest waiting item of any of its classes has waited at "
        "least the edge's opening time.",
        "Whenever an item arrives or reaches an opening time, match the open edge whose rank is the lowest "
        "number, with each class's oldest items. Repeat until no edge is open.",
    ]
    ranks = [(plan.edges or ()).index(e) + 1 for e in range(problem.m)]
    return _by_edge(
        problem, plan, steps, {"rank": ranks, _in_time("opening time", problem): plan.settings["opens"]}
    )


def _checklist(problem: Problem, plan: Plan) -> Description:
    opens, stocks, order, watched = (plan.settings[key] for key in ("opens", "stocks", "order", "watched"))
    steps = [
        "When an item arrives, count it in its class's stock, and go down that class's list.",
        "Make the first match whose items are all there and whose condition holds, with the oldest items of "
        "each class. If there is none, the item waits.",
    ]
    if any(opens):
        steps.append(
            "A wait can be reached between two arrivals. Go down the list of that item's class then, "
            "in the same way."
        )

    def condition(e: int) -> str:
        name, wait = problem.names[watched[e]], time_text(opens[e], problem.time_unit, digits=10)
        parts = [f"only while at least {stocks[e]} of {name} are in stock"] * (stocks[e] > 1)
        return ", and ".join(parts + [f"only once the oldest of {name} has waited {wait}"] * bool(opens[e]))

    def partners(i: int, e: int) -> str:
        others = Counter(problem.edges[e]) - Counter([i])
        return " + ".join(f"{k} × " * (k > 1) + problem.names[j] for j, k in others.items()) or "(discard it)"

    lines = [
        (name, rank, partners(i, e), condition(e))
        for i, name in enumerate(problem.names)
        for rank, e in enumerate((e for e in order[i] if stocks[e]), 1)
    ]
    headers = "class", "choice", "match with", "condition"
    return steps, {header: [line[k] for line in lines] for k, header in enumerate(headers)}


def _batch(problem: Problem, plan: Plan) -> Description:
    interval = time_text(plan.settings["interval"], problem.time_unit, digits=10)
    steps = [
        "Match nothing when an item arrives.",
        f"Every {interval}, make the set of matches of greatest total weight among the waiting items, with "
        "each class's oldest. Then match any ready edge of weight 0.",
    ]
    return _by_edge(problem, plan, steps, {"weight": [*map(float, plan.settings["weights"])]})


def _in_time(heading: str, problem: Problem) -> str:
    return f"{heading} ({problem.time_unit}s)" if problem.time_unit else heading


def _bookings(bonus: str, ties: str) -> list[str]:
    return [
        "A class's virtual queue is its queue, less the items that bookings are owed. It may be negative.",
        f"Score every edge, ready or not: the sum of its items' virtual queues{bonus}.",
        f"Book the edge of highest score, if that is above 0. {ties}",
        "Then carry out the oldest booking that is ready, if any: at most one match at each arrival.",
    ]


def _optimal(problem: Problem, plan: Plan) -> Description:
    look_up = (
        "When an item arrives, find the row of the queues as they were before it. Add the item to its queue, "
        "and match the edge in its column, which need not hold it, or wait."
    )
    ties = f"A tie goes to the first of: {', '.join(map(problem.edge_name, range(problem.m)))}."
    if plan.rule == "optimal" and not problem.is_simple:
        fallback = [
            "If no row has these queues, match the ready edge that holds the item and whose other classes "
            f"have the most items waiting. With none ready, it waits. {ties}"
        ]
    elif plan.rule == "optimal":
        fallback = [
            "If no row has these queues, match the item with the longest queue that it has an edge to. "
            f"If all of those are empty, it waits. {ties}"
        ]
    else:
        fallback = [
            "If no row has these queues, or while a booking is still owed, follow the next steps instead.",
            _JOIN,
            *_bookings("", ties),
            "Finally, if no virtual queue is negative, cancel every booking.",
        ]
    decisions = lookup_for(plan.settings["solved_for"], plan.settings["weight"]).decisions
    return [look_up, *fallback], {**state_columns(plan.settings["solved_for"], decisions)}


_DESCRIBERS: dict[str, Callable[[Problem, Plan], Description]] = {
    "longest": _longest,
    "fcfm": _fcfm,
    "lottery": _lottery,
    "priority": _priority,
    "priced": _priced,
    "virtual": _virtual,
    "widening": _widening,
    "checklist": _checklist,
    "timed-checklist": _checklist,
    "batch": _batch,
    "optimal": _optimal,
    "optimal-virtual": _optimal,
}
