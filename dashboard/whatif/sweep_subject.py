"""The number that a sweep varies."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from engine.analysis import ScanPoint, scan
from engine.errors import InputError
from engine.problem import Problem

_OF_ALL = {
    "patience": "patience of all classes",
    "spread": "spread of all patience",
    "strength": "strength of the profiles",
}


@dataclass(frozen=True)
class Subject:
    """`kind` is rate, reward, patience or penalty. With no `index`, it is one of `_OF_ALL`.

    A strength of 0 flattens every profile, and 1 leaves it as drawn.
    """

    kind: str
    index: int | None

    @classmethod
    def read(cls, key: str, problem: Problem) -> "Subject":
        """From the setting `scan`, which a file may have filled with anything."""
        name, _, digits = key.partition(":")
        if digits == "all" and {
            "patience": True,
            "spread": problem.patience,
            "strength": problem.profiles,
        }.get(name):
            return cls(name, None)
        kind = name if name in ("reward", "patience", "penalty") else "rate"
        count = problem.m if kind == "reward" else problem.n
        return cls(kind, int(digits) if digits.isdecimal() and int(digits) < count else 0)

    @property
    def key(self) -> str:
        return f"{self.kind}:all" if self.index is None else f"{self.kind}:{self.index}"

    @property
    def is_positive(self) -> bool:
        return self.kind in ("rate", "patience")

    def name(self, problem: Problem) -> str:
        unit = problem.unit_of({"patience": "time", "penalty": "reward"}.get(self.kind, self.kind))
        if self.index is None:
            return _OF_ALL[self.kind] + unit
        if self.kind == "reward":
            return f"reward of {problem.edge_name(self.index)}{unit}"
        return f"{self.kind} of class {problem.names[self.index]}{unit}"

    def value(self, problem: Problem) -> Fraction | None:
        """None for a patience that is for ever, or that differs between the classes."""
        if self.kind == "strength":
            return Fraction(1)
        values = self._vector(problem)
        if self.kind == "spread":
            values = tuple(values[i] for i in problem.impatient)
        if self.index is None:
            return values[0] if len(set(values)) == 1 else None
        return values[self.index]

    def points(self, problem: Problem, values: list[Fraction]) -> Iterator[ScanPoint]:
        if self.index is not None and self.kind in ("rate", "reward"):
            yield from scan(problem, "rate" if self.kind == "rate" else "reward", self.index, values)
            return
        if self.kind in ("spread", "strength"):
            for value in values:
                varied = (
                    problem.with_patience(problem.patience, spreads=value)
                    if self.kind == "spread"
                    else _with_strength(problem, value)
                )
                yield replace(
                    next(iter(scan(varied, "rate", 0, varied.rates[:1]))), value=value, problem=varied
                )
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
            "spread": problem.spreads or (Fraction(1),) * problem.n,
            "penalty": problem.penalties or (Fraction(0),) * problem.n,
        }
        return vectors[self.kind]


def _with_strength(problem: Problem, strength: Fraction) -> Problem:
    profiles = []
    for profile in problem.profiles:
        mean = sum(profile, Fraction(0)) / max(len(profile), 1)
        profiles.append([mean + strength * (value - mean) for value in profile])
    if any(value < 0 for profile in profiles for value in profile):
        raise InputError(f"At a strength of {float(strength):g}, a rate would fall below 0. Sweep less far.")
    return problem.with_profiles(profiles)
