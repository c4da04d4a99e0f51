"""What becomes of each class's items, as text."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from dashboard.commands.progress import with_interval
from dashboard.commands.terminal import columns
from dashboard.results.outflows import Outflow, only_discards, outflows
from engine.exact import Solution
from engine.problem import Problem
from engine.simulation import ClassEstimate, Estimate
from engine.simulation.results import PERCENTILES

_TOO_FEW = "[too few seen]"


def section(title: str, rows: Sequence[Sequence[str]]) -> list[str]:
    return ["", title, *(f"  {line}" for line in columns(rows).splitlines())]


def units_line(problem: Problem) -> list[str]:
    """What a table's figures are in, if the problem says."""
    if not (problem.time_unit or problem.reward_unit):
        return []
    return [f"Units: waits{problem.unit_of('time')}; reward and regret{problem.unit_of('reward rate')}."]


def wait_text(each: ClassEstimate) -> str:
    return with_interval(each.wait, each.wait_ci) if each.wait_ci else f"{each.wait:.5g} {_TOO_FEW}"


def class_records(classes: Sequence[ClassEstimate], timed: bool) -> list[dict[str, Any]]:
    """As JSON. Only a run with a clock has percentiles."""
    return [
        {key: value for key, value in asdict(each).items() if timed or "wait_p" not in key}
        for each in classes
    ]


def percentile_lines(classes: Sequence[ClassEstimate]) -> list[str]:
    def text(value: float | None, ends: tuple[float, float] | None) -> str:
        return (
            "none matched"
            if value is None
            else with_interval(value, ends)
            if ends
            else f"{value:.4g} {_TOO_FEW}"
        )

    rows = [
        (each.name, *(text(getattr(each, f"wait_p{p}"), getattr(each, f"wait_p{p}_ci")) for p in PERCENTILES))
        for each in classes
    ]
    header = ("class", "median", "90th percentile", "99th percentile")
    return section("Wait of the matched items [95% interval]", [header, *rows])


def fate_lines(problem: Problem, result: Estimate | Solution) -> list[str]:
    """A table of each class's shares and mean wait, then the same for all items."""
    flows, totals = _flows_and_totals(problem, result)
    names = ["matched", "gave_up", *["discarded"] * any(len(edge) == 1 for edge in problem.edges)]
    ways = [[getattr(flow, name) for flow in flows] for name in names]
    header, overall = ["mean wait"], [f"{result.delay:.5g}"]
    if isinstance(result, Estimate):
        header = ["lost [95% interval]", "mean wait [95% interval]"]
        figures = [[lost_text(each), wait_text(each)] for each in result.by_class]
        overall.insert(0, _percent(sum(map(sum, ways[1:])) / sum(totals)))
    else:
        figures = [[f"{wait:.5g}"] for wait in result.class_delays]
    rows = [("class", *(name.replace("_", " ") for name in names), *header)]
    for i, name in enumerate(problem.names):
        rows.append((name, *(_percent(way[i] / totals[i]) for way in ways), *figures[i]))
    rows.append(("(all)", *(_percent(sum(way) / sum(totals)) for way in ways), *overall))
    return section("By class", rows) + ["", "This policy only discards: it matched no one."] * only_discards(
        flows
    )


def loss_cells(problem: Problem, estimate: Estimate) -> tuple[str, str]:
    """The share of all items that leave unmatched, and the class that loses the largest share."""
    flows, totals = _flows_and_totals(problem, estimate)
    worst = max(estimate.by_class, key=lambda each: each.share_lost, default=None)
    who = f"{worst.name}: {lost_text(worst)}" if worst and worst.share_lost else ""
    lost = sum(flow.gave_up + flow.discarded for flow in flows) / sum(totals)
    return _percent(lost), "only discards" if only_discards(flows) else who


def _flows_and_totals(problem: Problem, result: Estimate | Solution) -> tuple[list[Outflow], list[float]]:
    flows = outflows(problem, [*result.rates, *(result.abandonment[i] for i in problem.impatient)])
    settled = isinstance(result, Solution) or result.status == "settled"
    return flows, [flow.total(float(rate), settled) for flow, rate in zip(flows, problem.rates, strict=True)]


def lost_text(each: ClassEstimate) -> str:
    ends = f"[{', '.join(map(_percent, each.share_lost_ci))}]" if each.share_lost_ci else _TOO_FEW
    return f"{_percent(each.share_lost)} {ends}"


def _percent(share: float) -> str:
    return "<0.01%" if 0 < share < 5e-5 else f"{round(100 * share, 2):g}%"
