"""The headings of the Examples menu."""

from dashboard.parts.shell import ExampleGroup
from engine.catalogue import EXAMPLES

# Each heading takes the examples whose names start with one of its words, unless another has a longer match.
_GROUPS = {
    "Applied examples": ("ride-hailing", "kidney", "matchmaking", "blood-bank", "assemble-to-order"),
    "First graphs": ("triangle", "paw", "pentagon", "puppet"),
    "Diamonds": ("diamond",),
    "Codominoes": ("codomino",),
    "More polytopes": ("pyramid", "fish", "kayak", "triamond", "k4", "k5", "two-components"),
    "Discards and hyperedges": ("abandonment", "ns19", "repeated-class"),
    "Large": ("random-100",),
    "Not stabilizable": ("triangle-", "single-edge", "square", "star", "isolated-class"),
}
_OTHERS = "Others"


def example_groups() -> list[ExampleGroup]:
    groups: list[ExampleGroup] = [
        {
            "heading": heading,
            "entries": [{"name": e.name, "title": e.title} for e in EXAMPLES if _heading(e.name) == heading],
        }
        for heading in (*_GROUPS, _OTHERS)
    ]
    return [group for group in groups if group["entries"]]


def _heading(name: str) -> str:
    matches = [
        (len(start), heading)
        for heading, starts in _GROUPS.items()
        for start in starts
        if name.startswith(start)
    ]
    return max(matches, default=(0, _OTHERS))[1]
