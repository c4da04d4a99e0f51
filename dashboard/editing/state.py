"""One visitor's scenario, settings and history. No widgets, and no results."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any

from dashboard.editing.notices import is_own_work
from dashboard.editing.own_rewards import follow_own_rewards, without_settings
from dashboard.editing.settings import AMBIENT, Settings
from dashboard.following import Change, follow_placeholders, follow_policies, follow_settings
from engine.drawing.layout import layout
from engine.problem import Problem
from engine.scenario import Scenario

HISTORY_DEPTH = 200

_History = deque[tuple[Scenario, int]]


class State:
    def __init__(self, on_change: Callable[[Change], None] = lambda change: None) -> None:
        self.scenario = Scenario(positions=())
        self.settings = Settings()
        # Counts whole new drawings, each of which the page fits into view.
        self.drawing = 0
        # For each drawing's number, that of the drawing which was opened and then edited into it.
        self._documents = {0: 0}
        self._past: _History = deque(maxlen=HISTORY_DEPTH)
        self._future: _History = deque()
        self._drawings = count(1)
        self._gesture: object = None
        self._on_change = on_change
        self._notes: list[str] = []
        self._as_opened = self.problem

    @property
    def problem(self) -> Problem:
        return self.scenario.problem

    @property
    def document(self) -> int:
        """A number that stays the same through edits, and changes when something else is opened."""
        return self._documents[self.drawing]

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def whole(self) -> Scenario:
        """The scenario with the page's settings."""
        return replace(self.scenario, view={**self.settings.to_view(), **self.scenario.view})

    def tell(self, *notes: str) -> None:
        self._notes += notes

    def take_notes(self) -> list[str]:
        """What the user has yet to be told: what the page made up, replaced, or could not carry over."""
        notes, self._notes = self._notes, []
        return list(dict.fromkeys(notes))

    def edit(self, scenario: Scenario, gesture: object = None, refit: bool = False) -> None:
        """Make an undoable change. Changes of one `gesture`, such as a slider drag, undo together.

        The `scenario`'s policies and set-aside rewards still refer to the old problem, and are carried over.
        """
        change = Change(self.problem, scenario.problem)
        scenario = follow_placeholders(self.scenario, follow_own_rewards(scenario, change), change)
        if scenario.policies:
            scenario = replace(scenario, policies=follow_policies(scenario.policies, change, self._notes))
        self.restore(scenario, gesture, refit)

    def restore(self, scenario: Scenario, gesture: object = None, refit: bool = False) -> None:
        """Like `edit`, for a scenario whose policies are written for its own problem."""
        if scenario != self.scenario or scenario.placeholders != self.scenario.placeholders:
            if self.drawing and (gesture is None or gesture != self._gesture):
                self._past.append((self.scenario, self.drawing))
            self._future.clear()
            self._gesture = gesture
            self._show(scenario)
        if refit:
            document, self.drawing = self.document, next(self._drawings)
            self._documents[self.drawing] = document

    def open(self, scenario: Scenario, keep: tuple[str, ...] = AMBIENT, browsing: bool = False) -> None:
        """Replace the drawing, undoably, and take its settings. Those in `keep` stay unless it sets them.

        Someone `browsing` from link to link expects another problem, and is only told if they leave edits.
        """
        whole = without_settings(replace(scenario, positions=scenario.positions or layout(scenario.problem)))
        # Edits to a lesson's step are throwaway, so losing them needs no notice.
        expected = self.settings.lesson or (browsing and self.problem == self._as_opened)
        self._as_opened = whole.problem
        if whole.problem != self.problem and not expected and is_own_work(self.scenario):
            self.tell("This replaces the problem that you had. Undo brings it back.")
        kept = {name: getattr(self.settings, name) for name in keep}
        # The old drawing's settings go with it, which needs no telling.
        self.settings = Settings()
        self.restore(whole, refit=True)
        self._documents[self.drawing] = self.drawing
        self.settings = Settings.read({**kept, **scenario.view})

    def adjust(self, **changes: Any) -> None:
        # A click on a point, say, opens a tab, which a lesson's step may have left out.
        if "tab" in changes and self.settings.cards and "drawer" not in self.settings.cards:
            changes = {"cards": (*self.settings.cards, "drawer"), **changes}
        self.settings = Settings.read({**self.settings.to_view(), **changes})

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def _travel(self, source: _History, destination: _History) -> None:
        if source:
            destination.append((self.scenario, self.drawing))
            scenario, self.drawing = source.pop()
            self._gesture = None
            self._show(scenario)

    def _show(self, scenario: Scenario) -> None:
        if scenario.problem != self.problem:
            change = Change(self.problem, scenario.problem)
            self.settings = follow_settings(self.settings, change, self._notes)
            self._on_change(change)
        if _points(scenario) != _points(self.scenario):
            self.adjust(run=-1, followed="")
        self.scenario = scenario


def _points(scenario: Scenario) -> object:
    """All that the numbering of the curves' points depends on."""
    return scenario.policies and [(c.name, c.grid, set(c.options)) for c in scenario.policies]
