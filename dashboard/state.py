"""One visitor's scenario, settings and history. No widgets, and no results."""

from collections import deque
from dataclasses import replace
from itertools import count
from typing import Any

from dashboard.settings import AMBIENT, Settings
from engine.layout import layout
from engine.problem import Problem
from engine.scenario import Scenario

HISTORY_DEPTH = 200

_History = deque[tuple[Scenario, int]]


class State:
    def __init__(self) -> None:
        self.scenario = Scenario(positions=())
        self.settings = Settings()
        # Counts whole new drawings, each of which the page fits into view.
        self.drawing = 0
        self._past: _History = deque(maxlen=HISTORY_DEPTH)
        self._future: _History = deque()
        self._drawings = count(1)
        self._gesture: object = None

    @property
    def problem(self) -> Problem:
        return self.scenario.problem

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def whole(self) -> Scenario:
        """The scenario with the page's settings: what a link or a file holds."""
        return replace(self.scenario, view=self.settings.to_view())

    def edit(self, scenario: Scenario, gesture: object = None, refit: bool = False) -> None:
        """Make an undoable change. Changes of one `gesture`, such as a slider drag, undo together."""
        if scenario != self.scenario:
            if self.drawing and (gesture is None or gesture != self._gesture):
                self._past.append((self.scenario, self.drawing))
            self._future.clear()
            self._gesture = gesture
            self._show(scenario)
        if refit:
            self.drawing = next(self._drawings)

    def open(self, scenario: Scenario, keep: tuple[str, ...] = AMBIENT) -> None:
        """Replace the drawing, undoably, and take its settings. Those in `keep` stay unless it sets them."""
        self.edit(
            replace(scenario, positions=scenario.positions or layout(scenario.problem), view={}), refit=True
        )
        kept = {name: getattr(self.settings, name) for name in keep}
        self.settings = Settings.read({**kept, **scenario.view})

    def adjust(self, **changes: Any) -> None:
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
        old, new = self.problem, scenario.problem
        if (old.rates, old.edges) != (new.rates, new.edges):
            # The probe was a point of the old polytope.
            self.adjust(probe=())
        if old.edges != new.edges:
            self.adjust(axes=(), edge=0)
        if scenario.policies != self.scenario.policies:
            self.adjust(run=-1)
        self.scenario = scenario
