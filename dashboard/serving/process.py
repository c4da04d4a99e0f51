"""What a serving process sets up once, for all its visitors."""

import ctypes
import gc
import logging
import platform
import sys
from functools import cache
from typing import Any

from bokeh.server.views.ws import WSHandler
from tornado.websocket import WebSocketClosedError

from dashboard.pace import IN_TRANSIT
from dashboard.serving.compiling import finish_compiling
from engine.work.background import pause_background

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # From glibc's malloc.h.


@cache
def prepare_process() -> None:
    # A worker that holds the GIL for the default 5 ms at every hand-over makes a slider lag.
    sys.setswitchinterval(0.001)
    _return_freed_memory()
    _send_without_delay()
    _pause_for_drags()
    overlook_closed_tabs()
    finish_compiling()


def overlook_closed_tabs() -> None:
    for logger in ("asyncio", "bokeh.server.views.ws", "panel.io.document"):
        logging.getLogger(logger).addFilter(_is_worth_logging)


def release_memory() -> None:
    """A closed page is a cycle of large objects, and glibc keeps what its runs freed unless asked."""
    gc.collect()
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)


def _return_freed_memory() -> None:
    """By default glibc gives threads heaps of their own, each of which stays as large as it has ever been."""
    if platform.libc_ver()[0] == "glibc":
        set_option = ctypes.CDLL(None).mallopt
        set_option(_M_ARENA_MAX, 1)
        set_option(_M_MMAP_THRESHOLD, 2**20)
        set_option(_M_TRIM_THRESHOLD, 2**23)


def _send_without_delay() -> None:
    """Bokeh sends a message in three pieces, and by default TCP holds the last two for 40 ms."""
    open_socket = WSHandler.open

    def open_without_delay(handler: WSHandler, *arguments: Any) -> Any:
        handler.set_nodelay(True)
        return open_socket(handler, *arguments)

    WSHandler.open = open_without_delay  # type: ignore[method-assign, assignment]


def _pause_for_drags() -> None:
    """On its way through Bokeh and Panel, a message would have to win the GIL back dozens of times."""
    receive = WSHandler.on_message

    def receive_in_quiet(handler: WSHandler, fragment: str | bytes) -> Any:
        if isinstance(fragment, str) and "gesture" in fragment:
            pause_background(IN_TRANSIT)
        return receive(handler, fragment)

    WSHandler.on_message = receive_in_quiet  # type: ignore[method-assign, assignment]


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """A tab that closes while an answer is on its way is no fault, though Panel and Bokeh report one."""
    closed = record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError)
    return not closed and "connection was closed" not in record.getMessage()
