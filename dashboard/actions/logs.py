"""Bringing a log in, saying how to read it, and taking its figures."""

import threading
from base64 import b64decode
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any
from weakref import WeakSet

from dashboard.editing.held_log import HeldLog, looks_like_log
from dashboard.editing.opening import with_first_curves
from dashboard.parts.logs import LogPage
from dashboard.visit import Visit
from engine.errors import InputError
from engine.formats import read_file
from engine.inputs.checks import check_choice
from engine.inputs.limits import MAX_BYTES, MAX_LOG_BYTES
from engine.logs.cells import SYNTHETIC, check_size
from engine.logs.columns import NONE, Columns

_ROLES = ("class_", "left", "wait", "outcome", "patience")
_ALL_LOGS_BYTES = 2 * MAX_LOG_BYTES
_HOLDERS: WeakSet[Visit] = WeakSet()
_claiming = threading.Lock()


def claim_room(visit: Visit, size: int) -> None:
    """For a log of this size, beside those that other visitors hold or are sending."""
    with _claiming:
        others = (other for other in _HOLDERS if other is not visit)
        left = _ALL_LOGS_BYTES - sum(len(v.upload) + (log.size if (log := v.log) else 0) for v in others)
        if size > left:
            raise InputError(
                f"Other visitors' logs leave this server room for {max(left, 0) // 2**20} MB only. "
                "Try again later, keep a shorter stretch of time, or run Matchscope on your own machine."
            )
        _HOLDERS.add(visit)


def send_piece(visit: Visit, data: str, start: int, size: int) -> None:
    """All but the last piece of a large file of that `size`, which `open_file` then ends."""
    piece, before, visit.upload = b64decode(data), visit.upload, bytearray()
    check_size(size := max(size, start + len(piece)))
    if start == 0 and size > MAX_BYTES and not looks_like_log(piece, surely=False):
        raise InputError(f"That is too large: the limit is {MAX_BYTES // 2**20} MB, except for a log as CSV.")
    if start not in (0, len(before)):
        raise InputError("Part of the file was lost on its way. Open it again.")
    if size > MAX_BYTES:  # A smaller file may be no log.
        claim_room(visit, size)
    visit.upload = before if start else visit.upload
    visit.upload += piece


def open_synthetic_log(visit: Visit) -> None:
    matches = read_file(SYNTHETIC.with_name("synthetic-matches.csv")).scenario
    visit.state.open(with_first_curves(replace(matches, title="Synthetic rides")))
    visit.log = HeldLog(SYNTHETIC.read_bytes(), SYNTHETIC.name)


def show_log(visit: Visit, page: LogPage) -> None:
    check_choice(page, ("", "columns", "fit", "replay"), "The page")
    _held(visit).page = page


def forget_log(visit: Visit) -> None:
    visit.log, visit.upload = None, bytearray()


def set_log_role(visit: Visit, column: str, role: str) -> None:
    """The column that had the role loses it."""
    check_choice(role, ("time", "clock", *_ROLES, "ignored"), "A column's role")
    held = _held(visit)
    shown = held.as_shown()
    roles: dict[str, Any] = dict(zip(("time", "clock"), shown.time or (), strict=False))
    roles |= {name: getattr(shown, name) for name in _ROLES}
    roles = {name: NONE if header == column else header for name, header in roles.items()} | {role: column}
    if role in ("left", "wait"):
        roles["wait" if role == "left" else "left"] = NONE
    times = tuple(filter(None, (roles.get("time"), roles.get("clock"))))
    gave_up = held.columns.gave_up if roles["outcome"] == shown.outcome else None
    held.columns = replace(
        held.columns, time=times, gave_up=gave_up, **{name: roles[name] for name in _ROLES}
    )


def set_log_choice(visit: Visit, name: str, value: str | bool | Sequence[str] | None) -> None:
    held = _held(visit)
    if name == "where":
        value = [part for part in str(value).split(";") if part.strip()]
    before = {} if name == "sheet" else asdict(held.columns)
    held.columns = Columns.read(before | {name: None if value == "" else value})


def use_fit(visit: Visit) -> None:
    """On the current graph if it has any of the log's classes, and otherwise as classes with no edge."""
    held, state = _held(visit), visit.state
    if not held.fitted or held.fitted[0] != held.columns:
        raise InputError("The log has not been fitted yet.")
    found, held.page = held.fitted[1], ""
    if found.shares_classes_with(state.problem):
        scenario, notes = found.applied_to(state.scenario)
        state.edit(scenario)
        state.tell("The graph now has the log's rates, profiles and patience.", *notes)
    else:
        state.open(with_first_curves(replace(found.to_scenario(), title=held.name)))
        state.tell(
            "These are the log's classes. Drag one onto another to allow a match, or open a table of matches."
        )


def _held(visit: Visit) -> HeldLog:
    if visit.log is None:
        raise InputError("That log is no longer held. Open it again.")
    return visit.log


ACTIONS = (send_piece, open_synthetic_log, show_log, forget_log, set_log_role, set_log_choice, use_fit)
