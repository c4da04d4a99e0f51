"""A file that is held while its user checks how it was read. It has changed nothing yet."""

from dataclasses import dataclass, field, replace
from itertools import count

from engine.errors import InputError
from engine.formats import Imported, RatesOnly
from engine.formats.choices import KINDS, RATES, Choices, Pick, Reading, Unreadable
from engine.formats.reading import apply_rates_with, read_with
from engine.inputs.checks import check_index
from engine.scenario import Scenario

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
    readings: tuple[Reading, ...] = ()
    is_rates: bool = False
    # As first read, so that the choices keep their order while they are tried.
    fitting: tuple[str, ...] = ()

    @property
    def reading(self) -> Reading | None:
        return self.readings[0] if self.readings else None

    @property
    def kinds(self) -> tuple[str, ...]:
        """The readings on offer, those that fit first."""
        return tuple(dict.fromkeys((*self.fitting, *KINDS, RATES)))

    def read(self, choices: Choices, current: Scenario) -> "Preview":
        """The same file with other `choices`. A table of rates is tried on the `current` scenario."""
        new = replace(self, choices=choices, imported=None, refusal=None, is_rates=False)
        try:
            try:
                imported = read_with(self.content, choices)
            except RatesOnly:
                new = replace(new, is_rates=True)
                imported = apply_rates_with(current, self.content, choices)
            new = replace(new, imported=imported, readings=imported.readings)
        except InputError as error:
            readings = error.readings if isinstance(error, Unreadable) else new.readings
            new = replace(new, refusal=str(error), readings=readings)
        if new.reading and (not self.reading or choices.sheet != self.choices.sheet):
            new = replace(new, fitting=(new.reading.kind, *new.reading.others))
        return new

    def with_pick(self, table: int, column: int, role: str, unit: str | None, side: str | None) -> Choices:
        """The choices once a column of one of the `readings` is changed. The others stay as shown."""
        check_index(table, len(self.readings), "table")
        reading, choices = self.readings[table], self.choices
        check_index(column, len(reading.columns), "column")
        sheet = reading.sheet if table else None
        if not table:
            choices = replace(choices, kind=reading.kind, header=reading.header, roles=reading.roles)
        others = [pick for pick in choices.picks if (pick.column, pick.sheet) != (column + 1, sheet)]
        return replace(choices, picks=(*others, Pick(column + 1, role, unit, side, sheet)))
