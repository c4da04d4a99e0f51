"""Pajek's networks, as Pajek, networkx and igraph write them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import islice

from engine.errors import InputError, quoted
from engine.formats.draft import Imported, at, check_listed
from engine.formats.graph_draft import GraphDraft, Values
from engine.formats.json_values import MAX_VALUES
from engine.formats.values import present, unescaped
from engine.inputs.limits import MAX_LISTED_EDGES
from engine.inputs.numbers import exact, whole
from engine.work.cancel import checkpoint

PAJEK = re.compile(r"(?:\s*+%.*+)*+\s*+\*(?:vertices[ \t]+\d|network\s)", re.IGNORECASE)
_LINE = re.compile(r"(?:\s*+(?:[%#]|//).*+)*+\s*+(.*+)")
_FIELD = re.compile(r'"[^"]*+"?|\[[^\]]*+\]?|\S++')
_NUMBER = re.compile(r"[-+.\d].*|nan|na|inf|np\..*", re.IGNORECASE)
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_PARAMETERS = {"c": "color", "ic": "fillcolor", "bc": "color", "w": "width", "p": "style", "l": "label"}
_MAX_LINES = MAX_LISTED_EDGES + 10_000


@dataclass
class _Section:
    name: str
    line: int
    heading: list[str]
    rows: list[tuple[int, str]] = field(default_factory=list)


def read_pajek(text: str) -> Imported:
    network = _Network()
    sections = _sections(text)
    networks, skipping, others = 0, False, []
    for section in sections:
        if section.name == "network":
            skipping = False
        elif section.name == "description":
            others.append(section.name)
        elif section.name not in ("vertices", *_LINKS):
            # A project's partition or vector, whose own *Vertices follows.
            skipping = True
            others.append(section.name)
        elif section.name == "vertices":
            networks += not skipping
            if networks == 1 and not skipping:
                network.add_vertices(section)
        elif skipping:
            raise InputError(f"Line {section.line}: Edges can't follow the section {quoted(others[-1])}.")
        elif networks <= 1:
            network.sections.append(section)
    network.add_links()
    if others:
        names = ", ".join(quoted(f"*{name}") for name in islice(dict.fromkeys(others), 5))
        network.draft.notes.append(f"Ignored what stands under {names}.")
    network.draft.note_graphs(networks)
    return network.draft.finish("Pajek")


def _sections(text: str) -> list[_Section]:
    sections: list[_Section] = []
    line, seen = 1, 0
    for count, match in enumerate(_LINE.finditer(text)):
        line += text.count("\n", seen, match.start(1))
        seen = match.start(1)
        if count > _MAX_LINES:
            raise InputError(f"Too many lines: the limit is {_MAX_LINES:,}.")
        if match[1].startswith("*"):
            name, *heading = match[1].split(maxsplit=3)
            sections.append(_Section(name[1:].lower(), line, heading))
        elif match[1] and sections:
            sections[-1].rows.append((line, match[1]))
    return sections


class _Network:
    def __init__(self) -> None:
        self.draft = GraphDraft()
        self.sections: list[_Section] = []
        self._first_mode = 0  # How many vertices are on the first side of a two-mode network.
        self._fields_left = MAX_VALUES

    def add_vertices(self, section: _Section) -> None:
        with at(f"Line {section.line}"):
            count = whole("".join(section.heading[:1]), "The number of vertices", 0, 10**12)
            check_listed(max(count, len(section.rows)), 0)
            if section.heading[1:] and section.heading[1].isdigit():
                self._first_mode = whole(section.heading[1], "The size of the first mode", 0, count)
        vertices: dict[str, tuple[int, Values]] = {}
        for line, row in section.rows:
            with at(f"Line {line}"):
                number, *fields = self._fields(row)
                if len(vertices) == count:
                    raise InputError(f"There are more vertices than the {count:,} that were announced.")
                if (key := _key(number)) in vertices:
                    raise InputError(f"The vertex {quoted(key)} is listed twice.")
                vertices[key] = line, _vertex(fields)
        # networkx puts every node that has no position at the origin.
        if len({values.get("position") for _, values in vertices.values()}) == 1:
            for _, values in vertices.values():
                values.pop("position", None)
        unlisted = (str(i) for i in range(1, count + 1) if str(i) not in vertices)
        for key in sorted([*vertices, *islice(unlisted, count - len(vertices))], key=int):
            line, values = vertices.get(key, (section.line, {}))
            with at(f"Line {line}"):
                self.draft.add_node(key, values)

    def add_links(self) -> None:
        links = []
        for section in self.sections:
            for link in self._matrix(section) if section.name == "matrix" else self._listed(section):
                links.append(link)
                check_listed(0, len(links))
        self.draft.directed = any(is_arc for *_, is_arc in links)
        for line, ends, values, is_arc in links:
            with at(f"Line {line}"):
                self.draft.add_link([self._vertex_at(end) for end in ends], values, both_ways=not is_arc)

    def _vertex_at(self, number: str) -> str:
        if (key := _key(number)) not in self.draft.index:
            raise InputError(f"There is no vertex {quoted(key)}: *Vertices has {len(self.draft.index):,}.")
        return key

    def _fields(self, row: str) -> list[str]:
        checkpoint()
        fields = [match[0] for match in islice(_FIELD.finditer(row), self._fields_left + 1)]
        self._fields_left -= len(fields)
        if self._fields_left < 0:
            raise InputError(f"Too many values: the limit is {MAX_VALUES:,}.")
        if fields[-1][0] == '"' and (fields[-1] == '"' or fields[-1][-1] != '"'):
            raise InputError("A quote is never closed.")
        return fields

    def _listed(self, section: _Section) -> Iterator[tuple[int, list[str], Values, bool]]:
        is_arc = section.name.startswith("arcs")
        for line, row in section.rows:
            with at(f"Line {line}"):
                fields = self._fields(row)
                # A line may start with the number of its relation.
                source, *rest = fields[1:] if fields[0].endswith(":") and fields[1:] else fields
                if not rest and not section.name.endswith("list"):
                    raise InputError("An edge needs two vertices.")
            if section.name.endswith("list"):
                # In a list, a sign before a vertex is no part of its number.
                source, *rest = (number.removeprefix("-") for number in (source, *rest))
                yield from ((line, [source, target], {}, is_arc) for target in rest)
            else:
                target, *rest = rest
                weighted = bool(rest) and rest[0][0] != "[" and (len(rest) == 1 or _NUMBER.fullmatch(rest[0]))
                values = _parameters(rest[1:]) | {"weight": rest[0]} if weighted else _parameters(rest)
                yield line, [source, target], values, is_arc

    def _matrix(self, section: _Section) -> Iterator[tuple[int, list[str], Values, bool]]:
        keys = list(self.draft.index)
        rows, columns = (
            (keys[: self._first_mode], keys[self._first_mode :]) if self._first_mode else (keys, keys)
        )
        entries, count = {}, 0
        for line, row in section.rows:
            checkpoint()
            cells = row.split(maxsplit=len(rows) * len(columns))
            if count + len(cells) > len(rows) * len(columns):
                raise InputError(
                    f"Line {line}: The matrix has more than {len(rows)} × {len(columns)} entries."
                )
            with at(f"Line {line}"):
                for place, cell in enumerate(cells, count):
                    if weight := _entry(cell):
                        entries[rows[place // len(columns)], columns[place % len(columns)]] = line, weight
                        check_listed(0, len(entries))
            count += len(cells)
        if count < len(rows) * len(columns):
            raise InputError(f"Line {section.line}: The matrix needs {len(rows)} × {len(columns)} entries.")
        weights = {ends: weight for ends, (_, weight) in entries.items()}
        is_arc = not self._first_mode and any(weights.get(ends[::-1]) != w for ends, w in weights.items())
        for (source, target), (line, weight) in entries.items():
            if is_arc or int(source) <= int(target):
                yield line, [source, target], {"weight": weight}, is_arc


@lru_cache(256)
def _entry(cell: str) -> Fraction | None:
    return None if present(cell) is None else exact(cell, "An entry") or None


def _key(number: str) -> str:
    if not (number.isascii() and number.isdigit() and len(number) < 20):
        raise InputError(f"A vertex is given by its number, not by {quoted(number)}.")
    return str(int(number))


def _vertex(fields: list[str]) -> Values:
    """From a label, coordinates, a shape and parameters, of which the last ones may be left out."""
    label, *rest = fields or [""]
    place: list[str] = []
    while rest and len(place) < 3 and _NUMBER.fullmatch(rest[0]):
        place.append(rest.pop(0))
    return {"label": _text(label), "position": tuple(place) or None} | _parameters(rest)


def _parameters(fields: list[str]) -> Values:
    """Pairs of a name and a value, after a word on its own such as a vertex's shape."""
    words = [_text(word) for word in fields if word[0] != "["]
    values: Values = {"time interval": len(words) < len(fields) or None}
    pairs = words[len(words) % 2 :]
    return values | {
        _PARAMETERS.get(name, name): value for name, value in zip(pairs[::2], pairs[1::2], strict=True)
    }


def _text(word: str) -> str:
    return unescaped(word.strip('"'))
