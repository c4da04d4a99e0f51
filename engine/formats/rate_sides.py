"""Rows of rates that serve several sides of a market, as `O-` serves `Donor O-` and `Patient O-`."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from engine.errors import InputError, quoted
from engine.formats.choices import Reading, how_to_assign
from engine.formats.draft import loose
from engine.formats.frame.parts import Frame
from engine.formats.readings.common import MARGINS, columns_of
from engine.formats.vocabulary import heading, means, measure
from engine.problem import Problem

EVERY_SIDE = "all"


class Sides:
    """`names` is empty unless the rows' labels are parts of the classes' names."""

    def __init__(self, frame: Frame, roles: list[str], problem: Problem) -> None:
        labels = set(map(loose, frame.column(roles.index("class"))))
        self._classes: dict[str, dict[str, str]] = defaultdict(dict)  # By side, then by label.
        for name in problem.names if labels.isdisjoint(map(loose, problem.names)) else ():
            for side, label in _halves(name):
                if loose(label) in labels:
                    self._classes[side].setdefault(loose(label), name)
                    break
        self.names = tuple(self._classes) if len(self._classes) > 1 else ()
        self._of: dict[int, str] = {}
        for what in MARGINS:
            self._assign(frame, what, columns_of(roles, what))

    def classes(self, label: str, column: int) -> list[str]:
        if not self.names:
            return [label]
        found = {side: name for side in self.names if (name := self._classes[side].get(loose(label)))}
        if not found:
            raise InputError(f"No class is named {quoted(label)}, or {quoted(f'{self.names[0]} {label}')}.")
        return [name for side, name in found.items() if self._of[column] in (side, EVERY_SIDE)]

    def shown_in(self, reading: Reading) -> Reading:
        columns = (column._replace(side=self._of.get(j, "")) for j, column in enumerate(reading.columns))
        return replace(reading, columns=tuple(columns), sides=self.names and (*self.names, EVERY_SIDE))

    def _assign(self, frame: Frame, what: str, columns: list[int]) -> None:
        """A column's side is the one chosen, or else in its header, or else the next that is left."""
        spellings = {loose(side): side for side in (*self.names, EVERY_SIDE) if self.names}
        for j in columns:
            if (pick := frame.picks.get(j)) and pick.side:
                if loose(pick.side) not in spellings:
                    known = (
                        f"They are {', '.join(map(quoted, self.names))}" if self.names else "There are none"
                    )
                    raise InputError(f"{quoted(pick.side)} is no side that the rows stand for. {known}.")
                self._of[j] = spellings[loose(pick.side)]
            elif side := self._named(frame.heading(j), None):
                self._of[j] = side
        guessed = [j for j in columns if j not in self._of and self.names]
        self._of |= {j: side for j in guessed if (side := self._named(frame.heading(j), 3))}
        left = [side for side in self.names if side not in map(self._of.get, columns)]
        # Markets are written with their supply first.
        for j in sorted(guessed, key=lambda j: not means(frame.heading(j), "stock")):
            self._of.setdefault(j, left.pop(0) if j not in self._of and columns[1:] and left else EVERY_SIDE)
        if guessed:
            said = ", and ".join(f"{frame.title(j)} for the {what} of {self._whose(j)}" for j in guessed)
            advice = how_to_assign(frame.heading(guessed[0]), guessed[0], f"{what} for SIDE")
            frame.note(f"Took {said}. If that is wrong, choose the side {advice}.", doubtful=True)

    def _whose(self, column: int) -> str:
        return "every side" if self._of[column] == EVERY_SIDE else f"the side {quoted(self._of[column])}"

    def _named(self, text: str, letters: int | None) -> str | None:
        """The one side whose first `letters` start a word of the header."""
        words = [each for each in heading(text).words if measure(each) != "patience"]
        found = [side for side in self.names if any(w.startswith(loose(side)[:letters]) for w in words)]
        return found[0] if len(found) == 1 else None


def _halves(name: str) -> Iterator[tuple[str, str]]:
    """The ways to read a name as a side and a label."""
    words = name.split()
    if name.endswith((" (row)", " (column)")):
        yield words[-1].strip("()"), " ".join(words[:-1])
    yield from ((" ".join(words[:k]), " ".join(words[k:])) for k in range(1, len(words)))
