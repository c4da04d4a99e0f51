"""The chosen policies, as their tab edits them and as other tabs list their points."""

from typing import Any

from dashboard.parts import Parts
from dashboard.parts.runs import ChosenPolicy
from dashboard.runs import Curve
from dashboard.views.base import View
from dashboard.views.encoding import series_looks
from dashboard.views.policy_words import grid_value, run_title


class PoliciesView(View):
    def parts(self) -> Parts:
        runs, scenario = self.visit.runs, self.visit.state.scenario
        labels = [run_title(policy) for policy in runs.policies] if self.problem.m else []
        looks = series_looks(runs.curves)
        return {
            "policies": {
                "choices": [
                    self._choice(curve, style) for curve, (_, style) in zip(runs.curves, looks, strict=True)
                ],
                "seed": scenario.seed,
                "budget": _short(scenario.budget),
            },
            "runs": {"labels": labels, "chosen": runs.chosen(self.settings.run)},
        }

    def _choice(self, curve: Curve, style: int) -> ChosenPolicy:
        runs = self.visit.runs
        grid = (runs.policies[i].param for i in curve.indices)
        return {
            "name": curve.choice.name,
            "style": style,
            "error": curve.error_in(runs.results),
            "grid": " ".join(grid_value(v) for v in grid if v is not None),
            "options": {name: _typed(value) for name, value in curve.choice.options.items()},
        }


def _typed(value: Any) -> str:
    """An option as one would type it."""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return " ".join(filter(None, map(_typed, value)))
    return "" if value is None else str(value)


def _short(count: int) -> str:
    digits = str(count).rstrip("0")
    zeros = len(str(count)) - len(digits)
    return f"{digits}e{zeros}" if zeros > 3 else str(count)
