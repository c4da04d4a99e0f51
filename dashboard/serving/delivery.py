"""What a visitor downloads: compressed once for everyone, and then kept by the browser.

`panel serve` lets an app add no route, so this extends Bokeh's handlers of static files.
"""

import asyncio
import gzip
import re
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from pathlib import Path, PurePosixPath

import panel as pn
from bokeh.server.views.multi_root_static_handler import MultiRootStaticHandler
from bokeh.server.views.static_handler import StaticHandler
from panel.io.resources import get_dist_path
from tornado.web import StaticFileHandler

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
    return get_dist_path(cdn=False) + bundle().name


def needed_scripts(tags: str) -> str:
    """Panel's script `tags`, each with a version, less those of every other component that was imported."""
    needed = _SCRIPT.sub(lambda tag: tag[0] if _LIBRARY.search(tag[1]) else "", tags)
    return needed.replace(f'{_SHIMS}"', f'{_SHIMS}?v={pn.__version__}"')


def compress_static_files() -> None:
    for handler in (StaticHandler, MultiRootStaticHandler):
        handler.get = _get  # type: ignore[method-assign, assignment]


async def _get(handler: StaticFileHandler, path: str, include_body: bool = True) -> None:
    name = PurePosixPath(path).name
    takes_gzip = "gzip" in handler.request.headers.get("Accept-Encoding", "")
    if name == bundle().name:
        content = bundle().packed if takes_gzip else gzip.decompress(bundle().packed)
        kind = "application/json"
    elif takes_gzip and _LIBRARY.fullmatch(name) and (file := _versioned_file(handler, path)):
        content = await asyncio.wrap_future(_compressed(file, file.stat().st_mtime))
        kind = "text/javascript"
    else:
        return await StaticFileHandler.get(handler, path, include_body)
    handler.set_header("Content-Type", f"{kind}; charset=utf-8")
    handler.set_header("Content-Length", len(content))
    handler.set_header("Cache-Control", _FOR_GOOD)
    handler.set_header("Vary", "Accept-Encoding")
    if takes_gzip:
        handler.set_header("Content-Encoding", "gzip")
    if include_body:
        handler.write(content)
    # Before the request ends, when Tornado would look for a file to make an ETag of.
    handler.flush()


def _versioned_file(handler: StaticFileHandler, path: str) -> Path | None:
    if not handler.get_argument("v", None):
        return None
    handler.path = handler.parse_url_path(path)
    found = handler.validate_absolute_path(
        handler.root, handler.get_absolute_path(handler.root, handler.path)
    )
    return Path(found) if found else None


@cache
def _compressed(file: Path, modified: float) -> Future[bytes]:
    """Off the event loop. Visitors who arrive together wait for the same result."""
    return _COMPRESSOR.submit(lambda: gzip.compress(file.read_bytes(), 6))
