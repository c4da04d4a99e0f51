"""A file that is held while its user checks how it was read. It has changed nothing yet."""

from dataclasses import dataclass, field, replace
from itertools import count

from engine.errors import InputError
from engine.formats import Imported, RatesOnly, apply_rates
from engine.formats.choices import KINDS, Choices, Reading, Unreadable
from engine.formats.reading import read_with
from engine.scenario import Scenario

RATES = "rates"  # Not a graph, but numbers for the current one.
_NUMBERS = count(1)


@dataclass(frozen=True, eq=False)
class Preview:
    """`imported` is the file as read with `choices`. If it is None, `refusal` says why."""

    content: bytes
    name: str
    editing: bool  # It comes from the Text tab, where known classes stay where they are.
    number: int = field(default_factory=lambda: next(_NUMBERS))
    choices: Choices = field(default_factory=Choices)
    imported: Imported | None = None
    refusal: str | None = None
    reading: Reading | None = None
    is_rates: bool = False
    # As first read, so that the choices keep their order while they are tried.
    fitting: tuple[str, ...] = ()

    @property
    def kinds(self) -> tuple[str, ...]:
        """The readings on offer, those that fit first."""
        return tuple(dict.fromkeys((*self.fitting, *KINDS, *[RATES] * self.is_rates)))

    def read(self, choices: Choices, current: Scenario) -> "Preview":
        """The same file with other `choices`. A table of rates is tried on the `current` scenario."""
        new = replace(self, choices=choices, imported=None, refusal=None, is_rates=False)
        try:
            try:
                imported = read_with(self.content, choices)
                new = replace(new, imported=imported, reading=imported.reading)
            except RatesOnly:
                new = replace(new, is_rates=True, reading=self._as_edges(choices.sheet))
                new = replace(new, imported=apply_rates(current, self.content))
        except InputError as error:
            reading = error.reading if isinstance(error, Unreadable) else new.reading
            new = replace(new, refusal=str(error), reading=reading)
        if new.reading and (not self.reading or choices.sheet != self.choices.sheet):
            new = replace(new, fitting=(RATES,) if new.is_rates else (new.reading.kind, *new.reading.others))
        return new

    def _as_edges(self, sheet: str | None) -> Reading | None:
        """The cells of a table of rates, which may be a graph after all."""
        try:
            return read_with(self.content, Choices("edges", sheet=sheet)).reading
        except InputError as error:
            return error.reading if isinstance(error, Unreadable) else None
