"""What becomes of each class's items where some give up, as text."""

from collections.abc import Sequence
from typing import Protocol

from engine.display import aligned
from engine.problem import Problem


class Flows(Protocol):
    """An estimate or a solution."""

    @property
    def rates(self) -> Sequence[float]: ...
    @property
    def abandonment(self) -> Sequence[float]: ...


def fate_lines(problem: Problem, flows: Flows, waits: Sequence[float], settled: bool = True) -> list[str]:
    """A table of each class's shares and mean wait, then the same for all items."""
    ways = _ways_out(problem, flows)
    totals = _totals(problem, ways, settled)
    if all(len(edge) > 1 for edge in problem.edges):
        del ways["discarded"]
    rows = [("class", *ways, "mean wait")]
    for i, name in enumerate(problem.names):
        rows.append((name, *(_percent(way[i] / totals[i]) for way in ways.values()), f"{waits[i]:.5g}"))
    wait = sum(rate * mean for rate, mean in zip(problem.rates, waits, strict=True)) / problem.total_rate
    rows.append(("(all)", *(_percent(sum(way) / sum(totals)) for way in ways.values()), f"{float(wait):.5g}"))
    lines = ["", "By class", *(f"  {line}" for line in aligned(rows).splitlines())]
    return lines + ["", "This policy only discards: it matched no one."] * _only_discards(ways)


def loss_cells(problem: Problem, flows: Flows, settled: bool) -> tuple[str, str]:
    """The share of all items that leave unmatched, and the class that loses the largest share."""
    ways = _ways_out(problem, flows)
    totals = _totals(problem, ways, settled)
    lost = [
        gave_up + discarded for gave_up, discarded in zip(ways["gave up"], ways["discarded"], strict=True)
    ]
    worst = max(range(problem.n), key=lambda i: lost[i] / totals[i])
    who = f"{problem.names[worst]}: {_percent(lost[worst] / totals[worst])}" if lost[worst] else ""
    return _percent(sum(lost) / sum(totals)), "only discards" if _only_discards(ways) else who


def _ways_out(problem: Problem, flows: Flows) -> dict[str, list[float]]:
    ways = {"matched": [0.0] * problem.n, "gave up": list(flows.abandonment), "discarded": [0.0] * problem.n}
    for edge, rate in zip(problem.edges, flows.rates, strict=True):
        for i in edge:
            ways["matched" if len(edge) > 1 else "discarded"][i] += rate
    return ways


def _totals(problem: Problem, ways: dict[str, list[float]], settled: bool) -> list[float]:
    """The items that came, seldom exactly their mean number. Until a run settles, some may wait for ever."""
    gone = map(sum, zip(*ways.values(), strict=True))
    return [
        out if out and settled else max(out, float(rate))
        for out, rate in zip(gone, problem.rates, strict=True)
    ]


def _only_discards(ways: dict[str, list[float]]) -> bool:
    return any(ways.get("discarded", ())) and not any(ways["matched"])


def _percent(share: float) -> str:
    return "<0.01%" if 0 < share < 5e-5 else f"{round(100 * share, 2):g}%"
