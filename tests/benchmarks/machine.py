"""The machine that a benchmark runs on."""

import os
import platform
from contextlib import contextmanager

import psutil


@contextmanager
def described():
    """Also says how much time a virtual machine's host withheld, since that spoils wall-clock figures."""
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    psutil.cpu_times_percent()
    yield
    stolen = getattr(psutil.cpu_times_percent(), "steal", None)
    if stolen is not None:
        print(f"\nThe host withheld {stolen}% of the cores' time.")
