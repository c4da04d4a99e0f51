"""What the long commands share: a progress bar, a gentle Ctrl-C, and estimates in words."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from engine.simulation import Estimate

INTERRUPTED = 130


def progress_bar(total: int) -> tqdm:
    """On standard error, once the work has lasted half a second."""
    return tqdm(total=total, unit=" arrivals", unit_scale=True, leave=False, delay=0.5, mininterval=0.25)


@contextmanager
def interruption() -> Iterator[threading.Event]:
    """Within this block, Ctrl-C sets the event, so that the work can stop between two chunks."""
    pressed = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield pressed
        return
    previous = signal.signal(signal.SIGINT, lambda number, frame: pressed.set())
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, previous)


def delay_text(estimate: Estimate) -> str:
    return with_interval(estimate.delay, estimate.delay_ci)


def regret_text(estimate: Estimate) -> str:
    if estimate.regret is None or estimate.regret_ci is None:
        return "undefined"
    if estimate.off_target:
        return with_interval(estimate.regret, estimate.regret_ci)
    return f"none in {estimate.arrivals:,} arrivals" if estimate.regret_ci[1] else "0"


def with_interval(value: float, interval: tuple[float, float]) -> str:
    return f"{value:.5g} [{interval[0]:.5g}, {interval[1]:.5g}]"
