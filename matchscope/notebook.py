"""The live dashboard as a Panel object, for a notebook cell or a layout of the user's own."""

import asyncio
import gzip
from base64 import b64encode
from functools import cache
from threading import Thread
from typing import Any, ClassVar

import panel as pn
import param
from panel.custom import JSComponent

from dashboard.plots.palette import palette
from dashboard.serving.conversation import LEAVE, Conversation
from dashboard.serving.delivery import keep_stylesheets_local
from dashboard.serving.listening import listen
from dashboard.serving.page import framed_page
from dashboard.serving.process import overlook_closed_tabs
from dashboard.serving.server import start_server
from dashboard.teaching.example_groups import FIRST_EXAMPLE
from dashboard.visit import Launch
from engine.formats.arguments import ProblemLike, as_scenario
from engine.inputs.resources import ASSETS
from engine.scenario import Scenario
from matchscope.display import in_vs_code, prepare_display

HEIGHT = 680
# A page whose cell is cleared or whose tab closes often has no time to say goodbye. One at work asks for
# news about every second, even when hidden, so one that is silent for this many seconds has gone.
SILENCE = 10.0

_STYLE = f"""
:host > div {{ position: relative; }}
iframe {{ display: block; width: 100%; height: 100%; border: 0; }}
p {{ position: absolute; inset: 0 0 auto; margin: 0; padding: 0.8em; text-align: center;
     background: {palette(False)["bad-wash"]}; color: {palette(False)["bad"]}; }}
"""


@cache
def _packed_page() -> str:
    """Small, since a notebook saves it, and with no tag for JupyterLab to take for one of its own."""
    return b64encode(gzip.compress(framed_page().encode(), 6)).decode()


class Dashboard(JSComponent):
    """The page in a frame. Each place that shows it has a conversation of its own."""

    packed_page = param.String(precedence=1)

    _esm = ASSETS / "js" / "frame.js"
    _stylesheets: ClassVar[list[str]] = [_STYLE]

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(packed_page=_packed_page(), height=HEIGHT, sizing_mode="stretch_width", margin=0)
        self._scenario = scenario
        self._conversations: dict[str, Conversation] = {}
        self._timers: dict[str, asyncio.TimerHandle] = {}
        self.on_msg(self._receive)

    @property
    def scenario(self) -> Scenario:
        """The scenario as last edited on the page, with the page's settings."""
        return self._scenario

    def __repr__(self, depth: int = 0) -> str:
        return f"Dashboard({self._scenario.title!r})"

    async def _receive(self, event: Any) -> None:
        page, text = event.data["page"], event.data["text"]
        if text == LEAVE:
            self._end(page)
            return
        if page not in self._conversations:
            # From the latest edit, since a host reloads a frame whenever it moves it.
            self._conversations[page] = Conversation(Launch(self._scenario))
            if pn.state.curdoc and pn.state.curdoc.session_context:
                pn.state.on_session_destroyed(lambda context: self._end(page))
        conversation = self._conversations[page]
        self._stop_timer(page)
        before = conversation.visit.whole()
        answer = await conversation.answer(text)
        if (after := conversation.visit.whole()) != before:
            self._scenario = after
        if answer and page in self._conversations:
            self._expect(page)
            self._send_msg({"page": page, "text": answer})

    def _expect(self, page: str) -> None:
        """In two halves, so that a message that waited behind a long cell is read before the time is up."""
        loop, suspend = asyncio.get_running_loop(), self._conversations[page].suspend

        def second_half() -> None:
            self._timers[page] = loop.call_later(SILENCE / 2, suspend)

        self._stop_timer(page)
        self._timers[page] = loop.call_later(SILENCE / 2, second_half)

    def _stop_timer(self, page: str) -> None:
        if timer := self._timers.pop(page, None):
            timer.cancel()

    def _end(self, page: str) -> None:
        self._stop_timer(page)
        if conversation := self._conversations.pop(page, None):
            conversation.close()

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        if not in_vs_code():
            return super()._repr_mimebundle_(include, exclude)
        _linked[key := str(id(self))] = self
        url = f"{_local_server()}?dashboard={key}"
        link = f'<a href="{url}" target="_blank">Open the dashboard in your browser</a>'
        return {"text/html": link, "text/plain": f"The dashboard is at {url}"}, {}


_linked: dict[str, Dashboard] = {}


@cache
def _local_server() -> str:
    """The address of one server for all the `_linked` dashboards, which lasts as long as the kernel."""

    def page() -> object:
        keep_stylesheets_local()
        key = pn.state.session_args.get("dashboard", [b""])[0].decode(errors="replace")
        return _linked.get(key, "This link is out of date. Run its cell again.")

    overlook_closed_tabs()
    listening = listen(0)
    Thread(target=lambda: start_server(page, listening).io_loop.start(), daemon=True).start()
    return listening.url


def app(scenario: ProblemLike = FIRST_EXAMPLE) -> Dashboard:
    """The live dashboard, to show in a notebook cell or to place in a Panel layout.

    Parameters
    ----------
    scenario
        What it opens with: a scenario, a problem or an example's name.

    Returns
    -------
    A Panel object, as wide as its place. Set its `height` in pixels, and read the user's edits from its
    `scenario`. Nothing runs until it is shown.
    """
    scenario = as_scenario(scenario)
    prepare_display()
    keep_stylesheets_local()
    return Dashboard(scenario)
