"""Opening a whole scenario. Each is read in full before anything changes, so a failure loses no work."""

from base64 import b64decode
from dataclasses import replace

from dashboard.actions.teaching import open_lesson
from dashboard.following import Change
from dashboard.lessons import is_lesson, read_lesson
from dashboard.opening import as_launched, calm_unless_set_up, with_first_curves
from dashboard.settings import AMBIENT, FIRST_TAB
from dashboard.sharing import in_full
from dashboard.shelf import OWN
from dashboard.typed import read_number
from dashboard.visit import Visit
from engine.catalogue import example, family
from engine.errors import InputError
from engine.formats import Imported, RatesOnly, apply_rates, from_link, read
from engine.layout import layout
from engine.numbers import to_text
from engine.scenario import Scenario


def arrive(visit: Visit, link: str) -> None:
    # In saved settings, no tab means the default one.
    if not link and not visit.launch.scenario.view:
        visit.state.adjust(tab=FIRST_TAB)
    try:
        _open(visit, _read_link(visit, link) if link else as_launched(visit.launch.scenario))
    except InputError:
        _open(visit, as_launched(visit.launch.scenario))
        raise


def open_link(visit: Visit, link: str) -> None:
    _open(visit, _read_link(visit, link), keep=(), browsing=True)


def open_example(visit: Visit, name: str) -> None:
    visit.state.open(with_first_curves(example(name)))


def open_family(visit: Visit, name: str, parameters: dict[str, str]) -> None:
    sizes = {key: to_text(read_number(text, f"The number “{key}”")) for key, text in parameters.items()}
    visit.state.open(with_first_curves(family(name, **sizes)))


def open_blank(visit: Visit) -> None:
    visit.state.open(with_first_curves(Scenario()))


def open_file(visit: Visit, data: str) -> list[str]:
    """A graph in any format, a table of rates for the current one, or a lesson. Returns what to tell."""
    content = b64decode(data)
    if is_lesson(content):
        lesson = read_lesson(content)
        notes = visit.shelf.adopt(lesson)
        open_lesson(visit, OWN, 0)
        return [f"Opened a lesson of {len(lesson.steps)} step{'s' * (len(lesson.steps) > 1)}.", *notes]
    try:
        imported = read(content)
    except RatesOnly:
        return _apply_rates(visit, content)
    return _open_imported(visit, imported)


def apply_text(visit: Visit, data: str) -> list[str] | None:
    """Like `open_file`, but an edit: while the classes are mostly the same, they stay where they are."""
    content, scenario = b64decode(data), visit.state.scenario
    try:
        imported = read(content)
    except RatesOnly:
        return _apply_rates(visit, content)
    problem = imported.scenario.problem
    points = scenario.positions or ()
    known = {new: points[old] for old, new in Change(scenario.problem, problem).classes.items()}
    if imported.scenario.positions or imported.scenario.policies or 2 * len(known) <= problem.n:
        return _open_imported(visit, imported)
    placed = len(known) == problem.n
    positions = tuple(known[i] for i in range(problem.n)) if placed else layout(problem)
    visit.state.edit(replace(scenario, problem=problem, positions=positions), refit=not placed)
    moved = [] if placed else ["The graph is laid out again, to make room for what is new."]
    return [*imported.notes, *moved, *visit.state.take_notes()] or None


def _read_link(visit: Visit, link: str) -> Scenario:
    return from_link(in_full(link, visit.launch.sharing))


def _open(visit: Visit, scenario: Scenario, keep: tuple[str, ...] = AMBIENT, browsing: bool = False) -> None:
    """Open a scenario that may carry a lesson."""
    visit.state.open(scenario, keep, browsing)
    visit.state.tell(*visit.shelf.unpack(scenario))


def _apply_rates(visit: Visit, content: bytes) -> list[str]:
    imported = apply_rates(visit.state.scenario, content)
    visit.state.edit(imported.scenario)
    return ["Applied the table of rates to the current graph.", *imported.notes, *visit.state.take_notes()]


def _open_imported(visit: Visit, imported: Imported) -> list[str]:
    scenario, problem = imported.scenario, imported.scenario.problem
    _open(visit, scenario if imported.format == "link" else calm_unless_set_up(scenario))
    opened = f"Opened {problem.n:,} classes and {problem.m:,} edges ({imported.format})."
    return [opened, *imported.notes, *visit.state.take_notes()]


ACTIONS = (arrive, open_link, open_example, open_family, open_blank, open_file, apply_text)
