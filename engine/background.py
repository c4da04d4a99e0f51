"""Lets long computations give way to whatever the user is doing."""

import os
import sys
import threading
from contextlib import suppress

NICENESS = 10


def run_in_background() -> None:
    """Lower this thread's priority for good. Only Linux has a priority for each thread."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), NICENESS)
