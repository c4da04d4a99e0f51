"""One visitor's conversation: actions come in, and the parts of the page that changed go out."""

import threading
import time
from collections.abc import Mapping, Sequence
from typing import Any, cast
from weakref import WeakSet

from dashboard.actions import ACTIONS
from dashboard.geometry import find_geometry
from dashboard.parts import Answer, Outcome, Parts
from dashboard.plots.renderer import Renderer
from dashboard.tasks import describe
from dashboard.views import RUN_VIEWS, THEORY_VIEWS
from dashboard.visit import Launch, Visit
from engine.errors import InputError

# Theory that ends within this many seconds goes out with its edit, so small problems never flicker.
PATIENCE = 0.08
# Milliseconds until the page asks again: just after an edit, then ever later, up to the steady pace.
EAGER_POLL = 40
STEADY_POLL = 200
# A full room's streams slow down, to leave the server time for its edits.
POLL_PER_VISITOR = 50

_STREAMING: "WeakSet[Session]" = WeakSet()


class Session:
    def __init__(self, launch: Launch) -> None:
        self.visit = Visit(launch)
        self.renderer = Renderer()
        self._theory_views = [view(self.visit) for view in THEORY_VIEWS]
        self._run_views = [view(self.visit) for view in RUN_VIEWS]
        self._sent: dict[str, Any] = {}
        self._acted = 0.0
        self._lock = threading.Lock()
        self._closed = False

    def respond(self, actions: Sequence[Mapping[str, Any]]) -> Answer:
        with self._lock:
            outcomes = [self._perform(action) for action in actions]
            if actions:
                self._acted = time.monotonic()
                # The page shows its own guess at the settings, which this confirms or corrects.
                self._sent.pop("settings", None)
            try:
                self._follow(PATIENCE if actions else 0)
                # Asked before the results are read, so that the last ones are never left unsent.
                busy = self._busy()
                parts = self._changed_parts()
                busy = busy or self.renderer.busy
            except Exception as error:
                parts, busy = {"notice": {"lines": [describe(error)], "error": True}}, False
            if self._closed:
                self._stop()
        since_action = round(1000 * (time.monotonic() - self._acted))
        if busy and not self._closed:
            _STREAMING.add(self)
        else:
            _STREAMING.discard(self)
        steady = max(STEADY_POLL, POLL_PER_VISITOR * len(_STREAMING))
        return {
            "outcomes": outcomes,
            "parts": parts,
            "poll": min(max(EAGER_POLL, since_action), steady) if busy else 0,
        }

    def close(self) -> None:
        """Stop all work. Never blocks: a response under way stops it as it ends."""
        self._closed = True
        if self._lock.acquire(blocking=False):
            try:
                self._stop()
            finally:
                self._lock.release()

    def _perform(self, action: Mapping[str, Any]) -> Outcome:
        try:
            fields = dict(action)
            perform = ACTIONS.get(fields.pop("type", None))
            if perform is None:
                raise InputError("The page is older than the server. Reload it.")
            pinned = self.visit.pin
            result, notes = perform(self.visit, **fields), self.visit.state.take_notes()
            if pinned and self.visit.last_pin and not self.visit.pin:
                notes.append(
                    "The pinned result stays with the problem that you left, and comes back with it."
                )
            return {"result": result, "notes": notes}
        except Exception as error:
            return {"error": describe(error)}

    def _follow(self, patience: float) -> None:
        visit, state = self.visit, self.visit.state
        visit.runs.drop_if_stale(state.problem)
        visit.geometry.follow(find_geometry, state.problem, visit.lens())
        for view in self._theory_views:
            view.follow()
        deadline = time.monotonic() + patience
        for task in visit.theory:
            task.wait(deadline)
        visit.runs.follow(state.scenario, state.settings.exact)
        for view in self._run_views:
            view.follow()

    def _busy(self) -> bool:
        views = (*self._theory_views, *self._run_views)
        return self.visit.geometry.busy or self.visit.runs.busy or any(view.busy for view in views)

    def _changed_parts(self) -> Parts:
        self.visit.runs.collect()
        parts: Parts = {}
        for view in (*self._theory_views, *self._run_views):
            parts.update(view.parts())
        plots = (view.plot() for view in self._run_views)
        parts["plot"] = self.renderer.follow(next(filter(None, plots), None), self.visit.dark)
        changed = {
            name: part for name, part in parts.items() if name not in self._sent or part != self._sent[name]
        }
        withdrawn = dict.fromkeys(self._sent.keys() - parts.keys())
        self._sent = dict(parts)
        return cast(Parts, changed | withdrawn)

    def _stop(self) -> None:
        _STREAMING.discard(self)
        self.visit.close()
        self.renderer.close()
        for view in (*self._theory_views, *self._run_views):
            view.close()
