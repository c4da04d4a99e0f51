"""What there is to choose from, and the settings."""

from dataclasses import asdict

from dashboard.parts import Parts
from dashboard.parts.shell import Menu, PolicyEntry
from dashboard.teaching.example_groups import example_groups
from dashboard.views.base import Memo, View
from dashboard.views.encoding import RATES_PER_PAGE, ROWS_PER_PAGE
from dashboard.visit import Visit
from engine.catalogue import FAMILIES
from engine.inputs.limits import MAX_BYTES
from engine.policies import POLICIES, PolicyKind


class MenuView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._menu = Memo(_menu)

    def parts(self) -> Parts:
        return {
            "menu": self._menu({key: lesson.name for key, lesson in self.visit.library.lessons.items()}),
            "settings": asdict(self.settings),
        }


def _menu(lessons: dict[str, str]) -> Menu:
    return {
        "examples": example_groups(),
        "families": [
            {"name": entry.name, "title": entry.title, "parameters": [asdict(p) for p in entry.parameters]}
            for entry in FAMILIES.values()
        ],
        "lessons": [{"key": key, "title": title} for key, title in lessons.items()],
        "policies": [_policy(kind) for kind in POLICIES.values()],
        "max_bytes": MAX_BYTES,
        "rates_per_page": RATES_PER_PAGE,
        "rows_per_page": ROWS_PER_PAGE,
    }


def _policy(kind: PolicyKind) -> PolicyEntry:
    parameter = kind.parameter
    return {
        "name": kind.name,
        "title": kind.title + " (experimental)" * kind.experimental,
        "summary": kind.summary,
        "symbol": parameter.symbol if parameter else None,
        "meaning": f"{parameter.symbol} is {parameter.meaning}" if parameter else None,
        "options": [asdict(option) for option in kind.all_options],
    }
