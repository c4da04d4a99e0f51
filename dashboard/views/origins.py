"""What is no longer as the user typed it, or as the example had it."""

from dashboard.editing.notices import is_example
from dashboard.editing.own_rewards import own_rewards
from dashboard.parts import Parts
from dashboard.parts.shell import Origins
from dashboard.views.base import Memo, View
from dashboard.views.encoding import texts
from dashboard.visit import Visit
from engine.catalogue import EXAMPLES
from engine.scenario import Scenario


class OriginsView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._origins = Memo(_origins)

    def parts(self) -> Parts:
        return {"origins": self._origins(self.visit.state.scenario)}


def _origins(scenario: Scenario) -> Origins:
    notes = [entry.notes for entry in EXAMPLES if entry.title == scenario.title]
    return {
        "own_rewards": texts(own_rewards(scenario)),
        "note_predates_edits": scenario.notes in notes and not is_example(scenario),
    }
