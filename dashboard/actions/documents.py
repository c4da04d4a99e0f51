"""Opening a whole scenario. Each is read in full before anything changes, so a failure loses no work."""

from base64 import b64decode
from dataclasses import replace

from dashboard.actions.logs import claim_room
from dashboard.actions.teaching import open_lesson
from dashboard.editing.held_log import HeldLog, looks_like_log
from dashboard.editing.opening import as_launched, with_first_curves, with_first_curves_if_bare
from dashboard.editing.preview import Preview
from dashboard.editing.settings import AMBIENT, FIRST_TAB
from dashboard.editing.typed import read_number
from dashboard.following import Change
from dashboard.serving.sharing import in_full
from dashboard.teaching.lessons import is_lesson, read_lesson
from dashboard.teaching.library import OWN
from dashboard.visit import Visit
from engine.catalogue import example, family
from engine.drawing.layout import layout
from engine.errors import InputError
from engine.formats import Imported, from_link
from engine.formats.choices import Choices
from engine.formats.reading import apply_rates_with
from engine.formats.workbooks import template
from engine.inputs.limits import MAX_BYTES, MAX_NAME_LENGTH
from engine.inputs.numbers import to_text
from engine.scenario import Scenario

# Reading these formats takes no guess, so they open without a preview.
OWN_FORMATS = ("scenario", "link", "text", template.FORMAT)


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


def open_file(visit: Visit, data: str, name: str = "", start: int = 0) -> list[str] | None:
    """A lesson or one of our own formats opens at once, and returns what to tell. Any other is previewed.

    The file's first `start` bytes have come by `send_piece`.
    """
    before, visit.upload, visit.preview = visit.upload[:start], bytearray(), None
    if len(before) != start:
        raise InputError("Part of the file was lost on its way. Open it again.")
    content, name = b"".join((before, b64decode(data))), name[:MAX_NAME_LENGTH]
    if is_lesson(content):
        lesson = read_lesson(content)
        notes = visit.library.adopt(lesson)
        open_lesson(visit, OWN, 0)
        return [f"Opened a lesson of {len(lesson.steps)} step{'s' * (len(lesson.steps) > 1)}.", *notes]
    if not looks_like_log(content, surely=len(content) <= MAX_BYTES):
        file = Preview(content, name, editing=False).read(Choices(), visit.state.scenario)
        if not (file.refusal and looks_like_log(content, surely=False)):
            return _receive(visit, file)
    claim_room(visit, len(content))
    visit.log = HeldLog(content, name or "the pasted text")
    return None


def open_log_as_table(visit: Visit) -> list[str] | None:
    """A table of matches with a column of dates can pass for a log."""
    if not (held := visit.log) or not held.content:
        raise InputError("That file is too large to be a graph.")
    told = _receive(visit, Preview(held.content, held.name, False).read(Choices(), visit.state.scenario))
    visit.log = None
    return told


def apply_text(visit: Visit, data: str) -> list[str] | None:
    """Like `open_file`, but an edit: while the classes are mostly the same, they stay where they are."""
    visit.preview = None
    return _receive(visit, Preview(b64decode(data), "", editing=True).read(Choices(), visit.state.scenario))


def choose_reading(
    visit: Visit,
    kind: str | None = None,
    header: int | None = None,
    sheet: str | None = None,
    two_way: bool | None = None,
) -> None:
    """Read the previewed file again. What depended on the changed choice goes back to the reader."""
    held = _held(visit)
    choices = held.choices
    beside = tuple(pick for pick in choices.picks if pick.sheet)
    if sheet is not None:
        choices = Choices(sheet=sheet)
    elif kind is not None:
        choices = replace(choices, kind=kind, roles=None, picks=beside)
    if header is not None:
        choices = replace(choices, header=header, roles=None, picks=beside)
    if two_way is not None:
        choices = replace(choices, two_way=two_way)
    visit.preview = held.read(choices, visit.state.scenario)


def choose_column(
    visit: Visit, table: int, column: int, role: str, unit: str | None = None, side: str | None = None
) -> None:
    """`table` counts the previewed file's tables, from the main one."""
    held = _held(visit)
    visit.preview = held.read(held.with_pick(table, column, role, unit, side), visit.state.scenario)


def accept_preview(visit: Visit) -> list[str] | None:
    held, visit.preview = _held(visit), None
    if held.imported is None:
        raise InputError(held.refusal)
    if held.is_rates:
        visit.state.edit(apply_rates_with(visit.state.scenario, held.content, held.choices).scenario)
        return ["Applied the table of rates to the current graph.", *visit.state.take_notes()]
    # The preview showed the notes, so they are not repeated.
    return (_edit_to if held.editing else _open_imported)(visit, replace(held.imported, notes=()))


def close_preview(visit: Visit) -> None:
    visit.preview = None


def _receive(visit: Visit, file: Preview) -> list[str] | None:
    if file.imported and file.imported.format in OWN_FORMATS:
        return (_edit_to if file.editing else _open_imported)(visit, file.imported)
    if file.refusal and not (file.reading and file.reading.rows):
        raise InputError(file.refusal)  # No choice could mend it.
    visit.preview = file
    return None


def _held(visit: Visit) -> Preview:
    if visit.preview is None:
        raise InputError("That file is no longer held. Open it again.")
    return visit.preview


def _edit_to(visit: Visit, imported: Imported) -> list[str] | None:
    scenario = visit.state.scenario
    problem = imported.scenario.problem
    # The Text tab writes out every rate, so one that is left as it was has not been set.
    kept = scenario.placeholders if imported.format == "text" else {}
    made_up = {**kept, **imported.scenario.placeholders}
    points = scenario.positions or ()
    known = {new: points[old] for old, new in Change(scenario.problem, problem).classes.items()}
    if imported.scenario.positions or imported.scenario.policies or 2 * len(known) <= problem.n:
        marked = replace(imported.scenario, placeholders=made_up)
        return _open_imported(visit, replace(imported, scenario=marked))
    placed = len(known) == problem.n
    positions = tuple(known[i] for i in range(problem.n)) if placed else layout(problem)
    edited = replace(scenario, problem=problem, positions=positions, placeholders=made_up)
    visit.state.edit(edited, refit=not placed)
    moved = [] if placed else ["The graph is laid out again, to make room for what is new."]
    return [*imported.notes, *moved, *visit.state.take_notes()] or None


def _read_link(visit: Visit, link: str) -> Scenario:
    return from_link(in_full(link, visit.launch.sharing))


def _open(visit: Visit, scenario: Scenario, keep: tuple[str, ...] = AMBIENT, browsing: bool = False) -> None:
    """Open a scenario that may carry a lesson."""
    visit.state.open(scenario, keep, browsing)
    visit.state.tell(*visit.library.unpack(scenario))


def _open_imported(visit: Visit, imported: Imported) -> list[str]:
    scenario, problem = imported.scenario, imported.scenario.problem
    _open(visit, scenario if imported.format == "link" else with_first_curves_if_bare(scenario))
    if visit.log and visit.log.fitted and visit.log.fitted[1].shares_classes_with(problem):
        visit.log.page = "fit"
    opened = f"Opened {problem.n:,} classes and {problem.m:,} edges ({imported.format})."
    return [opened, *imported.notes, *visit.state.take_notes()]


ACTIONS = (
    arrive,
    open_link,
    open_example,
    open_family,
    open_blank,
    open_file,
    open_log_as_table,
    apply_text,
    choose_reading,
    choose_column,
    accept_preview,
    close_preview,
)
