"""The page: as a Panel template that fills a tab, and as a document that stands alone inside a frame."""

from base64 import b64encode
from typing import Any

import jinja2
import panel as pn
from bokeh.document import Document
from bokeh.events import Event
from bokeh.resources import Resources
from panel.custom import JSComponent
from panel.io.state import set_curdoc

from dashboard.serving.bundle import SCRIPTS, bundle, modules, style
from dashboard.serving.conversation import Conversation
from dashboard.serving.delivery import bundle_url, inline_scripts, keep_stylesheets_local, needed_scripts
from dashboard.serving.process import prepare_process, release_memory
from dashboard.visit import Launch
from engine.inputs.resources import ASSETS

_SEND_BUNDLE = "bundle"


def import_map() -> dict[str, str]:
    """Each module as a data URL: real imports, with no build step and no server."""
    return {
        name: f"data:text/javascript;base64,{b64encode(source.encode()).decode()}"
        for name, source in modules().items()
    }


def _read(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


class Bridge(JSComponent):
    """Carries a conversation to and from the modules under assets/js."""

    _esm = SCRIPTS / "boot.js"

    def __init__(self, conversation: Conversation) -> None:
        super().__init__()
        self._conversation = conversation
        self.on_msg(self._receive)

    def _process_bokeh_event(self, doc: Document, event: Event) -> None:
        """Without the count of busy events, which nothing shows. In Panel 1.9 it is half a message's cost."""
        with set_curdoc(doc):
            self._process_event(event)

    async def _receive(self, event: Any) -> None:
        if event.data == _SEND_BUNDLE:
            self._send_msg(b64encode(bundle().packed).decode())
        elif answer := await self._conversation.answer(event.data):
            self._send_msg(answer)


def _end(conversation: Conversation) -> None:
    conversation.close()
    release_memory()


def build_page(launch: Launch | None = None) -> pn.Template:
    """A new visitor's page. Nothing runs until its browser says that it has arrived."""
    prepare_process()
    keep_stylesheets_local()
    conversation = Conversation(launch or Launch())
    pn.state.on_session_destroyed(lambda context: _end(conversation))
    page = pn.Template(_read("page.html"), items={"bridge": Bridge(conversation)})
    page.add_variable("bundle", bundle_url())
    page.add_variable("needed_scripts", needed_scripts)
    return page


def framed_page() -> str:
    """The same page with all that it needs written in, so that a frame can show it with no server."""
    templates = jinja2.Environment()
    return templates.from_string(_read("page.html")).render(
        base=templates.from_string(_read("frame.html")),
        style=style(),
        modules=import_map(),
        bokeh=inline_scripts(Resources(mode="inline", components=["bokeh"], log_level="warn").render_js()),
    )
