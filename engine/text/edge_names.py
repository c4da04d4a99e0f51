"""An edge's name for people. `assets/js/core/names.js` writes the same on the page."""

import re
from collections.abc import Sequence

_BLURS_A_DASH = re.compile(r"[\s\-‐-―−∅]")
_BLURS_A_PLUS = re.compile(r"(^|\s)\+(\s|$)|\(discard\)$")


def edge_name(names: Sequence[str]) -> str:
    """Short names are joined by a dash, and those with dashes or spaces of their own by a plus.

    >>> edge_name(["1", "2"]), edge_name(["4"]), edge_name(["O-A", "A-O"]), edge_name(["O-A"])
    ('1–2', '4–∅', 'O-A + A-O', 'O-A (discard)')
    """
    if not any(map(_BLURS_A_DASH.search, names)):
        return "–".join(names if len(names) > 1 else [*names, "∅"])
    joined = " + ".join(f"“{name}”" if _BLURS_A_PLUS.search(name) else name for name in names)
    return joined if len(names) > 1 else f"{joined} (discard)"
