"""The pinned result: its ghost, and a table of what has changed since."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Literal, get_args

from dashboard.geometry import Lens, find_geometry
from dashboard.parts import Parts
from dashboard.parts.runs import Measures
from dashboard.parts.studies import Ghost, GhostCurves
from dashboard.pin import Pin
from dashboard.tasks import Task
from dashboard.views.base import View
from dashboard.views.curves import curve_point, series
from dashboard.views.encoding import ROWS_PER_PAGE, exact_text, measures
from dashboard.views.polytope import polytope_part
from dashboard.visit import Visit
from engine.analysis import analyze
from engine.problem import Problem

Measure = Literal["delay", "regret"]
Facts = dict[str, str | Fraction | None]


class ComparisonView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._ghost: Task[Ghost] = self.new_task()
        self._theory: Task[list[list[str]]] = self.new_task()

    def follow(self) -> None:
        pin = self.visit.pin
        if pin is None:
            self.close()
            return
        self._ghost.follow(_ghost, pin, Lens.of(self.settings))
        self._theory.follow(_theory_rows, pin, self.problem)

    def parts(self) -> Parts:
        pin = self.visit.pin
        if pin is None:
            return {}
        comparable = _same_graph(pin.scenario.problem, self.problem)
        note = (
            "Dashed: the pinned polytope, around its own origin, and its curves."
            if comparable
            else "The graphs differ, so their coordinates can't be compared: only the curves have a ghost."
        )
        rows = (self._theory.value or []) + self._run_rows(pin)
        return {"ghost": self._ghost.value, "comparison": {"note": note, "rows": rows}}

    def _run_rows(self, pin: Pin) -> list[list[str]]:
        """The chosen policy, then and now."""
        runs = self.visit.runs
        if not runs.results or self.settings.tab != "whatif":
            return []
        now = runs.results[runs.chosen(self.settings.run)]
        then = pin.result_of(now.policy, self.problem)
        both = measures(pin.scenario.problem, then), measures(runs.problem, now)
        return [
            [
                f"{measure} of {now.policy.label}",
                *(_measured(values, measure) for values in both),
                _ratio(both, measure),
            ]
            for measure in get_args(Measure)
        ]


def _same_graph(before: Problem, after: Problem) -> bool:
    return (before.n, before.edges) == (after.n, after.edges)


def _ghost(pin: Pin, lens: Lens) -> Iterator[Ghost]:
    problem = pin.scenario.problem
    curves: GhostCurves = {"series": series(pin.curves, pin.results, partial(curve_point, problem))}
    for geometry in find_geometry(problem, lens):
        yield {"curves": curves, "polytope": polytope_part(geometry)}


def _theory_rows(pin: Pin, after: Problem) -> Iterator[list[list[str]]]:
    before = pin.problem_like(after)
    summary = _rows(_summary(before), _summary(after))
    changes = [row for row in _rows(_values(before), _values(after)) if row[3]]
    cut = [["…", "", "", f"{len(changes) - ROWS_PER_PAGE} more"]] * (len(changes) > ROWS_PER_PAGE)
    yield summary + changes[:ROWS_PER_PAGE] + cut


def _summary(problem: Problem) -> Facts:
    analysis = analyze(problem)
    optimum, gap = analysis.optimum, analysis.gap
    facts: Facts = {"verdict": "stabilizable" if analysis.stabilizable else "not stabilizable"}
    if gap:
        facts["CRP gap"] = gap.value if isinstance(gap.value, Fraction) else "∞"
    if optimum:
        kind = "bijective" if optimum.bijective else "injective-only"
        facts |= {"optimal reward": optimum.reward, "optimum": kind if optimum.unique else "a face"}
    return facts | {"dimension": Fraction(analysis.dimension)}


def _values(problem: Problem) -> Facts:
    optimum = analyze(problem).optimum
    labels = [problem.edge_name(e) for e in range(problem.m)]
    return {
        **{f"λ of {name}": rate for name, rate in zip(problem.names, problem.rates, strict=True)},
        **{f"reward of {label}": reward for label, reward in zip(labels, problem.rewards, strict=True)},
        **{f"optimal rate of {label}": optimum.rates[e] for e, label in enumerate(labels) if optimum},
    }


def _rows(before: Facts, after: Facts) -> list[list[str]]:
    rows = []
    for name in before | after:
        old, new = before.get(name), after.get(name)
        change = "" if old == new else "changed"
        if change and isinstance(old, Fraction) and isinstance(new, Fraction):
            change = "+" * (new > old) + _shown(new - old)
        rows.append([name, _shown(old), _shown(new), change])
    return rows


def _shown(value: str | Fraction | None) -> str:
    return exact_text(value).replace("-", "−") if isinstance(value, Fraction) else value or "–"


def _measured(values: Measures | None, measure: Measure) -> str:
    if values is None or values[measure] is None:
        return "–"
    number = (
        "none seen" if measure == "regret" and values.get("zero") == "unseen" else f"{values[measure]:.4g}"
    )
    return f"{number} ({values['status']})"


def _ratio(both: tuple[Measures | None, ...], measure: Measure) -> str:
    """Only between settled values: the rest would pass noise off as a change."""
    old, new = (v[measure] if v and v["status"] in ("exact", "settled") else None for v in both)
    return f"{new / old - 1:+.1%}".replace("-", "−") if old and new and abs(new / old - 1) >= 5e-4 else ""
