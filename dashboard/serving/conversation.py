"""The text that passes between one open page and its session, whatever carries it."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor

from bokeh.embed import json_item

from dashboard.plots.renderer import Drawn
from dashboard.session import Session
from dashboard.visit import Launch

LEAVE = "leave"
# Each visitor has one message in flight, so this many can wait on slow answers and hold up nobody.
_RESPONDERS = ThreadPoolExecutor(64, thread_name_prefix="matchscope-page")


class Conversation(Session):
    """A message is a JSON list of actions, or `LEAVE`."""

    def __init__(self, launch: Launch) -> None:
        super().__init__(launch)
        self._shown: Drawn | None = None

    async def answer(self, message: str) -> str | None:
        if message == LEAVE:
            self.close()
            return None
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
            response["parts"]["figure"] = json_item(drawn.figure) if drawn else None
        return json.dumps(response, separators=(",", ":"), allow_nan=False)
