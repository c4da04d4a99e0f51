"""Reads the pictures as a person does: from what is painted, through the tick labels.

It knows nothing of the scales or the data behind a picture. All it asks of the markup is:
- the three SVG roots named below;
- a mark's name, which is the first line of its tooltip (`data-tip`), and a class's label `Class NAME`;
- straight paths, lines and circles, with a policy's bars and curve in its markers' colour.
"""

import math
import re
from dataclasses import dataclass

import numpy as np

GRAPH, POLYTOPE, CURVES = ".graph-editor", ".polytope-view", ".curve-view"
# Paths are rounded to a tenth of a pixel. Nobody reads more finely than this.
PIXELS = 0.5

_PAINTED = """(svg) => [...svg.querySelectorAll("text, path, line, circle, rect")].flatMap((element) => {
  const style = getComputedStyle(element)
  if (!element.checkVisibility({ opacityProperty: true, visibilityProperty: true })) return []
  const { x, y, width, height } = element.getBoundingClientRect()
  const { a, b, c, d, e, f } = element.getScreenCTM()
  const at = (name) => element[name].baseVal.value
  const tag = element.tagName
  const line = tag === "line" ? `M${at("x1")} ${at("y1")}L${at("x2")} ${at("y2")}` : ""
  const paint = (colour) => (/^none$|, 0\\)$/.test(colour) ? null : colour)
  return {
    tag, box: [x, y, width, height], matrix: [[a, c, e], [b, d, f]],
    path: element.getAttribute("d") ?? line,
    text: tag === "text" ? element.textContent : "",
    tip: element.closest("svg [data-tip]")?.dataset.tip ?? "",
    label: element.closest("[aria-label]")?.getAttribute("aria-label") ?? "",
    fill: paint(style.fill), stroke: paint(style.stroke),
    width: parseFloat(style.strokeWidth), dashed: style.strokeDasharray !== "none",
  }
})"""
_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")


def number(text):
    """The value of `−0.5`, `14/13` or `2×10⁻⁴`, or None for other text."""
    text = re.sub(r"(?:^|(×))10(?=[⁰¹²³⁴⁵⁶⁷⁸⁹⁻])", lambda m: "e" if m[1] else "1e", text).translate(_PLAIN)
    found = re.fullmatch(r"(-?\d+(?:\.\d+)?(?:e-?\d+)?)(?:/(\d+))?", text)
    return found and float(found[1]) / float(found[2] or 1)


def numbers_in(text):
    return [value for word in re.split(r"[\s(),:]+", text) if (value := number(word)) is not None]


class Shape:
    """One painted element, in the page's pixels."""

    def __init__(self, fields):
        vars(self).update(fields)
        self.name = self.tip.partition("\n")[0]
        x, y, width, height = self.box
        self.centre = np.array([x + width / 2, y + height / 2])
        self.strokes = [np.c_[s, np.ones(len(s))] @ np.transpose(self.matrix) for s in _strokes(self.path)]
        if self.path.endswith("Z"):
            # A triangle's middle is not that of its box.
            self.centre = self.strokes[0].mean(axis=0)


def _strokes(path):
    strokes = []
    for command, rest in re.findall(r"([A-DF-Za-df-z])([^A-DF-Za-df-z]*)", path):
        values = [float(value) for value in re.findall(r"-?[\d.]+(?:e[+-]?\d+)?", rest)]
        if command == "M":
            strokes.append([values])
        elif command in "hv":
            x, y = strokes[-1][-1]
            strokes[-1].append([x + values[0], y] if command == "h" else [x, y + values[0]])
        elif command != "Z":
            assert command == "L", f"The reader has yet to learn the path command {command}."
            strokes[-1].append(values)
    return strokes


class Axis:
    """The scale, linear or logarithmic, that passes through all the ticks."""

    def __init__(self, values, pixels, title):
        self.title = title
        assert len(values) >= 3, f"The ticks {values} are too few to tell the scale."
        for self.logarithmic in (False, True)[: 1 + (min(values) > 0)]:
            self._slope, self._start = np.polyfit([self._warp(value) for value in values], pixels, 1)
            if max(abs(self.pixel(v) - p) for v, p in zip(values, pixels, strict=True)) < PIXELS:
                return
        raise AssertionError(f"No scale puts the ticks {values} at {pixels}.")

    def _warp(self, value):
        return math.log(value) if self.logarithmic else value

    def pixel(self, value):
        return self._slope * self._warp(value) + self._start

    def read(self, pixel):
        def value(at):
            warped = float((at - self._start) / self._slope)
            return math.exp(warped) if self.logarithmic else warped

        return Reading(value(pixel), *sorted((value(pixel - PIXELS), value(pixel + PIXELS))))


@dataclass(frozen=True, eq=False)
class Reading:
    """A value read off an axis. It equals whatever would be drawn in the same place."""

    value: float
    low: float
    high: float

    def __eq__(self, other):
        return self.low <= other <= self.high


class Picture:
    def __init__(self, user, root):
        self.shapes = [Shape(fields) for fields in user(root).evaluate(_PAINTED)]
        self.texts = [shape for shape in self.shapes if shape.text]

    def marks(self, pattern):
        """The closed shapes whose names match."""
        return [s for s in self.shapes if s.path.endswith("Z") and re.fullmatch(pattern, s.name)]

    def arrow(self, name):
        """From the tail to the head of the arrow of this name."""
        (((tail, head), (_, tip, _)),) = (
            shape.strokes for shape in self.shapes if shape.name == name and shape.path
        )
        assert math.dist(head, tip) < PIXELS
        return tail, head

    def mark(self, name):
        (mark,) = self.marks(re.escape(name))
        return mark


class Chart(Picture):
    """A picture with ticks along its bottom, and perhaps up its left side."""

    @property
    def x(self):
        return self._axis(0)

    @property
    def y(self):
        return self._axis(1)

    def _axis(self, k):
        # A number with a tooltip, such as the lane "0", is no tick.
        numbers = [text for text in self.texts if number(text.text) is not None and not text.name]
        lowest = max(text.centre[1] for text in numbers)
        ticks = [text for text in numbers if (abs(text.centre[1] - lowest) < 2) == (k == 0)]
        rules = [s[0, k] for shape in self.shapes for s in shape.strokes if _is_rule(s, k) and not shape.name]
        pixels = []
        for tick in ticks:
            nearest = min(rules, key=lambda rule: abs(rule - tick.centre[k]))
            assert abs(nearest - tick.centre[k]) < 3, f"The tick {tick.text} is beside no line."
            pixels.append(nearest)
        words = [text for text in self.texts if number(text.text) is None]
        title = max(words, key=lambda t: t.centre[1]) if k == 0 else min(words, key=lambda t: t.centre[0])
        return Axis([number(tick.text) for tick in ticks], pixels, title.text)

    def place(self, mark):
        return self.x.read(mark.centre[0]), self.y.read(mark.centre[1])

    def row(self, mark):
        """The words at the left of a mark that is in a lane or a row."""
        level = [text for text in self.texts if abs(text.centre[1] - mark.centre[1]) < 4]
        return min(level, key=lambda text: text.centre[0]).text

    def bars(self, mark):
        """The ends of the mark's bars, across and then upright, or None where there is none."""
        return tuple(self._bar(mark, k) for k in (0, 1))

    def _bar(self, mark, k):
        for shape, stroke in self._lines(mark):
            low, high = sorted(stroke[:, k])[:: len(stroke) - 1]
            level = _is_rule(stroke, 1 - k) and abs(stroke[0, 1 - k] - mark.centre[1 - k]) < PIXELS
            if level and low < mark.centre[k] < high:
                ends = sorted(map(self._axis(k).read, (low, high)), key=lambda end: end.value)
                return Bar(*ends, shape.dashed)
        return None

    def joins(self, marks):
        """Whether one line runs through exactly these marks, in this order."""
        centres = np.array([mark.centre for mark in marks])
        lines = (stroke for _, stroke in self._lines(marks[0]) if stroke.shape == centres.shape)
        return any(abs(stroke - centres).max() < PIXELS for stroke in lines)

    def open_lines(self):
        """Every stroke that is no marker, as its points in pixels."""
        return [stroke for shape in self.shapes if not shape.path.endswith("Z") for stroke in shape.strokes]

    def _lines(self, mark):
        shapes = (s for s in self.shapes if s.stroke == mark.stroke and not s.path.endswith("Z"))
        return [(shape, stroke) for shape in shapes for stroke in shape.strokes if len(stroke) > 1]


@dataclass(frozen=True)
class Bar:
    low: Reading
    high: Reading
    dashed: bool


def _is_rule(stroke, k):
    """Whether the stroke is one straight line along which coordinate `k` stays the same."""
    return len(stroke) == 2 and abs(stroke[0, k] - stroke[1, k]) < 0.01


def is_filled(mark):
    return mark.fill == mark.stroke


class Graph(Picture):
    """A simple graph with short names. An edge is its two names in order, such as `"12"`."""

    def __init__(self, user):
        super().__init__(user, GRAPH)
        bodies = (s for s in self.shapes if s.label.startswith("Class ") and not s.text)
        self.classes = {shape.label.removeprefix("Class "): shape.centre for shape in bodies}
        lines = (s for s in self.shapes if s.stroke and len(s.strokes) == 1 and len(s.strokes[0]) == 2)
        # The first line between two classes is the edge; a later one is its highlight.
        self.edges = {}
        for line in lines:
            self.edges.setdefault("".join(sorted(map(self._class_at, line.strokes[0]))), line)

    def _class_at(self, point):
        return min(self.classes, key=lambda name: math.dist(self.classes[name], point))

    def labels(self):
        """The text that lies on each edge, or alongside one that is too short to carry it."""
        found, alongside = {}, {}
        for text in self.texts:
            if text.label.startswith("Class "):
                continue
            edge = min(self.edges, key=lambda e: _distance(text.centre, *self.edges[e].strokes[0]))
            away = _distance(text.centre, *self.edges[edge].strokes[0])
            if away < 3:
                assert edge not in found, f"Edge {edge} has two labels."
                found[edge] = text.text
            elif away < text.box[2] / 2 + text.box[3] and not text.text.startswith("λ = "):
                alongside[edge] = text.text
        return alongside | found

    def rates(self):
        return {edge: number(text) for edge, text in self.labels().items()}

    def arrival_rates(self):
        notes = (text for text in self.texts if text.text.startswith("λ = "))
        return {self._class_at(note.centre): number(note.text.removeprefix("λ = ")) for note in notes}


def _distance(point, start, end):
    along = np.clip((point - start) @ (end - start) / ((end - start) @ (end - start)), 0, 1)
    return math.dist(point, start + along * (end - start))


def evaluate(formula, alphas):
    """A formula on the graph, such as `1 + α₁ − 2α₂`, at the coordinates read off the polytope."""
    terms = re.findall(r"([+−]?) ?([\d./]*)(α[₀-₉]+)?", formula)
    return sum(
        (-1 if sign == "−" else 1) * (number(size) if size else 1) * (alphas[axis] if axis else 1)
        for sign, size, axis in terms
        if size or axis
    )
