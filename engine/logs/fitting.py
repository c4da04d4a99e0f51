"""A model of a log: each class's rate, profile and patience, and what the data can't tell."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import special

from engine.errors import InputError, quoted
from engine.formats.arguments import ProblemLike, as_scenario
from engine.inputs.units import SECONDS
from engine.logs.arrivals import FEW_ITEMS, HOUR, HOURS_A_DAY, ArrivalsFit, fit_arrivals
from engine.logs.log import as_log
from engine.logs.patience import PatienceFit, Survival, fit_patience
from engine.logs.times import date_text
from engine.problem import Problem
from engine.scenario import Scenario, confirm_rates
from engine.text.display import Card, Shown, Table
from engine.text.units import time_text
from engine.work.cancel import checkpoint

if TYPE_CHECKING:
    import pandas as pd

USUAL_UNIT = "hour"


@dataclass(frozen=True)
class ClassFit:
    """One class's figures, in the fit's unit. None is not known.

    Attributes:
        count, rate, rate_ci: Its items, and how many arrive in a unit of time. Intervals are at 95%.
        profile: Multiples of the rate through the fit's `period`; None if no rhythm shows.
        dispersion: The variance of its counts about that fit, over their mean. It is 1 for Poisson arrivals.
        patience, patience_ci, patience_spread: The mean and the spread of its patience.
        patience_at_least: Where too few gave up to tell, what the mean is above, if patience is exponential.
        doubts: What the data can't tell, or where they don't follow the model.
        seen_by_hour, survival: The data to draw the profile and the patience on.
    """

    name: str
    count: int
    rate: float
    rate_ci: tuple[float, float]
    profile: tuple[float, ...] | None
    dispersion: float | None
    patience: float | None
    patience_ci: tuple[float, float] | None
    patience_spread: float | None
    patience_at_least: float | None
    doubts: tuple[str, ...]
    seen_by_hour: tuple[float, ...] = field(repr=False, compare=False)
    survival: Survival | None = field(repr=False, compare=False)


@dataclass(frozen=True, repr=False)
class Fit(Shown):
    """What a log says of its market. It holds no row of the log.

    Attributes:
        by_class: A `ClassFit` for each class, commonest first.
        unit, period: The time unit of the figures, and the period of the profiles, if there are any.
        origin: A sentence on where the figures come from.
        notes, warnings: How the log was read; and those of the notes that could change the answer.
    """

    by_class: tuple[ClassFit, ...]
    unit: str
    period: float | None
    origin: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def to_scenario(self, graph: "ProblemLike | None" = None) -> Scenario:
        """A `graph` with the fitted figures, or else the classes alone. What the log can't tell is kept."""
        return self.applied_to(graph)[0]

    def applied_to(self, graph: "ProblemLike | None") -> tuple[Scenario, list[str]]:
        """The same, with notes on the classes that only one of the two has."""
        alone = Problem.build(dict.fromkeys((each.name for each in self.by_class), 1), [])
        scenario = Scenario(alone) if graph is None else as_scenario(graph)
        problem = scenario.problem
        unit = problem.time_unit or self.unit
        scale = float(SECONDS[self.unit] / SECONDS[unit])
        places, notes = paired_names(problem.names, [each.name for each in self.by_class])
        fits = {i: each for i, each in zip(places, self.by_class, strict=True) if i >= 0}
        notes += [f"The graph named no time unit, so its own times are taken as {unit}s."] * bool(
            problem.patience and not problem.time_unit
        )
        period = (
            problem.period
            if self.period is None
            else round(self.period * float(SECONDS[self.unit]) / HOUR) * Fraction(HOUR, SECONDS[unit])
        )
        rates, blank = list[Any](problem.rates), [None] * problem.n
        patience, spreads = list[Any](problem.patience or blank), list[Any](problem.spreads or blank)
        profiles = list[Any](problem.profiles if problem.profiles and period == problem.period else blank)
        for i, each in fits.items():
            rates[i], profiles[i] = f"{each.rate / scale:.4g}", each.profile
            if each.patience is not None:
                patience[i], spreads[i] = f"{each.patience * scale:.4g}", f"{each.patience_spread:.3g}"
        if dropped := [problem.names[i] for i, old in enumerate(problem.profiles) if old and not profiles[i]]:
            notes.append(f"The earlier profile of {_listed(dropped)} is dropped.")
        changes: dict[str, Any] = {
            "rates": rates,
            "patience": patience,
            "spreads": spreads,
            "profiles": profiles,
        }
        fitted = replace(problem, **changes, period=period, time_unit=unit)
        said = "\n".join(
            [*(line for line in scenario.notes.splitlines() if not line.startswith(_FITTED)), self.origin]
        )
        scenario = confirm_rates(scenario, (problem.names[i] for i in fits))
        return replace(scenario, problem=fitted, notes=said), notes

    def shares_classes_with(self, problem: Problem) -> bool:
        """Whether the `problem` has any of the log's classes."""
        return not {*map(str.casefold, problem.names)}.isdisjoint(c.name.casefold() for c in self.by_class)

    def to_frame(self) -> "pd.DataFrame":
        """A data frame with a row for each class."""
        return self._table().frame()

    def _table(self) -> Table:
        header = ("name", "count", "rate", "patience", "patience_spread", "dispersion")
        return Table(
            header, len(self.by_class), lambda k: [getattr(self.by_class[k], name) for name in header]
        )

    def _facts(self) -> dict[str, Any]:
        return {"classes": len(self.by_class), "unit": self.unit, "period": self.period}

    def _card(self) -> Card:
        return Card(self.origin, self._facts() | {"warnings": self.warnings}, [self._table()])


_FITTED = "Fitted from "


def fit(log: Any, **columns: Any) -> Fit:
    """Each class's rate, profile and patience, from a log with a row for each item.

    Args:
        log: The path of a CSV file or a workbook, a data frame, or "synthetic" for the one that is shipped.
        **columns: How to read it. Whatever is left out is guessed, with a note. `time` (a column, or a date's
            and a time's), `class_`, `left` or `wait`, and `outcome` name columns, and `gave_up` the outcomes
            that mean so. `unit` is that of the results, by default "hour". The others are `wait_unit`,
            `day_first`, `zone`, `where` and `sheet`.

    Returns:
        A `Fit`, with `by_class`, `notes`, `warnings` and `to_scenario(graph)`.

    >>> [(each.name, round(each.rate)) for each in fit("synthetic").by_class][:1]
    [('North riders', 10)]
    """
    log = as_log(log, columns)
    unit, lead = log.columns.unit or USUAL_UNIT, log.wall[0] - log.times[0]
    window = log.start + lead, max(log.end + log.wall[-1] - log.times[-1], log.start + lead + 1e-6)
    arrivals, patience = list[ArrivalsFit](), list[PatienceFit | None]()
    for rows in log.rows_by_class():
        checkpoint()
        arrivals.append(fit_arrivals(log.wall[rows], *window, log.has_dates))
        known = rows[np.isfinite(log.waits[rows])]
        if np.isfinite(own := log.patiences[rows]).sum() > len(rows) / 2:
            patience.append(
                fit_patience(own[np.isfinite(own)] / _seconds(unit), np.ones(np.isfinite(own).sum(), bool))
            )
        elif (
            log.gave_up is None
            or (log.gave_up[rows].any() and not log.gave_up[known].any())
            or not len(known)
        ):
            patience.append(None)
        else:
            patience.append(fit_patience(log.waits[known] / _seconds(unit), log.gave_up[known]))
    hours = max((each.hours for each in arrivals if each.profile), default=None)
    span, counts = (log.end - log.start) / _seconds(unit), np.bincount(log.classes).tolist()
    by_class = tuple(
        _class_fit(*parts, span, hours, unit)
        for parts in zip(log.names, counts, arrivals, patience, strict=True)
    )
    when = (
        f"from {date_text(window[0])} to {date_text(window[1])}"
        if log.has_dates
        else f"over {time_text(span, unit)}"
    )
    origin = (
        f"{_FITTED}{len(log.times):,} items of {quoted(log.source, 80) if log.source else 'a log'}, {when}."
    )
    notes = [*log.notes]
    if log.has_dates and log.end - log.start < 1.9 * HOURS_A_DAY * HOUR:
        notes.append("The log covers under two days, too few to tell a daily profile.")
    return Fit(by_class, unit, hours and hours * HOUR / _seconds(unit), origin, tuple(notes), log.warnings)


def paired_names(names: tuple[str, ...], logged: list[str] | tuple[str, ...]) -> tuple[list[int], list[str]]:
    """The place among `names` of each `logged` class, or −1; and notes on those that only one side has."""
    exact, folded = ({key(name): i for i, name in enumerate(names)} for key in (str, str.casefold))
    places = [exact.get(name, folded.get(name.casefold(), -1)) for name in logged]
    if max(places) < 0:
        raise InputError(
            f"The log has {_listed(logged)}, and the graph none of them: it has {_listed(names)}."
        )
    unknown = [name for name, i in zip(logged, places, strict=True) if i < 0]
    absent = [name for i, name in enumerate(names) if i not in places]
    notes = [f"The graph has no class {_listed(unknown)}, so those items are left out."] * bool(unknown)
    return places, notes + [f"The log has no item of {_listed(absent)}."] * bool(absent)


def _listed(names: list[str] | tuple[str, ...]) -> str:
    return (
        ", ".join(map(quoted, names[:5])) + f" and {len(names) - 5:,} more" * (len(names) > 5) or "no class"
    )


def _seconds(unit: str) -> float:
    return float(SECONDS[unit])


def _class_fit(
    name: str,
    count: int,
    arrivals: ArrivalsFit,
    patience: PatienceFit | None,
    span: float,
    hours: int | None,
    unit: str,
) -> ClassFit:
    # Poisson's exact interval, for a count that is as much smaller as its variance is larger.
    bursts = max(arrivals.dispersion or 1, 1)
    low, high = special.gammaincinv([count / bursts, count / bursts + 1], [0.025, 0.975]) * bursts / span
    doubts = [f"Only {count} item{'s' * (count > 1)}, so its rate is rough."] * (count < FEW_ITEMS)
    if arrivals.is_bursty:
        doubts.append(
            f"Its arrivals are burstier than the model's: counts vary {arrivals.dispersion:.2g} times "
            "as much as Poisson ones. The model will understate waits and losses; a replay keeps the bursts."
        )
    repeats = (hours or arrivals.hours) // arrivals.hours if arrivals.profile else 1
    found = patience or PatienceFit(0, 0, 0)
    return ClassFit(
        *(
            name,
            count,
            count / span,
            (float(low), float(high)),
            arrivals.profile * repeats or None,
            arrivals.dispersion,
        ),
        *(
            found.mean,
            found.mean_ci,
            found.spread,
            found.at_least if found.mean is None and found.at_least else None,
        ),
        (*doubts, *_patience_doubts(patience, unit)),
        *(tuple(np.tile(arrivals.seen * _seconds(unit) / HOUR, repeats).tolist()), found.survival),
    )


def _patience_doubts(found: PatienceFit | None, unit: str) -> list[str]:
    if found is None:
        return ["The log can't tell its patience: that takes outcomes, and the waits of those who gave up."]
    doubts = [f"{found.at_once:,} gave up with no wait at all, which the model leaves out."] * bool(
        found.at_once
    )
    if found.mean is None:
        limit = f": it is above {time_text(found.at_least, unit)} on average" * bool(found.at_least)
        doubts.append(
            f"{found.departures or 'None'} gave up while waiting, too few to tell its patience{limit}."
        )
    elif found.is_extrapolated and found.survival:
        doubts.append(
            f"Hardly any item waited over {time_text(found.survival.times[-1], unit)}. The fit holds "
            "for such waits, but its mean patience rests on the assumed law."
        )
    return doubts
