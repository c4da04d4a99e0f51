"""The chosen policies, as their tab edits them and as other tabs list their points."""

from typing import Any

from dashboard.grids.followed import point_key
from dashboard.parts import Parts
from dashboard.parts.runs import ChosenPolicy, Further
from dashboard.policy_words import grid_value
from dashboard.results.runs import Curve
from dashboard.views.base import View
from dashboard.views.encoding import series_looks


class PoliciesView(View):
    def parts(self) -> Parts:
        runs, scenario = self.visit.runs, self.visit.state.scenario
        labels = (
            [runs.title_of(i, self.problem.time_unit) for i in range(len(runs.policies))]
            if self.problem.m
            else []
        )
        keys = [point_key(k, runs.policies[i].param) for k, c in enumerate(runs.curves) for i in c.indices]
        growing = bool(runs.results) and any(curve.awaits_values for curve in runs.shown)
        looks = series_looks(runs.curves)
        return {
            "policies": {
                "choices": [
                    self._choice(curve, style)
                    for curve, (_, style) in zip(runs.curves, looks, strict=True)
                    if not curve.role
                ],
                "growing": growing,
                "further": None if growing else self._further(),
                "seed": scenario.seed,
                "budget": _short(scenario.budget),
            },
            "runs": {"labels": labels, "keys": keys, "chosen": runs.chosen},
        }

    def _further(self) -> Further | None:
        runs = self.visit.runs
        now, wider = runs.grids.allowance, runs.grids.allowance.further()
        if not (
            wider
            and runs.results
            and any(curve.chosen_grid and curve.chosen_grid.further for curve in runs.shown)
        ):
            return None
        return {"arrivals": wider.arrivals, "budget": wider.budget if wider.budget > now.budget else None}

    def _choice(self, curve: Curve, style: int) -> ChosenPolicy:
        runs = self.visit.runs
        grid = (runs.policies[i].param for i in curve.indices)
        return {
            "name": curve.choice.name,
            "style": style,
            "error": curve.error_in(runs.results),
            "grid": " ".join(grid_value(v) for v in grid if v is not None),
            "suited": curve.chosen_grid is not None,
            "options": {name: _typed(value) for name, value in curve.choice.options.items()},
        }


def _typed(value: Any) -> str:
    """An option as one would type it."""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple) and value and all(isinstance(each, list | tuple) for each in value):
        return "; ".join(map(_typed, value))
    if isinstance(value, list | tuple):
        return " ".join(filter(None, map(_typed, value)))
    return "" if value is None else str(value)


def _short(count: int) -> str:
    digits = str(count).rstrip("0")
    zeros = len(str(count)) - len(digits)
    return f"{digits}e{zeros}" if zeros > 3 else str(count)
