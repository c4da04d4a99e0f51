"""Measures the boxes of a picture's labels, as the browser drew them."""

from itertools import combinations
from typing import NamedTuple

# Boxes are rounded outward to whole pixels, so neighbours that only touch can share one.
TOUCHING = 1

_MEASURE = """(svg, selector) => {
  const frame = svg.getBoundingClientRect()
  const checks = { opacityProperty: true, visibilityProperty: true }
  const shown = (label) => label.textContent.trim() && label.checkVisibility(checks)
  const boxes = [...svg.querySelectorAll(selector)].filter(shown).map((label) => {
    const { x, y, width, height } = label.getBBox()
    const onScreen = (corner) => new DOMPoint(...corner).matrixTransform(label.getScreenCTM())
    const [a, b] = [[x, y], [x + width, y + height]].map(onScreen)
    const [xs, ys] = [[a.x - frame.x, b.x - frame.x], [a.y - frame.y, b.y - frame.y]]
    return [label.textContent, Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)]
  })
  return [frame.width, frame.height, boxes]
}"""


class Label(NamedTuple):
    text: str
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other):
        across = min(self.right, other.right) - max(self.left, other.left)
        down = min(self.bottom, other.bottom) - max(self.top, other.top)
        return min(across, down) > TOUCHING


def measure(picture, selector="text"):
    """The width, height and visible labels of `picture`, the locator of an SVG."""
    width, height, boxes = picture.evaluate(_MEASURE, selector)
    return width, height, [Label(*box) for box in boxes]


def label_faults(picture, selector="text"):
    """A sentence for each pair of labels that overlap, and for each label that the picture's edge cuts."""
    width, height, labels = measure(picture, selector)
    faults = [f"{a.text!r} overlaps {b.text!r}" for a, b in combinations(labels, 2) if a.overlaps(b)]
    return faults + [
        f"{label.text!r} is cut off"
        for label in labels
        if min(label.left, label.top, width - label.right, height - label.bottom) < -TOUCHING
    ]
