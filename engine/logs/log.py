"""A log as items: when each arrived, its class, how long it waited, and whether it gave up."""

import operator
import re
import unicodedata
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.errors import InputError, quoted
from engine.formats.vocabulary import heading, means
from engine.inputs.limits import MAX_CLASSES, MAX_NAME_LENGTH
from engine.logs.cells import Cells, Column, read_cells
from engine.logs.columns import Columns, guess
from engine.logs.times import (
    DAY,
    AmbiguousDates,
    Moments,
    Reals,
    date_text,
    durations,
    in_zone,
    moments,
    numbers,
)

Flags = NDArray[np.bool_]

ONLY_CLASS = "all"
_CONDITION = re.compile(r"(.+?)\s*(!=|<=|>=|==?|<|>)\s*(.*)", re.DOTALL)
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_LONG_GAP = 0.25  # Of the time observed.
_MOST_STRAYS, _STRAY_GAP = (
    3,
    10,
)  # So few rows at an end, this many times the others' span away, are mistakes.


@dataclass(frozen=True, eq=False, repr=False)
class Log:
    """Items in order of arrival. Times are in seconds, and NaN where the log does not tell.

    Attributes:
        times: From the midnight before the first arrival.
        wall: The same moments on the local clock, from 1970.
        start, end: The time observed, on the scale of `times`.
        waits: Until it was matched or gave up, or for one that `is_waiting`, until the end.
        gave_up: None if the log does not tell outcomes.
        warnings: The `notes` that could change the answer: rows left out, and doubtful guesses.
    """

    source: str
    columns: Columns
    names: tuple[str, ...]
    classes: NDArray[np.int32]
    times: Reals
    wall: Reals
    start: float
    end: float
    has_dates: bool
    waits: Reals
    gave_up: Flags | None
    is_waiting: Flags
    patiences: Reals
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def rows_by_class(self) -> list[NDArray[np.intp]]:
        ends = np.bincount(self.classes, minlength=len(self.names)).cumsum()
        return np.split(np.argsort(self.classes.astype(np.int16), kind="stable"), ends[:-1])


def as_log(source: object, choices: dict[str, Any]) -> Log:
    if isinstance(source, Log):
        return source
    given = Columns.read(choices)
    return read_log(read_cells(source, given.sheet), given)


def read_log(cells: Cells, given: Columns) -> Log:
    """Raises `AmbiguousDates` if the order of day and month must be given."""
    columns, notes = guess(cells, given)
    return _Reader(cells, columns, [*cells.notes, *notes]).log()


def _strays(times: Reals, kept: Flags) -> Flags:
    """Such as a row of totals, or a mistyped year: either would stretch the time observed."""
    if len(known := times[kept]) <= 10 * _MOST_STRAYS:
        return np.zeros(len(times), bool)
    low, high = np.partition(known, [_MOST_STRAYS, -1 - _MOST_STRAYS])[[_MOST_STRAYS, -1 - _MOST_STRAYS]]
    reach = _STRAY_GAP * (high - low) or np.inf
    return (times < low - reach) | (times > high + reach)


class _Reader:
    def __init__(self, cells: Cells, columns: Columns, notes: list[str]) -> None:
        self.cells, self.columns, self.notes, self.warnings = cells, columns, notes, list[str]()
        self.kept = np.ones(len(cells.lines), bool)
        self.has_dates = True

    def log(self) -> Log:
        columns, cells = self.columns, self.cells
        self._drop(cells.overlong, "with more cells than the header")
        self._settle_order_of_dates()
        times, wall = self._arrivals()
        first = cells.column(cast(tuple[str], columns.time)[-1])
        self._drop(np.isnan(times), "with no readable time of arrival", first)
        self._drop(_strays(times, self.kept), "whose time is far from all the others", first)
        observed = self._filter(wall)
        if not self.kept.any():
            raise InputError(" ".join(["No row of the log is left.", *self.warnings]))
        start, end = times[observed].min(), times[observed].max()
        if start == end:
            raise InputError("All the items arrive at one moment, so the log gives no rate.")
        gave_up, is_waiting = self._outcomes()
        waits = self._waits(times, wall, end, is_waiting)
        patiences = self._durations(columns.patience, columns.unit)
        patiences[patiences < 0] = np.nan
        names, classes = self._classes()
        order = np.flatnonzero(self.kept)
        order = order[np.argsort(times[order], kind="stable")]
        self._check_gaps(np.sort(times[observed]), wall[order[0]] - times[order[0]])
        origin = start - (start + wall[order[0]] - times[order[0]]) % DAY if self.has_dates else min(start, 0)
        return Log(
            *(cells.name, self.columns, names, classes[order], times[order] - origin, wall[order]),
            *(
                start - origin,
                end - origin,
                self.has_dates,
                waits[order],
                gave_up if gave_up is None else gave_up[order],
            ),
            *(is_waiting[order], patiences[order], (*self.notes, *self.warnings), tuple(self.warnings)),
        )

    def _drop(self, bad: Flags, why: str, column: Column | None = None) -> None:
        self._report(bad & self.kept, f"Left out {{rows}} {why}", column)
        self.kept &= ~bad

    def _report(self, rows: Flags, sentence: str, column: Column | None) -> None:
        if count := len(found := np.flatnonzero(rows)):
            lines = ", ".join(map(str, self.cells.lines[found[:3]])) + " and others" * (count > 3)
            text = column.texts[column.codes[found[0]]] if column else ""
            said = sentence.replace("{rows}", f"{count:,} row{'s' * (count > 1)}")
            self.warnings.append(
                f"{said}: line{'s' * (count > 1)} {lines}{f', as {quoted(text)}' * bool(text)}."
            )

    def _moments(self, name: str, day_first: bool | None) -> Moments:
        key = "moments", name, day_first
        if key not in self.cells.parsed:
            self.cells.parsed[key] = moments(self.cells.column(name).texts, day_first)
        return cast(Moments, self.cells.parsed[key])

    def _settle_order_of_dates(self) -> None:
        """One column may show it for the other."""
        if self.columns.day_first is not None:
            return
        doubt = shown = None
        for name in filter(None, (*(self.columns.time or ()), self.columns.left)):
            try:
                found = self._moments(name, None)
                if shown is None and found.day_first is not None:
                    shown = found.day_first
                    self.cells.parsed["moments", name, shown] = found
            except AmbiguousDates as question:
                doubt = question
        if shown is not None:
            self.columns = replace(self.columns, day_first=shown)
            self.notes.append(f"Some dates show that the {'day' if shown else 'month'} comes first.")
        elif doubt:
            raise doubt

    def _by_row(self, name: str) -> tuple[Moments, Reals, Reals, Reals]:
        found, codes = self._moments(name, self.columns.day_first), self.cells.column(name).codes
        if found.note and (note := f"Read {quoted(name)} as {found.note}.") not in self.notes:
            self.notes.append(note)
        return found, found.dates[codes], found.clocks[codes], found.offsets[codes]

    def _arrivals(self) -> tuple[Reals, Reals]:
        names = self.columns.time or ()
        parts = sorted(map(self._by_row, names), key=lambda part: not part[0].has_dates)
        (first, dates, _, _), (last, _, clocks, offsets) = parts[0], parts[-1]
        if not (first.has_dates or first.has_clocks):
            self.has_dates = False
            return (times := self._durations(names[0], self.columns.unit or "minute")), times
        if not first.has_dates:
            self.has_dates, dates = False, np.zeros(len(dates))
            self.warnings.append("The times have no date, so they are taken to lie within one day.")
        elif not last.has_clocks:
            self.warnings.append("The dates have no time of day, so all of a day's items arrive at midnight.")
        # Where other rows have a time, a bare date is midnight: spreadsheets write it so.
        return in_zone(
            dates + (clocks if len(names) > 1 else np.nan_to_num(clocks)), offsets, self.columns.zone
        )

    def _durations(self, name: str | None, usual: str | None) -> Reals:
        if not name:
            return np.full(len(self.kept), np.nan)
        column = self.cells.column(name)
        is_arrival = name in (self.columns.time or ()) or name == self.columns.left
        unit = (not is_arrival and self.columns.wait_unit) or heading(name).unit
        if not unit and np.isfinite(plain := numbers(column.sample().texts)).any():
            unit = usual or ("minute" if (plain % 1 > 0).any() else "second")
            cure = "--unit" if is_arrival else "--wait-unit"
            self.warnings.append(
                f"{quoted(name)} names no unit, so it is read in {unit}s. If not, give {cure}."
            )
        return durations(column.texts, unit or "second")[column.codes]

    def _filter(self, wall: Reals) -> Flags:
        """Returns the rows that show the time observed, which only a condition on that time narrows."""
        observed, before = self.kept.copy(), self.kept.sum()
        for condition in self.columns.where:
            if not (parts := _CONDITION.fullmatch(condition.strip())):
                raise InputError(
                    "Write a condition as COLUMN = VALUE, or with !=, <, <=, > or >=, not "
                    f"{quoted(condition)}."
                )
            column, sign, value = self.cells.column(parts[1]), parts[2], pd.Series([parts[3]], dtype=object)
            is_time = column.header in (self.columns.time or ()) and self.has_dates
            if sign not in _ORDERS:
                meets = (column.texts.str.casefold() == parts[3].casefold()).to_numpy()[column.codes] != (
                    sign == "!="
                )
            elif is_time and (bound := moments(value, self.columns.day_first)).has_dates:
                meets = _ORDERS[sign](wall, bound.dates + np.nan_to_num(bound.clocks))
            elif np.isfinite(number := numbers(value)[0]):
                meets = _ORDERS[sign](numbers(column.texts)[column.codes], number)
            else:
                raise InputError(
                    f"The condition {quoted(condition)} needs a number, or for the arrival a date."
                )
            self.kept &= meets
            observed &= meets | (column.header not in (self.columns.time or ()))
        if self.columns.where:
            self.notes.append(f"{self.kept.sum():,} of {before:,} rows meet the conditions.")
        return observed

    def _outcomes(self) -> tuple[Flags | None, Flags]:
        columns = self.columns
        if not columns.outcome:
            return None, np.zeros(len(self.kept), bool)
        column = self.cells.column(columns.outcome)
        if len(column.texts) > MAX_CLASSES:
            raise InputError(
                f"{quoted(column.header)} has {len(column.texts):,} values, too many for outcomes."
            )
        folded, wanted = (
            column.texts.str.casefold(),
            [value.strip().casefold() for value in columns.gave_up or ()],
        )
        if unknown := set(wanted).difference(folded):
            values = ", ".join(map(quoted, column.texts[:12]))
            raise InputError(f"No outcome is {quoted(min(unknown))}. {quoted(column.header)} has {values}.")
        lost = folded.isin(wanted).to_numpy()
        waiting = ~lost & np.array([not text or means(text, "waiting") for text in column.texts])
        present = np.bincount(column.codes[self.kept], minlength=len(lost)) > 0
        kinds = {"gave up": lost, "still waits": waiting, "was matched": ~lost & ~waiting}
        listed = {
            kind: ", ".join(map(quoted, column.texts[rows & present][:8])) for kind, rows in kinds.items()
        }
        self.notes.append(
            f"An item {'; '.join(f'{kind} at {texts}' for kind, texts in listed.items() if texts)}."
        )
        return lost[column.codes], waiting[column.codes]

    def _waits(self, times: Reals, wall: Reals, end: float, is_waiting: Flags) -> Reals:
        """Marks in `is_waiting` the items that have no departure, if no outcome says what became of them."""
        columns = self.columns
        if not (name := columns.left or columns.wait):
            return np.full(len(times), np.nan)
        column = self.cells.column(name)
        is_blank = (column.texts == "").to_numpy()[column.codes]
        if columns.wait:
            waits = self._durations(name, None if self.has_dates else columns.unit or "minute")
        elif (found := self._by_row(name))[0].has_dates:
            waits = in_zone(found[1] + np.nan_to_num(found[2]), found[3], columns.zone)[0] - times
        elif found[0].has_clocks:
            waits = (found[2] - wall) % DAY
            if np.mean(found[2] == 0) > 0.01:
                self.notes.append(f"In {quoted(name)}, 0:00:00 is taken to mean that the item did not wait.")
                waits[found[2] == 0] = 0
        else:
            waits = self._durations(name, columns.unit or "minute") - times
        hint = " (if the clocks changed, give --zone)" * bool(
            columns.left and not columns.zone and (abs(waits + 1800) < 1800).any()
        )
        self._report(
            self.kept & ~is_blank & ~(waits >= 0),
            f"The wait of {{rows}} is negative or unreadable{hint}, so it is not used",
            column,
        )
        if not columns.outcome:
            is_waiting |= is_blank
        return np.where(is_waiting & is_blank, end - times, np.where(waits >= 0, waits.round(6), np.nan))

    def _classes(self) -> tuple[tuple[str, ...], NDArray[np.int32]]:
        """Commonest first. Spellings that differ by case or spaces alone are one class."""
        if not self.columns.class_:
            self.notes.append(f"No column gives the class, so all items are of one, {quoted(ONLY_CLASS)}.")
            return (ONLY_CLASS,), np.zeros(len(self.kept), np.int32)
        column = self.cells.column(self.columns.class_)
        self._drop((column.texts == "").to_numpy()[column.codes], "with no class")
        counts = np.bincount(column.codes[self.kept], minlength=len(column.texts))
        if not 0 < (present := np.count_nonzero(counts)) <= MAX_CLASSES:
            raise InputError(
                f"{quoted(column.header)} has {present:,} values, and classes take 1 to "
                f"{MAX_CLASSES:,}. Choose another column, as with --class."
            )
        names: dict[str, tuple[int, str]] = {}
        places = np.zeros(len(counts), np.int32)
        for code in np.argsort(-counts, kind="stable")[:present]:
            text = unicodedata.normalize("NFKC", column.texts[code])[:MAX_NAME_LENGTH]
            name = " ".join(_CONTROLS.sub(" ", text).split()) or "?"
            places[code], kept = names.setdefault(name.casefold(), (len(names), name))
            if kept != name:
                self.notes.append(f"Counted {quoted(name)} as {quoted(kept)}.")
        return tuple(name for _, name in names.values()), places[column.codes]

    def _check_gaps(self, times: Reals, lead: float) -> None:
        k = int(np.diff(times).argmax())
        if (share := (times[k + 1] - times[k]) / (times[-1] - times[0])) > _LONG_GAP and len(times) > 50:
            when = f" from {date_text(times[k] + lead)} to {date_text(times[k + 1] + lead)}" * self.has_dates
            self.warnings.append(
                f"Nothing arrives{when}, for {share:.0%} of the time observed. The rates count that "
                "time; a condition on the arrival can leave it out."
            )
