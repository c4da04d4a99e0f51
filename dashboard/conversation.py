"""The text that passes between one open page and its session, whatever carries it."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from typing import Any

from bokeh.embed import json_item
from bokeh.events import Tap
from bokeh.models import CustomJS

from dashboard.plots.renderer import Drawn
from dashboard.session import Session
from dashboard.visit import Launch
from engine.background import urgently

LEAVE = "leave"
_POLL = "[]"  # A message with no action.
_REPORT_TAP = 'dispatchEvent(new CustomEvent("plot-tap", {detail: [cb_obj.x, cb_obj.y]}))'
# Each visitor has one message in flight, so this many can wait on slow answers and hold up nobody.
_RESPONDERS = ThreadPoolExecutor(64, thread_name_prefix="matchscope-page")


class Conversation(Session):
    """A message is a JSON list of actions, a tap on the plot as `{"tap": [x, y]}`, or `LEAVE`."""

    def __init__(self, launch: Launch) -> None:
        super().__init__(launch)
        self._shown: Drawn | None = None

    async def answer(self, message: str) -> str | None:
        if message == LEAVE:
            self.close()
            return None
        if message.startswith("{"):
            return self._request_at(*json.loads(message)["tap"])
        with nullcontext() if message == _POLL else urgently():
            return await asyncio.get_running_loop().run_in_executor(_RESPONDERS, self._turn, message)

    def suspend(self) -> None:
        """Drop any work under way. The page's next message starts it again."""
        with self._lock:
            if self._busy():
                self._stop()

    def _turn(self, message: str) -> str:
        response = self.respond(json.loads(message))
        drawn = self.renderer.drawn
        if drawn is not self._shown:
            self._shown = drawn
            response["parts"]["figure"] = _figure_part(drawn) if drawn else None
        return json.dumps(response, separators=(",", ":"), allow_nan=False)

    def _request_at(self, x: float, y: float) -> str | None:
        """The action goes back through the browser, so that it takes its turn among the user's others."""
        action_at = self._shown and self._shown.plot.action_at
        return json.dumps({"request": action_at(x, y)}) if action_at else None


def _figure_part(drawn: Drawn) -> Any:
    if drawn.plot.action_at:
        drawn.figure.js_on_event(Tap, CustomJS(code=_REPORT_TAP))
    return json_item(drawn.figure)
