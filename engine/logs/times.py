"""Moments and durations as people write them, a whole column at a time, in seconds."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.errors import InputError, quoted
from engine.inputs.quantities import Units
from engine.inputs.units import SECONDS
from engine.work.cancel import checkpoint

Reals = NDArray[np.float64]

DAY = 86_400
_EXCEL_DAYS_TO_1970 = 25_569
_EXCEL_DAYS = 20_000, 80_000  # 1954 to 2119.
_EPOCH_SECONDS = 3e8, 5e9  # 1979 to 2128.
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?")
_CLOCK = re.compile(
    r"(?P<date>.*?)[ T,_@]*(?:at )?(?<![\d:])(?P<hour>\d{1,2})[:h](?P<minute>\d\d)"
    r"(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"\s*(?P<half>[ap]\.?m\.?)?"
    r"\s*(?P<zone>Z|(?:UTC|GMT)?\s?[+-]\d\d?:?(?:\d\d)?|[A-Z]{3,4})?(?P<year> \d{4})?",
    re.IGNORECASE,
)
_TRIPLE = re.compile(r"(?:[^\W\d]+\.?,? )?(\d{1,4})[-/. ] ?(\d{1,2})[-/. ] ?(\d{1,4})\.?")
_DURATION = re.compile(r"(?:(\d+) days?,? ?)?\+?(?:(\d+):(\d\d)(?::(\d\d(?:[.,]\d+)?))?)?")
_ROWS_AT_ONCE = 100_000
_MOST_DATES = 20_000
# Hours ahead of UTC. An abbreviation that has several meanings, such as CST or IST, is left out.
_ZONES = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "bst": 1,
    "cet": 1,
    "cest": 2,
    "est": -5,
    "edt": -4,
    "pst": -8,
    "pdt": -7,
}


class AmbiguousDates(InputError):
    """The user must say whether the day or the month comes first."""


@dataclass(frozen=True, eq=False)
class Moments:
    """For each text, NaN where it has none: its date at midnight, its time of day, and its zone's lead
    on UTC."""

    dates: Reals
    clocks: Reals
    offsets: Reals
    note: str = ""
    day_first: bool | None = None  # As the dates themselves show it.

    @property
    def has_dates(self) -> bool:
        return bool(np.isfinite(self.dates).any())

    @property
    def has_clocks(self) -> bool:
        return bool(np.isfinite(self.clocks).any())


def numbers(texts: pd.Series) -> Reals:
    """NaN where a text is no number. A comma is a decimal mark, unless other texts use a point for that."""
    plain = pd.to_numeric(texts, errors="coerce").to_numpy(float, copy=True)
    rest = texts[np.isnan(plain)]
    if len(rest) and rest.iloc[:1000].str.fullmatch(r"-?\d[\d.,\s']*").any():
        commas = rest[rest.str.contains(",", regex=False)]
        groups = commas.str.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?").all()
        cleaned = rest.str.replace(r"[\s',]" if groups else r"[\s'.]", "", regex=True).str.replace(",", ".")
        plain[np.isnan(plain)] = pd.to_numeric(cleaned, errors="coerce").to_numpy(float)
    return np.where(np.isfinite(plain), plain, np.nan)


def moments(texts: pd.Series, day_first: bool | None) -> Moments:
    """Plain numbers that are no dates have neither a date nor a clock."""
    filled, blank = texts[texts != ""], np.full(len(texts), np.nan)
    sample = filled.iloc[:: max(len(filled) // 200, 1)]
    if 2 * np.isfinite(numbers(sample)).sum() > len(sample):
        return _from_numbers(numbers(texts), day_first)
    seconds = blank.copy()
    if sample.str.fullmatch(_ISO).mean() > 0.5:
        is_plain = np.array([_ISO.fullmatch(text) is not None for text in texts.tolist()])
        seconds[is_plain] = _seconds(pd.to_datetime(texts[is_plain], format="ISO8601", errors="coerce"))
    has_clock = (sample.str.len() > 10).any()
    dates, clocks, offsets = seconds // DAY * DAY, seconds % DAY if has_clock else blank.copy(), blank.copy()
    rest = np.flatnonzero(np.isnan(seconds) & (texts != "").to_numpy())
    date_texts, split = list[str](), _quick_split()
    for start in range(0, len(rest), _ROWS_AT_ONCE):
        checkpoint()
        places = rest[start : start + _ROWS_AT_ONCE]
        days, clocks[places], offsets[places] = zip(*map(split, texts.iloc[places].tolist()), strict=True)
        date_texts += days
    codes, unique = pd.factorize(np.array(date_texts, dtype=object))
    found, shown = _dates(list(unique), day_first)
    dates[rest] = found[codes]
    clocks[rest[(np.isnan(found) & (unique != ""))[codes]]] = np.nan
    return Moments(dates, clocks, offsets, day_first=shown)


def durations(texts: pd.Series, unit: str) -> Reals:
    """Numbers in that `unit`, or texts such as `0:03:09` and `5 min`."""
    found = numbers(texts) * float(SECONDS[unit])
    rest = np.flatnonzero(np.isnan(found) & (texts != "").to_numpy())
    for start in range(0, len(rest), _ROWS_AT_ONCE // 10):
        checkpoint()
        places = rest[start : start + _ROWS_AT_ONCE // 10]
        found[places] = [*map(_duration, texts.iloc[places].tolist())]
    return found


def in_zone(wall: Reals, offsets: Reals, zone: str | None) -> tuple[Reals, Reals]:
    """Each moment in UTC, which measures durations, and on the local clock, which a profile follows."""
    utc = wall - np.nan_to_num(offsets)
    if zone is None:
        return utc, wall
    try:
        place = ZoneInfo(zone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"There is no time zone {quoted(zone)}. Give one such as Europe/Paris.") from None
    # In the hour that comes twice, a row is in its second pass once the rows' clock has jumped back.
    steps = np.diff(pd.Series(wall).ffill().to_numpy(), prepend=wall[:1])
    jumps = pd.Series(np.where((steps < -60) & (steps >= -3600), wall, np.nan)).ffill().to_numpy()
    local = _stamps(wall).tz_localize(place, ambiguous=~(abs(wall - jumps) < 3600), nonexistent="NaT")
    utc = np.where(np.isnan(offsets), _seconds(local.tz_convert(None)), utc)
    return utc, _seconds(_stamps(utc).tz_localize("UTC").tz_convert(place).tz_localize(None))


def date_text(wall: float) -> str:
    return f"{_stamps(np.array([wall]))[0]:%Y-%m-%d %H:%M}"


def _stamps(seconds: Reals) -> pd.DatetimeIndex:
    micros = np.where(
        np.isnan(seconds), np.iinfo(np.int64).min, np.nan_to_num(seconds * 1e6).round().astype(np.int64)
    )
    return pd.DatetimeIndex(micros.view("datetime64[us]"))


def _seconds(stamps: pd.Series | pd.DatetimeIndex) -> Reals:
    micros = np.asarray(stamps).astype("datetime64[us]")
    return np.where(np.isnat(micros), np.nan, micros.view(np.int64) / 1e6)


def _from_numbers(values: Reals, day_first: bool | None) -> Moments:
    blank, known = np.full(len(values), np.nan), values[np.isfinite(values)]
    low, high = np.quantile(known, [0.02, 0.98]).tolist()
    is_whole = not (known % 1).any()
    if is_whole and high < 1e8:
        orders = {None: ["%y%m%d", "%d%m%y"], True: ["%d%m%y", "%y%m%d"], False: ["%m%d%y", "%y%m%d"]}[
            day_first
        ]
        for form in (
            ["%Y%m%d"] if low > 1e7 else orders * (high < 1e6 and low > 10_100 and len(known) < _MOST_DATES)
        ):
            digits = pd.Series([f"{value:06.0f}" for value in values])
            dates = _seconds(pd.to_datetime(digits, format=form, errors="coerce"))
            if (
                np.isfinite(dates).sum() >= 0.98 * len(known)
                and not _EXCEL_DAYS[0] < low <= high < _EXCEL_DAYS[1]
            ):
                words = form.replace("%Y", "yyyy").replace("%y", "yy").replace("%m", "mm").replace("%d", "dd")
                return Moments(dates, blank, blank, f"dates written as {words}")
    if _EXCEL_DAYS[0] < low <= high < _EXCEL_DAYS[1] and high - low < low / 4:
        seconds = ((values - _EXCEL_DAYS_TO_1970) * DAY).round(3)
        return Moments(
            seconds // DAY * DAY, blank if is_whole else seconds % DAY, blank, "a spreadsheet's dates"
        )
    for power, name in enumerate(("seconds", "milliseconds", "microseconds", "nanoseconds")):
        if _EPOCH_SECONDS[0] < low / 1000**power <= high / 1000**power < _EPOCH_SECONDS[1]:
            seconds = values / 1000**power
            seconds[(seconds < _EPOCH_SECONDS[0]) | (seconds > _EPOCH_SECONDS[1])] = np.nan
            return Moments(
                seconds // DAY * DAY, seconds % DAY, np.zeros(len(values)), f"{name} since 1970, in UTC"
            )
    return Moments(blank, blank, blank)


def _quick_split() -> Callable[[str], tuple[str, float, float]]:
    """`_split`, which reads each time of day once, since they repeat where whole moments don't."""
    of_clock = lru_cache(maxsize=DAY + 1)(_split)

    def split(text: str) -> tuple[str, float, float]:
        date, _, rest = text.partition(" ")
        more, clock, offset = of_clock(rest)
        return _split(text) if more or clock != clock or ":" in date else (date.rstrip(","), clock, offset)

    return split


def _split(text: str) -> tuple[str, float, float]:
    """The date's own text, the time of day, and the zone's lead."""
    found = _CLOCK.fullmatch(text) if len(text) < 80 else None
    if not found:
        return text[:80], np.nan, np.nan
    date, hour, minute, second, half, zone, year = found.groups()
    hours = int(hour) % 12 + 12 * (half[0] in "pP") if half else int(hour)
    clock = 3600 * hours + 60 * int(minute) + (float(second.replace(",", ".")) if second else 0)
    if clock > DAY or minute >= "60":
        return "?", np.nan, np.nan
    return date + year if year else date, clock, _offset(zone) if zone else np.nan


def _offset(zone: str) -> float:
    if found := re.search(r"([+-])(\d\d?):?(\d\d)?$", zone):
        return int(f"{found[1]}1") * (3600 * int(found[2]) + 60 * int(found[3] or 0))
    return 3600 * _ZONES.get(zone.lower(), np.nan)


def _dates(texts: list[str], day_first: bool | None) -> tuple[Reals, bool | None]:
    """Also whether the day comes first, where the dates show it."""
    triples = {text: found.groups() for text in texts if (found := _TRIPLE.fullmatch(text))}
    unclear = {
        text: (int(a), int(b)) for text, (a, b, c) in triples.items() if len(a) <= 2 and len(c) in (2, 4)
    }
    days = [text for text, (a, b) in unclear.items() if b <= 12 < a <= 31]
    months = [text for text, (a, b) in unclear.items() if a <= 12 < b <= 31]
    shown = None if bool(days) == bool(months) else bool(days)
    if (
        day_first is None
        and shown is None
        and (doubt := [text for text, (a, b) in unclear.items() if a != b])
    ):
        if days:
            cause = (
                f"Some dates have the day first, as {quoted(days[0])}, and some the month, as "
                f"{quoted(months[0])}."
            )
        else:
            cause = f"In dates such as {quoted(doubt[0])}, the day or the month could come first."
        raise AmbiguousDates(f"{cause} Say which: --day-first or --month-first, or day_first=True or False.")
    is_day_first = shown if day_first is None else day_first

    def plain(text: str) -> str:
        if (
            text not in triples
        ):  # With a month's name and a year, pandas can read it; it would make up the rest.
            return text if re.search(r"[^\W\d]{3}", text) and len(re.findall(r"\d+", text)) == 2 else ""
        a, b, c = triples[text]
        year, month, day = (a, b, c) if len(a) == 4 else (c, b, a) if is_day_first else (c, a, b)
        century = ("19" if year > "68" else "20") * (len(year) == 2)
        return (
            f"{century}{year}-{int(month):02}-{int(day):02}"
            if int(month) <= 12 and len(century + year) == 4
            else ""
        )

    plains = pd.Series([*map(plain, texts[:_MOST_DATES]), *[""] * (len(texts) - _MOST_DATES)], dtype=object)
    return _seconds(pd.to_datetime(plains, format="mixed", errors="coerce")), shown


def _duration(text: str) -> float:
    if found := _DURATION.fullmatch(text):
        days, hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.groups())
        return DAY * days + 3600 * hours + 60 * minutes + seconds
    try:
        return float(Units("second").read(text, "time"))
    except InputError:
        return np.nan
