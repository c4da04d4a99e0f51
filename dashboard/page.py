"""The Panel page: a template, the bridge to the browser's modules, and a place for one plot."""

import asyncio
import json
import logging
import sys
import threading
import time
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, ClassVar

import panel as pn
from bokeh.events import Tap
from panel.custom import JSComponent
from tornado.websocket import WebSocketClosedError

from dashboard.plots.renderer import Drawn, load_holoviews
from dashboard.session import Session
from dashboard.visit import Launch
from engine.resources import ASSETS
from engine.simulation import warm_up

SECONDS_BEFORE_PLOTS = 5

_SCRIPTS = ASSETS / "js"
# Each visitor has one message in flight, so this many can wait on slow answers and hold up nobody.
_RESPONDERS = ThreadPoolExecutor(64, thread_name_prefix="matchscope-page")


def _import_map() -> dict[str, str]:
    """Each module as a data URL: real imports, with no build step and no route that `panel serve` lacks."""
    return {
        f"matchscope/{path.relative_to(_SCRIPTS).with_suffix('').as_posix()}": "data:text/javascript;base64,"
        + b64encode(path.read_bytes()).decode()
        for path in _SCRIPTS.glob("*/*.js")
    }


class Bridge(JSComponent):
    """Carries JSON text between a session and the modules under assets/js."""

    _esm = _SCRIPTS / "main.js"
    _importmap: ClassVar[dict[Any, Any]] = {"imports": _import_map()}

    def __init__(self, session: Session, plot_place: pn.Column) -> None:
        super().__init__()
        self._session = session
        self._plot_place = plot_place
        self._drawn: Drawn | None = None
        self.on_msg(self._receive)

    async def _receive(self, event: Any) -> None:
        if event.data == "leave":
            self._session.close()
            return
        answer = await asyncio.get_running_loop().run_in_executor(_RESPONDERS, self._answer, event.data)
        self._show_plot()
        self._send_msg(answer)

    def _answer(self, message: str) -> str:
        return json.dumps(self._session.respond(json.loads(message)), separators=(",", ":"), allow_nan=False)

    def _show_plot(self) -> None:
        drawn = self._session.renderer.drawn
        if drawn is self._drawn:
            return
        self._drawn = drawn
        if drawn and (action_at := drawn.plot.action_at):
            # Through the browser, so that it takes its turn among the user's other actions.
            drawn.figure.on_event(
                Tap, lambda tap: self._send_msg(json.dumps({"request": action_at(tap.x, tap.y)}))
            )
        self._plot_place.objects = [pn.pane.Bokeh(drawn.figure, sizing_mode="stretch_both")] if drawn else []


@cache
def prepare_process() -> None:
    # A worker that holds the GIL for the default 5 ms at every hand-over makes a slider lag.
    sys.setswitchinterval(0.001)
    for logger in ("asyncio", "bokeh.server.views.ws"):
        logging.getLogger(logger).addFilter(_is_worth_logging)
    threading.Thread(target=_warm_up, daemon=True).start()


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """A tab that closes while an answer is on its way is no fault, though Panel and Bokeh report one."""
    closed = record.exc_info is not None and isinstance(record.exc_info[1], WebSocketClosedError)
    return not closed and "connection was closed" not in record.getMessage()


def _warm_up() -> None:
    warm_up()
    # Only once the first page has had its turn, since an import holds the GIL.
    time.sleep(SECONDS_BEFORE_PLOTS)
    load_holoviews()


def build_page(launch: Launch | None = None) -> pn.Template:
    """A new visitor's page. Nothing runs until its browser says that it has arrived."""
    prepare_process()
    session = Session(launch or Launch())
    pn.state.on_session_destroyed(lambda context: session.close())
    plot_place = pn.Column(sizing_mode="stretch_both")
    page = pn.Template(
        (ASSETS / "page.html").read_text(encoding="utf-8"),
        items={"bridge": Bridge(session, plot_place), "plot": plot_place},
    )
    page.add_variable(
        "style", "\n".join(p.read_text(encoding="utf-8") for p in sorted(ASSETS.glob("css/*.css")))
    )
    return page
