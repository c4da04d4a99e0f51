"""The page: as a Panel template that fills a tab, and as a document that stands alone inside a frame."""

from base64 import b64encode
from typing import Any, ClassVar

import jinja2
import panel as pn
from bokeh.resources import Resources
from panel.custom import JSComponent

from dashboard.conversation import Conversation
from dashboard.process import prepare_process, release_memory
from dashboard.visit import Launch
from engine.resources import ASSETS

_SCRIPTS = ASSETS / "js"


def _import_map(pattern: str = "*/*.js") -> dict[str, str]:
    """Each module as a data URL: real imports, with no build step and no route that `panel serve` lacks."""
    return {
        f"matchscope/{path.relative_to(_SCRIPTS).with_suffix('').as_posix()}": _data_url(path.read_bytes())
        for path in _SCRIPTS.glob(pattern)
    }


def _data_url(script: bytes) -> str:
    return f"data:text/javascript;base64,{b64encode(script).decode()}"


def _read(pattern: str) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in sorted(ASSETS.glob(pattern)))


class Bridge(JSComponent):
    """Carries a conversation to and from the modules under assets/js."""

    _esm = _SCRIPTS / "main.js"
    _importmap: ClassVar[dict[Any, Any]] = {"imports": _import_map()}

    def __init__(self, conversation: Conversation) -> None:
        super().__init__()
        self._conversation = conversation
        self.on_msg(self._receive)

    async def _receive(self, event: Any) -> None:
        if answer := await self._conversation.answer(event.data):
            self._send_msg(answer)


def _end(conversation: Conversation) -> None:
    conversation.close()
    release_memory()


def build_page(launch: Launch | None = None) -> pn.Template:
    """A new visitor's page. Nothing runs until its browser says that it has arrived."""
    prepare_process()
    conversation = Conversation(launch or Launch())
    pn.state.on_session_destroyed(lambda context: _end(conversation))
    page = pn.Template(_read("page.html"), items={"bridge": Bridge(conversation)})
    page.add_variable("style", _read("css/*.css"))
    return page


def framed_page() -> str:
    """The same page with all that it needs written in, so that a frame can show it with no server."""
    templates = jinja2.Environment()
    return templates.from_string(_read("page.html")).render(
        base=templates.from_string(_read("frame.html")),
        style=_read("css/*.css"),
        modules=_import_map() | _import_map("main.js"),
        bokeh=Resources(mode="inline", components=["bokeh"], log_level="warn").render_js(),
    )
