"""The number that a sweep varies."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from engine.analysis import ScanPoint, scan
from engine.problem import Problem

_ALL_PATIENCE = "patience:all"


@dataclass(frozen=True)
class Subject:
    """`kind` is rate, reward, patience or penalty. With no `index`, it is the patience of every class."""

    kind: str
    index: int | None

    @classmethod
    def read(cls, key: str, problem: Problem) -> "Subject":
        """From the setting `scan`, which a file may have filled with anything."""
        if key == _ALL_PATIENCE:
            return cls("patience", None)
        name, _, digits = key.partition(":")
        kind = name if name in ("reward", "patience", "penalty") else "rate"
        count = problem.m if kind == "reward" else problem.n
        return cls(kind, int(digits) if digits.isdecimal() and int(digits) < count else 0)

    @property
    def key(self) -> str:
        return _ALL_PATIENCE if self.index is None else f"{self.kind}:{self.index}"

    @property
    def is_positive(self) -> bool:
        return self.kind in ("rate", "patience")

    def name(self, problem: Problem) -> str:
        if self.index is None:
            return "patience of all classes"
        if self.kind == "reward":
            return f"reward of {problem.edge_name(self.index)}"
        return f"{self.kind} of class {problem.names[self.index]}"

    def value(self, problem: Problem) -> Fraction | None:
        """None for a patience that is for ever, or that differs between the classes."""
        values = self._vector(problem)
        if self.index is None:
            return values[0] if len(set(values)) == 1 else None
        return values[self.index]

    def points(self, problem: Problem, values: list[Fraction]) -> Iterator[ScanPoint]:
        if self.index is not None and self.kind in ("rate", "reward"):
            yield from scan(problem, "rate" if self.kind == "rate" else "reward", self.index, values)
            return
        point = None
        for value in values:
            changed = [
                value if self.index in (None, i) else old for i, old in enumerate(self._vector(problem))
            ]
            if self.kind == "patience":
                varied = problem.with_patience(changed)
            else:
                varied = problem.with_patience(problem.patience, changed)
            # The theory depends on which classes give up, not on their patience.
            if point is None or self.kind == "penalty":
                (point,) = scan(varied, "rate", 0, varied.rates[:1])
            yield replace(point, value=value, problem=varied)

    def _vector(self, problem: Problem) -> tuple[Fraction | None, ...]:
        vectors: dict[str, tuple[Fraction | None, ...]] = {
            "rate": problem.rates,
            "reward": problem.rewards,
            "patience": problem.patience or (None,) * problem.n,
            "penalty": problem.penalties or (Fraction(0),) * problem.n,
        }
        return vectors[self.kind]
