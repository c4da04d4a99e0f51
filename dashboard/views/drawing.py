"""The drawing as the user made it, and the link that holds it."""

from dashboard.parts import Parts
from dashboard.parts.shell import Drawing
from dashboard.views.base import Memo, View
from dashboard.views.encoding import exact_text, graph_key, texts
from dashboard.visit import Visit
from engine.formats import to_link
from engine.scenario import Scenario, placeholder_warning


class DrawingView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        # The placeholders are part of each key, since equal scenarios may differ in them.
        self._drawing = Memo(lambda scenario, number, _: _drawing(scenario, number))
        self._link = Memo(lambda scenario, _: to_link(scenario))

    def parts(self) -> Parts:
        state = self.visit.state
        return {
            "drawing": self._drawing(state.scenario, state.drawing, state.scenario.placeholders),
            "history": {"undo": state.can_undo, "redo": state.can_redo},
            # Never later than the drawing: whatever the page has shown, a reload brings back.
            "link": self._link(self.visit.whole(), state.scenario.placeholders),
        }


def _drawing(scenario: Scenario, number: int) -> Drawing:
    problem = scenario.problem
    return {
        "id": number,
        "graph": graph_key(problem),
        "title": scenario.title,
        "notes": scenario.notes,
        "names": problem.names,
        "positions": scenario.positions,
        "rates": texts(problem.rates),
        "values": [float(rate) for rate in problem.rates],
        "placeholders": list(scenario.placeholders),
        "warning": placeholder_warning(scenario),
        "edges": problem.edges,
        "rewards": texts(problem.rewards),
        "patience": [exact_text(mean) if mean else None for mean in problem.patience],
        "penalties": texts(problem.penalties),
        "spreads": texts(problem.spreads),
        "profiles": [[float(value) for value in profile] for profile in problem.profiles],
        "period": exact_text(problem.period) if problem.period else None,
        "time_unit": problem.time_unit,
        "reward_unit": problem.reward_unit,
        "exits": problem.impatient,
    }
