"""A problem as a few lines that are easy to type and edit."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby

from engine.errors import InputError, quoted
from engine.formats.draft import Draft, Imported, at
from engine.formats.rows import numbered_lines
from engine.inputs import numbers
from engine.inputs.limits import MAX_EDGE_SIZE
from engine.inputs.units import read_reward_unit, read_time_unit
from engine.problem import Problem

SECTION = re.compile(
    r"\[ *(rates|edges|patience|penalties|penalty|units|spreads|profiles) *\]", re.IGNORECASE
)
_PLAIN = re.compile(r"\w[\w.+']*")
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|[^\s,="#]+|["=#]')
_DASHES = re.compile(r"[-–—]+")
_PER_CLASS = {
    "patience": "patience",
    "penalties": "penalty",
    "penalty": "penalty",
    "spreads": "spread",
    "profiles": "profile",
}
_MOST_WORDS = 20 * MAX_EDGE_SIZE

Entry = tuple[str, int, list[str], str | None]  # A line's section, number, words and value.


def to_text(problem: Problem) -> str:
    """The `problem` as text that `read` takes back whole.

    >>> from engine import Problem
    >>> print(to_text(Problem.build({"a": 2, "b c": "1/3"}, [("a", "b c"), ("a",)])), end="")
    [rates]
    a = 2
    "b c" = 1/3
    <BLANKLINE>
    [edges]  # classes = reward
    a "b c" = 2
    a = 1
    """
    names = [n if _PLAIN.fullmatch(n) else json.dumps(n, ensure_ascii=False) for n in problem.names]
    rates = (f"{name} = {numbers.to_text(rate)}" for name, rate in zip(names, problem.rates, strict=True))
    edges = (
        f"{' '.join(names[i] for i in edge)} = {numbers.to_text(reward)}"
        for edge, reward in zip(problem.edges, problem.rewards, strict=True)
    )
    spreads = {
        name: numbers.to_text(spread) if spread else "fixed"
        for name, spread in zip(names, problem.spreads, strict=False)
        if spread != 1
    }
    profiles = {n: " ".join(map(numbers.to_text, p)) for n, p in zip(names, problem.profiles, strict=False)}
    # Before the edges: after them, a release that knows no patience would take these lines for discards.
    impatience = [
        *_section("[patience]  # mean wait before giving up", names, problem.patience),
        *_section("[penalties]  # cost of an item that gives up", names, problem.penalties),
        *_block("[spreads]  # of the patience: fixed, random, or its deviation over its mean", spreads),
        *_block("[profiles]  # multipliers of the rate through the period", profiles),
    ]
    period = problem.period and numbers.to_text(problem.period)
    units = _block("[units]", {"time": problem.time_unit, "reward": problem.reward_unit, "period": period})
    return "\n".join([*units, "[rates]", *rates, "", *impatience, "[edges]  # classes = reward", *edges, ""])


def _section(heading: str, names: list[str], values: Sequence[Fraction | None]) -> list[str]:
    return _block(heading, {name: numbers.to_text(v) for name, v in zip(names, values, strict=False) if v})


def _block(heading: str, texts: Mapping[str, object]) -> list[str]:
    lines = [f"{name} = {text}" for name, text in texts.items() if text]
    return [heading, *lines, ""] if lines else []


def read_text_form(text: str) -> Imported:
    draft = Draft(native=True)
    entries = list(_entries(text))
    period = _read_units(draft, [entry for entry in entries if entry[0] == "units"])
    for section, line, words, value in entries:
        if section == "rates":
            with at(f"Line {line}"):
                draft.add_class(_one_name(words, "rate"), value)
    for section, line, words, value in entries:
        if section == "edges":
            with at(f"Line {line}"):
                draft.add_edge(_edge(words, draft), value)
    _add_per_class(draft, [entry for entry in entries if entry[0] in _PER_CLASS])
    with at(f"Line {period[0]}"):
        draft.set_period(period[1])
    return draft.finish("text")


def _read_units(draft: Draft, entries: list[Entry]) -> tuple[int, str | None]:
    """Returns the period's line and text: it is read last, so that the rates decide a missing unit."""
    given: dict[str, tuple[int, str | None]] = {}
    for _, line, words, value in entries:
        with at(f"Line {line}"):
            key = " ".join(words).lower()
            if key not in ("time", "reward", "period") or value is None:
                raise InputError("Under [units], write time = minute, reward = $ or period = 1 day.")
            if key in given:
                raise InputError(f"The {key} is given twice under [units].")
            given[key] = line, value
            if key == "time":
                draft.units.time = read_time_unit(value)
            elif key == "reward":
                draft.units.reward = read_reward_unit(value)
    return given.get("period", (0, None))


def _add_per_class(draft: Draft, entries: list[Entry]) -> None:
    """`*` stands for every class that has no line of its own."""
    given: dict[str, dict[str | None, tuple[int, str]]] = {what: {} for what in _PER_CLASS.values()}
    for section, line, words, value in entries:
        what = _PER_CLASS[section]
        with at(f"Line {line}"):
            name = None if words == ["*"] else _one_name(words, what)
            if value is None:
                raise InputError(f"Write a {what} as name = 2, or as * = 2 for all classes.")
            if name is not None and name not in draft.index:
                raise InputError(f"There is no class {quoted(name)} under [rates] or [edges].")
            if name in given[what]:
                raise InputError(f"The {what} of {quoted(name or '*')} is given twice.")
            given[what][name] = line, value
    for what, lines in given.items():
        for key in draft.index:
            if found := lines.get(key, lines.get(None)):
                with at(f"Line {found[0]}"):
                    _add_value(draft, key, what, found[1])


def _add_value(draft: Draft, key: str, what: str, text: str) -> None:
    if what == "patience":
        draft.add_impatience(key, patience=text)
    elif what == "penalty":
        draft.add_impatience(key, cost=text)
    elif what == "spread":
        draft.add_clock(key, spread=text.lower())
    else:
        draft.add_clock(key, profile=re.split(r"[,;]?\s+|;", text))


def _one_name(words: list[str], what: str) -> str:
    names = _without_dashes(words)
    if len(names) != 1:
        raise InputError(f'Write a {what} as name = 2, with "quotes" round a name that has spaces.')
    return _name(names[0])


def _entries(text: str) -> Iterator[Entry]:
    section = ""
    for line, content in numbered_lines(text):
        if heading := SECTION.fullmatch(content.partition("#")[0].strip()):
            section = heading[1].lower()
        elif not content.lstrip().startswith("#"):
            with at(f"Line {line}"):
                if not section:
                    raise InputError("The text must start with [rates] or [edges].")
                entry = _split(content)
            yield section, line, *entry


def _split(content: str) -> tuple[list[str], str | None]:
    words: list[str] = []
    for token in _TOKEN.finditer(content):
        if token[0] == "=":
            return words, content[token.end() :].partition("#")[0].strip() or None
        if token[0] == "#":
            break
        if token[0] == '"':
            raise InputError("A quote is never closed.")
        words.append(token[0])
        if len(words) > _MOST_WORDS:
            raise InputError(f"An edge takes at most {MAX_EDGE_SIZE} items.")
    return words, None


def _without_dashes(words: list[str]) -> list[str]:
    return [word for word in words if not _DASHES.fullmatch(word)]


def _edge(words: list[str], draft: Draft) -> list[str]:
    """Classes apart by spaces, or as the page names an edge: `New York + Boston`, `New York (discard)`."""
    marks = {mark for mark in ("+", "(discard)") if mark not in draft.index}
    if marks.isdisjoint(words):
        names = [name for word in _without_dashes(words) for name in _members(word, draft)]
    else:
        parts = (list(part) for is_mark, part in groupby(words, marks.__contains__) if not is_mark)
        names = [" ".join(map(_name, part)) for part in parts]
    if len(names) > MAX_EDGE_SIZE:
        raise InputError(f"An edge takes at most {MAX_EDGE_SIZE} items.")
    return names


def _members(token: str, draft: Draft) -> list[str]:
    """`a–b`, as the page labels an edge, is two classes unless a class has that very name."""
    if token[0] == '"' or token in draft.index:
        return [_name(token)]
    return [part for part in _DASHES.split(token) if part and part != "∅"]


def _name(token: str) -> str:
    try:
        return str(json.loads(token)) if token[0] == '"' else token
    except ValueError:
        raise InputError(f"The name {quoted(token)} has a stray backslash or tab.") from None
