"""What each column of a log holds: as the user says, or else as its header and its cells suggest."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from engine.errors import InputError, quoted, wrong
from engine.formats.vocabulary import FALSE, TRUE, heading, means
from engine.inputs.checks import as_tuple, check_type
from engine.inputs.limits import MAX_CLASSES
from engine.inputs.units import read_time_unit
from engine.logs.cells import Cells, Column
from engine.logs.times import Moments, durations, moments, numbers

NONE = ""  # In place of a column's name: the log has no such column.
_FEW_VALUES = 30
_FEW_ROWS = 5
_MOSTLY = 0.6


@dataclass(frozen=True)
class Columns:
    """How to read a log. None leaves a choice to be guessed, and "" says that there is no such column.

    Attributes:
        time: When each item arrived: a column, or a date's and a time of day's.
        class_: Its class.
        left, wait: When it stopped waiting, or else how long it waited.
        outcome, gave_up: What became of it, and the values there that mean that it gave up.
        patience: How long it would have waited.
        unit: The time unit of the results, and of times that are plain numbers.
        wait_unit: That of the waits and the patience, if their headers name none.
        day_first: Whether 03/04 is the 3rd of April.
        zone: The place whose clock the profiles follow, such as "Europe/Paris". Changes of clocks are undone.
        where: Conditions that a row must meet, such as "status != test" or "wait > 0".
        sheet: A workbook's sheet.
    """

    time: tuple[str, ...] | None = None
    class_: str | None = None
    left: str | None = None
    wait: str | None = None
    outcome: str | None = None
    gave_up: tuple[str, ...] | None = None
    patience: str | None = None
    unit: str | None = None
    wait_unit: str | None = None
    day_first: bool | None = None
    zone: str | None = None
    where: tuple[str, ...] = ()
    sheet: str | None = None

    @classmethod
    def read(cls, given: dict[str, Any]) -> "Columns":
        names = [field.name for field in fields(cls)]
        values = {name: value for name, value in given.items() if value is not None}
        for name, value in values.items():
            if name not in names:
                raise InputError(f"A log has no setting {quoted(name)}: choose from {', '.join(names)}.")
            if name in ("time", "gave_up", "where"):
                listed = (
                    as_tuple(value, name)
                    if isinstance(value, Iterable) and not isinstance(value, str)
                    else (value,)
                )
                values[name] = tuple(map(str, listed))
            elif name == "day_first":
                check_type(value, bool, name, "True or False")
            elif not isinstance(value, str):
                raise wrong(name, "text", value)
            elif name.endswith("unit"):
                values[name] = read_time_unit(value)
        if values.get("left") and values.get("wait"):
            raise InputError("Give the column of departures or that of waits, not both.")
        return cls(**values)


def guess(cells: Cells, given: Columns) -> tuple[Columns, list[str]]:
    """The `given` with every column named, and a sentence on those that were guessed."""
    times = given.time
    if times and len(times) == 1 and "," in times[0] and times[0] not in (c.header for c in cells.columns):
        times = tuple(name.strip() for name in times[0].split(","))
    if times is not None and not 1 <= len(times) <= 2:
        raise InputError("The time of arrival takes one column, or two: a date and a time of day.")
    chosen: dict[str, Any] = {"time": times and tuple(cells.column(name).header for name in times)}
    for role in ("class_", "left", "wait", "outcome", "patience"):
        chosen[role] = (name := getattr(given, role)) and cells.column(name).header
    taken = {*(chosen["time"] or ()), *chosen.values()}
    free, guessed = [column for column in cells.columns if column.header not in taken], []

    def choose(role: str, words: str, score: Callable[[Column], float]) -> None:
        if chosen[role] is None:
            best = max(free, key=score, default=None)
            chosen[role] = NONE
            if best and score(best) > 0:
                free.remove(best)
                chosen[role] = best.header
                guessed.append(f"{quoted(best.header)} for {words}")

    if chosen["time"] is None:
        choose("time", "the arrival", _as_arrival)
        if not chosen["time"]:
            raise InputError("No column of the log looks like a time of arrival. Name it, as with --time.")
        first = chosen["time"]
        chosen["time"] = (
            None
            if not _moments(cells.column(first)).has_clocks and _moments(cells.column(first)).has_dates
            else NONE
        )
        choose("time", "its time of day", _as_time_of_day)
        chosen["time"] = tuple(filter(None, (first, chosen["time"])))
    choose("patience", "the patience", lambda column: means(column.header, "patience") * _is_duration(column))
    choose("wait", "the wait", lambda c: (not chosen["left"]) * means(c.header, "wait") * _is_duration(c))
    choose("left", "the departure", lambda c: (not chosen["wait"]) * means(c.header, "left") * _is_time(c))
    choose("outcome", "the outcome", _as_outcome)
    choose("class_", "the class", lambda column: _as_class(column, chosen["time"][0]))
    found, notes = replace(given, **chosen), [f"Took {', '.join(guessed)}."] * bool(guessed)
    if found.gave_up is None:
        found = replace(found, gave_up=_giving_up(cells.column(found.outcome)) if found.outcome else ())
    elif found.gave_up and not found.outcome:
        raise InputError(
            "The values that mean giving up need a column of outcomes. Name it, as with --outcome."
        )
    return found, notes


def resembles_log(cells: Cells, surely: bool = True) -> bool:
    """Whether the rows are events in time, rather than a graph's edges or a table of rates.

    It is sure if they are dated, and do not name an edge's two ends.
    """
    headers = {column.header.casefold() for column in cells.columns}
    if len(cells.lines) < _FEW_ROWS or (surely and {"source", "target"} <= headers):
        return False
    return max(map(_as_arrival, cells.columns)) >= (2 if surely else 0.5)


def _moments(column: Column) -> Moments:
    return moments(column.sample().texts, day_first=True)


def _is_time(column: Column) -> bool:
    sample = column.sample().texts
    either = (moments(sample, order) for order in (True, False))
    return any(np.mean(np.isfinite(m.dates) | np.isfinite(m.clocks)) > _MOSTLY for m in either) or _is_number(
        column
    )


def _is_number(column: Column) -> bool:
    return bool(np.isfinite(numbers(column.sample().texts)).mean() > _MOSTLY)


def _is_duration(column: Column) -> bool:
    return bool(np.isfinite(durations(column.sample().texts, "second")).mean() > _MOSTLY)


def _as_arrival(column: Column) -> float:
    if not _is_time(column) or means(column.header, "id"):
        return 0
    found, is_named = _moments(column), means(column.header, "arrival") or means(column.header, "time") / 2
    if _is_number(column) and not is_named:
        return 0.5 * found.has_dates
    if any(means(column.header, role) for role in ("wait", "patience")) and not found.has_dates:
        return 0
    return (
        2 * found.has_dates
        + found.has_clocks / 4 * (not found.has_dates)
        + is_named
        - means(column.header, "left")
    )


def _as_time_of_day(column: Column) -> float:
    found = _moments(column)
    if found.has_dates or not found.has_clocks:
        return 0
    return 2 + means(column.header, "arrival") - means(column.header, "left") - means(column.header, "wait")


def _values(column: Column) -> list[str]:
    return [text for text in column.texts[column.counts > 0].tolist()[: MAX_CLASSES + 2] if text]


def _as_outcome(column: Column) -> float:
    if len(values := _values(column)) > _FEW_VALUES:
        return 0
    is_named = any(means(column.header, role) for role in ("outcome", "gave up", "matched"))
    return (
        is_named
        + any(means(value, "gave up") or means(value, "matched") for value in values)
        * (len(values) > 1)
        * 0.75
    )


def _as_class(column: Column, arrival: str) -> float:
    count, is_named = len(_values(column)), means(column.header, "class")
    if count > MAX_CLASSES or not (is_named or (2 <= count <= _FEW_VALUES and not _is_time(column))):
        return 0
    is_of_arrival = bool(set(heading(column.header).words) & set(heading(arrival).words))
    return 1 + 2 * is_named + 1.5 * (2 <= count <= _FEW_VALUES) + is_of_arrival / 2


def _giving_up(column: Column) -> tuple[str, ...]:
    values = _values(column)
    for role, marks in ("gave up", TRUE), ("matched", FALSE):
        if means(column.header, role) and all(value.casefold() in TRUE | FALSE for value in values):
            return tuple(value for value in values if value.casefold() in marks)
    return tuple(value for value in values if means(value, "gave up"))
