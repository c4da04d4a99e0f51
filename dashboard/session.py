"""One visitor's conversation: actions come in, and the parts of the page that changed go out."""

import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from typing import Any, cast

from dashboard.actions import ACTIONS
from dashboard.actions.logs import forget_log
from dashboard.pace import FOR_ALL_IN_DRAG, FOR_ALL_POINTS, FOR_ANY_POINT, FOR_THEORY, IN_TRANSIT
from dashboard.parts import Answer, Outcome, Parts
from dashboard.plots.renderer import Renderer
from dashboard.polytope.geometry import find_geometry
from dashboard.views import RUN_VIEWS, THEORY_VIEWS
from dashboard.views.interim import interim_parts
from dashboard.visit import Launch, Visit
from dashboard.work.tasks import describe
from engine.errors import InputError
from engine.work.background import pause_background, urgently

_LOOK_AGAIN = 0.003


class Session:
    def __init__(self, launch: Launch) -> None:
        self.visit = Visit(launch)
        self.renderer = Renderer()
        self._theory_views = [view(self.visit) for view in THEORY_VIEWS]
        self._run_views = [view(self.visit) for view in RUN_VIEWS]
        self._sent: dict[str, Any] = {}
        self._run_parts: Parts = {}
        self._lock = threading.Lock()
        self._closed = False

    def respond(self, actions: Sequence[Mapping[str, Any]]) -> Answer:
        pace, state = self.visit.pace, self.visit.state
        with self._lock, ExitStack() as haste:
            if actions:
                haste.enter_context(urgently())
                # The browser changes settings before the server answers, so they are sent back to confirm.
                self._sent.pop("settings", None)
            before = state.problem
            outcomes = [self._perform(action) for action in actions]
            slid = state.problem != before and all(action.get("gesture") for action in actions)
            pace.begin(bool(actions), slid)
            try:
                self._follow_theory(FOR_THEORY if actions else 0)
                interim = interim_parts(self._run_parts, state.problem) if pace.owes_points else None
                if not interim:
                    self._follow_runs()
                if pace.waits_for_points:
                    haste.close()
                    self._wait_for_points(FOR_ALL_IN_DRAG if slid else FOR_ALL_POINTS)
                    haste.enter_context(urgently())
                # Asked before the results are read, so that the last ones are never left unsent.
                busy = bool(interim) or self._busy()
                self._run_parts = interim or self._read_runs()
                parts = self._changed_parts()
                busy = busy or self.renderer.busy
            except Exception as error:
                parts, busy = {"notice": {"lines": [describe(error)], "error": True}}, False
            if slid or pace.waits_for_points:
                pause_background(IN_TRANSIT)
            if self._closed:
                self._stop()
        return {"outcomes": outcomes, "parts": parts, "poll": pace.next_poll(busy and not self._closed)}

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

    def _follow_theory(self, seconds: float) -> None:
        visit, state = self.visit, self.visit.state
        visit.runs.drop_if_stale(state.problem)
        visit.geometry.follow(find_geometry, state.problem, visit.viewpoint())
        deadline = time.monotonic() + seconds
        for view in self._theory_views:
            view.follow()
        for task in visit.theory:
            task.wait(deadline)

    def _follow_runs(self) -> None:
        self.visit.runs.follow(self.visit.state.scenario, self.visit.state.settings, self.visit.roles())
        for view in self._run_views:
            view.follow()

    def _wait_for_points(self, for_all: float) -> None:
        live, start = self.visit.runs.live, time.monotonic()
        pause_background(0)
        while live.sweep and live.sweep.owes_first_points and (snapshot := live.snapshot()):
            limit = for_all if snapshot.arrivals else FOR_ANY_POINT
            if snapshot.state != "running" or time.monotonic() - start > limit:
                return
            time.sleep(_LOOK_AGAIN)

    def _busy(self) -> bool:
        views = (*self._theory_views, *self._run_views)
        return self.visit.geometry.busy or self.visit.runs.busy or any(view.busy for view in views)

    def _read_runs(self) -> Parts:
        self.visit.runs.collect()
        parts: Parts = {}
        for view in self._run_views:
            parts.update(view.parts())
        plots = (view.plot() for view in self._run_views)
        parts["plot"] = self.renderer.follow(next(filter(None, plots), None), self.visit.dark)
        return parts

    def _changed_parts(self) -> Parts:
        parts = self._run_parts.copy()
        for view in self._theory_views:
            parts.update(view.parts())
        changed = {
            name: part for name, part in parts.items() if name not in self._sent or part != self._sent[name]
        }
        withdrawn = dict.fromkeys(self._sent.keys() - parts.keys())
        self._sent = dict(parts)
        return cast(Parts, changed | withdrawn)

    def _stop(self) -> None:
        self.visit.pace.stop()
        self.visit.close()
        if self._closed:  # Other visitors may need the room before this one is collected.
            forget_log(self.visit)
        self.renderer.close()
        for view in (*self._theory_views, *self._run_views):
            view.close()
