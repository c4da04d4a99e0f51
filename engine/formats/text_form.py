"""A problem as a few lines that are easy to type and edit."""

import json
import re
from collections.abc import Iterator
from itertools import groupby

from engine import numbers
from engine.arguments import ProblemLike, as_problem
from engine.errors import InputError, quoted
from engine.formats.draft import Draft, Imported, at
from engine.formats.rows import numbered_lines
from engine.limits import MAX_EDGE_SIZE

SECTION = re.compile(r"\[ *(rates|edges) *\]", re.IGNORECASE)
_PLAIN = re.compile(r"\w[\w.+']*")
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|[^\s,="#]+|["=#]')
_DASHES = re.compile(r"[-–—]+")
_MOST_WORDS = 20 * MAX_EDGE_SIZE


def to_text(problem: ProblemLike) -> str:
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
    problem = as_problem(problem)
    names = [n if _PLAIN.fullmatch(n) else json.dumps(n, ensure_ascii=False) for n in problem.names]
    rates = (f"{name} = {numbers.to_text(rate)}" for name, rate in zip(names, problem.rates, strict=True))
    edges = (
        f"{' '.join(names[i] for i in edge)} = {numbers.to_text(reward)}"
        for edge, reward in zip(problem.edges, problem.rewards, strict=True)
    )
    return "\n".join(["[rates]", *rates, "", "[edges]  # classes = reward", *edges, ""])


def read_text_form(text: str) -> Imported:
    draft = Draft(native=True)
    entries = list(_entries(text))
    for section, line, words, value in entries:
        if section == "rates":
            with at(f"Line {line}"):
                names = _without_dashes(words)
                if len(names) != 1:
                    raise InputError('Write a rate as name = 2, with "quotes" round a name that has spaces.')
                draft.add_class(_name(names[0]), value)
    for section, line, words, value in entries:
        if section == "edges":
            with at(f"Line {line}"):
                draft.add_edge(_edge(words, draft), value)
    return draft.finish("text")


def _entries(text: str) -> Iterator[tuple[str, int, list[str], str | None]]:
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
