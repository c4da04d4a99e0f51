"""What becomes of each class's items where some give up, as text."""

from collections.abc import Sequence
from typing import Protocol

from dashboard.commands.terminal import columns
from dashboard.results.outflows import Outflow, only_discards, outflows
from engine.problem import Problem


class Flows(Protocol):
    """An estimate or a solution."""

    @property
    def rates(self) -> Sequence[float]: ...
    @property
    def abandonment(self) -> Sequence[float]: ...


def fate_lines(problem: Problem, result: Flows, waits: Sequence[float], settled: bool = True) -> list[str]:
    """A table of each class's shares and mean wait, then the same for all items."""
    flows, totals = _flows_and_totals(problem, result, settled)
    names = ["matched", "gave_up", *["discarded"] * any(len(edge) == 1 for edge in problem.edges)]
    ways = [[getattr(flow, name) for flow in flows] for name in names]
    rows = [("class", *(name.replace("_", " ") for name in names), "mean wait")]
    for i, name in enumerate(problem.names):
        rows.append((name, *(_percent(way[i] / totals[i]) for way in ways), f"{waits[i]:.5g}"))
    wait = sum(rate * mean for rate, mean in zip(problem.rates, waits, strict=True)) / problem.total_rate
    rows.append(("(all)", *(_percent(sum(way) / sum(totals)) for way in ways), f"{float(wait):.5g}"))
    lines = ["", "By class", *(f"  {line}" for line in columns(rows).splitlines())]
    return lines + ["", "This policy only discards: it matched no one."] * only_discards(flows)


def loss_cells(problem: Problem, result: Flows, settled: bool) -> tuple[str, str]:
    """The share of all items that leave unmatched, and the class that loses the largest share."""
    flows, totals = _flows_and_totals(problem, result, settled)
    lost = [flow.gave_up + flow.discarded for flow in flows]
    worst = max(range(problem.n), key=lambda i: lost[i] / totals[i])
    who = f"{problem.names[worst]}: {_percent(lost[worst] / totals[worst])}" if lost[worst] else ""
    return _percent(sum(lost) / sum(totals)), "only discards" if only_discards(flows) else who


def _flows_and_totals(problem: Problem, result: Flows, settled: bool) -> tuple[list[Outflow], list[float]]:
    flows = outflows(problem, [*result.rates, *(result.abandonment[i] for i in problem.impatient)])
    return flows, [flow.total(float(rate), settled) for flow, rate in zip(flows, problem.rates, strict=True)]


def _percent(share: float) -> str:
    return "<0.01%" if 0 < share < 5e-5 else f"{round(100 * share, 2):g}%"
