"""When a page is answered, and when it asks again."""

import time
from math import inf
from weakref import WeakSet

# Theory that ends within this many seconds goes out with its edit, so small problems never flicker.
FOR_THEORY = 0.08
# A drag is over once its slider has been still for this many seconds.
REST = 0.25
# Seconds that an answer waits for the curves: for one point, and for all whose policy needs no fitting.
# The wait for all is longer in a drag, where no poll comes between two steps to bring the late ones.
FOR_ANY_POINT, FOR_ALL_POINTS, FOR_ALL_IN_DRAG = 0.15, 0.015, 0.07
# Seconds for which background work leaves the cores to a slider's message, on its way in or out.
IN_TRANSIT = 0.03
# Milliseconds until the page asks again: just after an edit, then ever later, up to the steady pace.
AT_ONCE = 1
EAGER_POLL = 40
STEADY_POLL = 200
# With many visitors each polls less often, to leave the server time for their edits.
POLL_PER_VISITOR = 50

_STREAMING: "WeakSet[Pace]" = WeakSet()


class Pace:
    """A slider's first step gets its theory alone, and its points in a second turn that follows at once.

    The next steps get both in one turn. Otherwise each would cancel its runs before they had a point
    to show, or the curves would flicker between old and new.
    """

    def __init__(self) -> None:
        self._acted = self._slid = -inf
        self.owes_points = False
        self.waits_for_points = False

    @property
    def sliding(self) -> bool:
        return time.monotonic() - self._slid < REST

    def begin(self, acted: bool, slid: bool) -> None:
        self.waits_for_points = self.sliding if slid else self.owes_points and not acted
        self.owes_points = slid and not self.sliding
        if acted:
            self._acted = time.monotonic()
            self._slid = self._acted if slid else -inf

    def next_poll(self, busy: bool) -> int:
        """In milliseconds, or 0 for never."""
        if not busy:
            _STREAMING.discard(self)
            return 0
        _STREAMING.add(self)
        if self.owes_points:
            return AT_ONCE
        steady = max(STEADY_POLL, POLL_PER_VISITOR * len(_STREAMING))
        return round(min(max(EAGER_POLL, 1000 * (time.monotonic() - self._acted)), steady))

    def stop(self) -> None:
        _STREAMING.discard(self)
