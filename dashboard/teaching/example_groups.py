"""The headings of the Examples menu."""

from dashboard.parts.shell import ExampleGroup
from engine.catalogue import EXAMPLES

FIRST_EXAMPLE = "language-exchange"

# Each heading takes the examples whose names start with one of its words, unless another has a longer match.
# The menu opens on the first alone, in the order written here.
_GROUPS = {
    "Start here": (FIRST_EXAMPLE, "ride-hailing", "blood-bank", "kidney-small", "diamond-injective"),
    "More applied examples": ("kidney", "matchmaking", "assemble-to-order"),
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
    lead = next(iter(_GROUPS.values()))
    listed = sorted(EXAMPLES, key=lambda e: lead.index(e.name) if e.name in lead else len(lead))
    groups: list[ExampleGroup] = [
        {
            "heading": heading,
            "entries": [{"name": e.name, "title": e.title} for e in listed if _heading(e.name) == heading],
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
