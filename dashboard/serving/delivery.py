"""What a visitor downloads: compressed once for everyone, and then kept by the browser."""

import asyncio
import gzip
import re
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import panel as pn
from bokeh.embed.bundle import extension_dirs
from bokeh.settings import settings
from panel.io.resources import DIST_DIR, get_dist_path
from tornado.web import HTTPError, RequestHandler

from dashboard.serving.bundle import bundle

_SHIMS = "es-module-shims.min.js"
# Panel can't load without Bokeh's widgets and tables.
_LIBRARY = re.compile(r"\b(bokeh(-widgets|-tables)?|panel|es-module-shims)(\.min)?\.js\b")
_SCRIPT = re.compile(r'<script[^>]* src="([^"]*)"[^>]*></script>')
_FOR_GOOD = "public, max-age=31536000, immutable"
_COMPRESSOR = ThreadPoolExecutor(1, thread_name_prefix="matchscope-gzip")


def keep_stylesheets_local() -> None:
    """Panel points its stylesheets at a CDN, and only back at the server as it writes a session's HTML.

    A session that a web socket starts has no HTML: the page's own expired, or is in another process.
    """
    document = pn.state.curdoc
    if document and document.session_context:
        document.template_variables.setdefault("dist_url", get_dist_path())


def bundle_url() -> str:
    """Beside Panel's own files. With a version, Tornado lets the browser keep it."""
    return f"{get_dist_path(cdn=False).removesuffix('panel/')}matchscope/{bundle().name}?v=1"


@cache
def offer_bundle_as_extension() -> TemporaryDirectory[str]:
    """An app of `panel serve` can add no route, but Bokeh serves the folder of each of its extensions."""
    folder = TemporaryDirectory(prefix="matchscope-")
    Path(folder.name, bundle().name).write_bytes(bundle().packed)
    extension_dirs["matchscope"] = Path(folder.name)
    return folder  # The cache keeps it until the process ends.


def needed_scripts(tags: str) -> str:
    """Panel's script `tags`, each with a version, less those of every other component that was imported."""
    needed = _SCRIPT.sub(lambda tag: tag[0] if _LIBRARY.search(tag[1]) else "", tags)
    return needed.replace(f'{_SHIMS}"', f'{_SHIMS}?v={pn.__version__}"')


def inline_scripts(tags: str) -> str:
    """Without the links to a CDN that Bokeh adds, even inline, for each Panel model that was imported."""
    return _SCRIPT.sub("", tags)


class _Bundle(RequestHandler):
    def get(self, name: str) -> None:
        if name != bundle().name:
            raise HTTPError(404)
        self.set_header("Content-Type", "application/gzip")
        self.set_header("Cache-Control", _FOR_GOOD)
        self.write(bundle().packed)


class _Library(RequestHandler):
    """Before Panel 1.11, its server would compress these for each visitor, or not at all."""

    def initialize(self, folder: Path) -> None:
        self.folder = folder

    def head(self, name: str) -> None:
        """A page that has lost its server asks this to learn that it is back."""

    async def get(self, name: str) -> None:
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.set_header("Cache-Control", _FOR_GOOD if self.get_argument("v", "") else "no-cache")
        self.set_header("Vary", "Accept-Encoding")
        if "gzip" in self.request.headers.get("Accept-Encoding", ""):
            self.set_header("Content-Encoding", "gzip")
            self.write(await asyncio.wrap_future(_compressed(self.folder / name)))
        else:
            self.write((self.folder / name).read_bytes())


@cache
def _compressed(file: Path) -> Future[bytes]:
    """Off the event loop. Visitors who arrive together wait for the same result."""
    return _COMPRESSOR.submit(lambda: gzip.compress(file.read_bytes(), 6))


# The name that `panel serve --plugins` looks for.
ROUTES: list[tuple[str, type[RequestHandler], dict[str, Path]]] = [
    (r"/static/extensions/matchscope/(.*)", _Bundle, {}),
    (r"/static/extensions/panel/(panel\.min\.js)", _Library, {"folder": DIST_DIR}),
    (r"/static/(js/bokeh(?:-widgets|-tables)?\.min\.js)", _Library, {"folder": settings.bokehjs_path()}),
]
