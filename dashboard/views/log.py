"""A visitor's log: read, fitted and replayed by private tasks, so that no other visitor's store holds it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import isfinite

from dashboard.editing.held_log import HeldLog
from dashboard.parts import Parts
from dashboard.parts.logs import FittedClass, LogFit, LogReplay, LogTable, OpenLog, ReplayedClass
from dashboard.views.base import View
from dashboard.visit import Visit
from dashboard.work.tasks import Task
from engine.errors import InputError
from engine.logs import ClassFit, Fit, Replay, fit, replay
from engine.logs.cells import Cells
from engine.logs.columns import Columns
from engine.logs.log import Log, read_log
from engine.logs.replaying import Observed
from engine.logs.times import AmbiguousDates
from engine.policies import Policy
from engine.scenario import Scenario
from engine.simulation import ClassEstimate

_SHOWN_ROWS, _SHOWN_CLASSES, _SHOWN_OUTCOMES = 6, 40, 30
_READ = 0.6  # The share of the work that splitting the cells takes.
_FLAGS = {"--wait-unit": "the waits' unit", "--unit": "the unit", "--zone": "the time zone"}


@dataclass(frozen=True, eq=False)
class _Study:
    table: LogTable
    log: Log | None = None
    fit: Fit | None = None
    error: InputError | None = None


class LogView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._study: Task[_Study] = self.new_task(private=True)
        self._replay: Task[LogReplay] = self.new_task(private=True)

    def follow(self) -> None:
        held, runs = self.visit.log, self.visit.runs
        if held is None:
            self.close()
            return
        self._study.follow(_study, held, held.columns)
        study = self._study.value
        if study and study.fit and held.page == "replay" and runs.policies and self._in_graph(study.fit):
            scenario = Scenario(self.problem, seed=self.visit.state.scenario.seed)
            self._replay.follow(_replay, study, scenario, runs.policies[runs.chosen])
        else:
            self._replay.clear()

    def parts(self) -> Parts:
        held, study = self.visit.log, self._study.value
        if held is None:
            return {}
        columns, log, error = held.columns, study and study.log, study and study.error
        found = study.fit if study else None
        held.fitted = (columns, found) if found else None
        warnings = log.warnings if log else ()
        notes = [note for note in (found.notes if found else ()) if note not in warnings]
        part: OpenLog = {
            "id": held.number,
            "name": held.name,
            "page": held.page,
            "progress": None,
            "error": _for_the_page(str(error or self._study.error or "")) or None,
            "asks_order": isinstance(error, AmbiguousDates),
            "day_first": columns.day_first,
            "unit": columns.unit or "",
            "wait_unit": columns.wait_unit or "",
            "zone": columns.zone or "",
            "where": "; ".join(columns.where),
            "table": study.table if study else None,
            "notes": [*map(_for_the_page, notes)],
            "warnings": [*map(_for_the_page, warnings)],
            "fit": self._fit(found) if found else None,
            "replay": self._replay.error or self._replay.value,
        }
        if self._study.busy:
            part["progress"] = 0.9 if log else 0.7 if study else round(_READ * held.progress, 2)
        return {"log": part}

    def _in_graph(self, found: Fit) -> bool:
        return found.shares_classes_with(self.problem) and self.problem.m > 0

    def _fit(self, found: Fit) -> LogFit:
        return {
            "origin": found.origin,
            "unit": found.unit,
            "classes": [*map(_fitted_class, found.by_class[:_SHOWN_CLASSES])],
            "more": max(len(found.by_class) - _SHOWN_CLASSES, 0),
            "in_graph": self._in_graph(found),
        }


def _study(held: HeldLog, given: Columns) -> Iterator[_Study]:
    cells = held.cells(given.sheet)
    table = _table(cells, held.as_shown())
    yield _Study(table)
    try:
        log = read_log(cells, given)
        yield _Study(table, log)
        yield _Study(table, log, fit(log))
    except InputError as error:
        yield _Study(table, error=error.with_traceback(None))


def _table(cells: Cells, columns: Columns) -> LogTable:
    roles = dict(zip(columns.time or (), ("time", "clock"), strict=False))
    roles |= {getattr(columns, role): role for role in ("class_", "left", "wait", "outcome", "patience")}
    values = cells.column(columns.outcome).texts[:_SHOWN_OUTCOMES] if columns.outcome else ()
    lost = {value.casefold() for value in columns.gave_up or ()}
    shown = ([column.texts[code][:80] for code in column.codes[:_SHOWN_ROWS]] for column in cells.columns)
    return {
        "headers": [column.header for column in cells.columns],
        "roles": [roles.get(column.header, "ignored") for column in cells.columns],
        "rows": [*zip(*shown, strict=True)],
        "count": len(cells.lines),
        "outcomes": [(value, value.casefold() in lost) for value in values if value],
        "sheets": cells.sheets,
        "sheet": cells.sheet,
    }


def _fitted_class(each: ClassFit) -> FittedClass:
    survival = each.survival
    curves = (survival.times, survival.seen, survival.fitted) if survival else ()
    return {
        "name": each.name,
        "count": each.count,
        "rate": each.rate,
        "rate_ci": each.rate_ci,
        "seen": [round(rate, 6) if isfinite(rate) else None for rate in each.seen_by_hour],
        "steps": [each.rate * step for step in each.profile or (1,)],
        "patience": each.patience,
        "patience_ci": each.patience_ci,
        "spread": each.patience_spread,
        "survival": [[] if curve is None else curve.tolist() for curve in curves],
        "doubts": each.doubts,
    }


def _replay(study: _Study, scenario: Scenario, policy: Policy) -> Iterator[LogReplay]:
    assert study.fit and study.log
    found = replay(study.fit.to_scenario(scenario), study.log, policy, scenario.seed)
    notes = [note for note in found.warnings if note not in study.log.warnings]
    for with_model in (False, True):
        if with_model and found.model.status != "settled":
            notes = [*notes, f"The model's figures are rough. {found.model.note}"]
        classes = [_replayed(found, i, with_model) for i in range(min(found.problem.n, _SHOWN_CLASSES))]
        yield {"classes": classes, "unit": found.problem.time_unit, "notes": notes}


def _replayed(found: Replay, i: int, with_model: bool) -> ReplayedClass:
    own = found.by_class[i]
    sides: list[Observed | ClassEstimate] = [found.observed[i], own]
    sides += [found.model.by_class[i]] if with_model else []
    return {
        "name": own.name,
        "lost": [side.share_lost for side in sides],
        "wait": [side.wait for side in sides],
        "margins": [
            ends[1] - value if ends else 0
            for value, ends in ((own.share_lost, own.share_lost_ci), (own.wait, own.wait_ci))
        ],
    }


def _for_the_page(message: str) -> str:
    """The engine's advice names the commands' flags."""
    message = re.sub(r",? as with --[\w-]+| Say which: --day-first.*", "", message)
    return re.sub("|".join(_FLAGS), lambda flag: _FLAGS[flag[0]], message)
