"""Reads a file's quantities, and remembers what should be said of their units."""

from dataclasses import dataclass, field
from fractions import Fraction

from engine.errors import quoted
from engine.formats.cell_numbers import measured
from engine.inputs.numbers import exact
from engine.inputs.quantities import Kind, Reader, Units


@dataclass
class Gauge(Units):
    notes: list[str] = field(default_factory=list)
    _bare: dict[str, str] = field(default_factory=dict)  # The first rate, and the first time, with no unit.
    _converted: dict[str, str] = field(default_factory=dict)

    def read(self, value: object, kind: Kind, what: str = "The number", number: Reader = exact) -> Fraction:
        time, reward = self.time, self.reward
        amount = super().read(value, kind, what, number)
        if self.time != time:
            self.notes.append(f"Took the {self.time} as the unit of all times, from {quoted(value)}.")
        if self.reward != reward:
            self.notes.append(f"Took {self.reward} as the unit of all rewards, from {quoted(value)}.")
        if kind in ("rate", "time"):
            if not (given := measured(str(value))):
                self._bare.setdefault(kind, what)
            elif given.unit != self.time:
                self._converted.setdefault(kind, str(value))
        return amount

    @property
    def conversions(self) -> list[str]:
        return [
            f"Converted {kind}s such as {quoted(value)}, so that all are {self.phrase(kind)}."
            for kind, value in self._converted.items()
        ]

    @property
    def doubts(self) -> list[str]:
        return [
            f"{what} has no unit, so it and any like it were taken to be {self.phrase(kind)}."
            for kind, what in self._bare.items()
            if self.time
        ]

    def phrase(self, kind: str) -> str:
        return f"per {self.time}" if kind == "rate" else f"in {self.time}s"
