"""The Panel page: a template, the bridge to the browser's modules, and a place for one plot."""

import asyncio
import json
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from typing import Any, ClassVar

import panel as pn
from bokeh.events import Tap
from panel.custom import JSComponent

from dashboard.plots.renderer import Drawn
from dashboard.process import prepare_process, release_memory
from dashboard.session import Session
from dashboard.visit import Launch
from engine.background import urgently
from engine.resources import ASSETS

_SCRIPTS = ASSETS / "js"
_POLL = "[]"  # A message with no action.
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
        with nullcontext() if event.data == _POLL else urgently():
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


def _end(session: Session) -> None:
    session.close()
    release_memory()


def build_page(launch: Launch | None = None) -> pn.Template:
    """A new visitor's page. Nothing runs until its browser says that it has arrived."""
    prepare_process()
    session = Session(launch or Launch())
    pn.state.on_session_destroyed(lambda context: _end(session))
    plot_place = pn.Column(sizing_mode="stretch_both")
    page = pn.Template(
        (ASSETS / "page.html").read_text(encoding="utf-8"),
        items={"bridge": Bridge(session, plot_place), "plot": plot_place},
    )
    page.add_variable(
        "style", "\n".join(p.read_text(encoding="utf-8") for p in sorted(ASSETS.glob("css/*.css")))
    )
    return page
