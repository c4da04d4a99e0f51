"""Looking at the problem without changing it: settings, watching, and the pinned result."""

from collections.abc import Sequence
from typing import Any

from dashboard.editing.edits import class_index
from dashboard.editing.typed import read_number
from dashboard.results.live_sweep import nameless
from dashboard.visit import Visit
from dashboard.whatif.pin import Pin
from dashboard.whatif.sweep_subject import Subject
from engine.errors import InputError
from engine.inputs.numbers import to_text


def adjust(visit: Visit, changes: dict[str, Any], gesture: int | None = None) -> None:
    """Only the browser needs `gesture`, to replace a drag's unsent step by its next one."""
    visit.state.adjust(**changes)


def set_dark(visit: Visit, dark: bool) -> None:
    visit.dark = bool(dark)


def stop_theory(visit: Visit) -> None:
    for task in visit.theory:
        task.stop()


def watch_step(visit: Visit, name: str | None = None) -> None:
    story = visit.watch.task.value
    if story is None or story.problem == visit.state.problem:
        visit.watch.step(None if name is None else class_index(visit.state.problem, name))


def watch_reset(visit: Visit) -> None:
    visit.watch.task.clear()


def pin(visit: Visit) -> None:
    runs = visit.runs
    if nameless(runs.problem) != nameless(visit.state.problem):
        raise InputError("There is no result to pin yet.")
    visit.last_pin = Pin(visit.state.scenario, runs.results, runs.curves, visit.state.document)


def unpin(visit: Visit) -> None:
    visit.last_pin = None


def restore_pin(visit: Visit) -> None:
    if visit.pin:
        scenario = visit.pin.scenario
        visit.state.restore(scenario, refit=scenario.positions != visit.state.scenario.positions)


def set_scan_range(visit: Visit, ends: list[str], shown: list[str] | None = None) -> None:
    """`shown` has the ends before the typing, which a change such as `+20%` applies to."""
    before: Sequence[str | None] = shown or (None, None)
    low, high = (
        read_number(end, "Each end of the sweep", old) for end, old in zip(ends, before, strict=True)
    )
    if low >= high:
        raise InputError("A sweep must end above its start.")
    subject = Subject.read(visit.state.settings.scan, visit.state.problem)
    if low <= 0 and subject.is_positive:
        raise InputError(f"A sweep of a {subject.kind} must start above 0.")
    visit.state.adjust(scan_range=[to_text(low), to_text(high)])


ACTIONS = (adjust, set_dark, stop_theory, watch_step, watch_reset, pin, unpin, restore_pin, set_scan_range)
