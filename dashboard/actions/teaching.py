"""Playing a lesson, and writing one's own."""

from dataclasses import replace

from dashboard.actions.exports import file_stem
from dashboard.editing.settings import AMBIENT, Settings
from dashboard.teaching.lesson_writer import write_lesson
from dashboard.teaching.lessons import MAX_STEPS, Step
from dashboard.teaching.library import OWN
from dashboard.visit import Visit
from engine.errors import InputError
from engine.inputs.limits import MAX_TEXT_LENGTH
from engine.scenario import Scenario

# A step chooses the tab and the cards. It leaves the visitor's other preferences, such as the theme.
_KEPT_BY_STEPS = tuple(name for name in AMBIENT if name not in ("tab", "tall", "key", "full"))
_WORDS = {"heading": "heading", "ask": "question", "try": "task", "notice": "notice"}


def open_lesson(visit: Visit, key: str, step: int) -> None:
    lesson = visit.library.lessons.get(key)
    if lesson is None or not 0 <= step < len(lesson.steps):
        raise InputError("There is no such lesson or step.")
    scenario = lesson.steps[step].scenario
    _show(visit, replace(scenario, view={**scenario.view, "lesson": key, "step": step}))


def turn_lesson(visit: Visit, by: int) -> None:
    """One step on or back, unless there is an answer to reveal or hide first.

    It counts from the server's step, so that no quick press of a clicker is lost.
    """
    settings, lessons = visit.state.settings, visit.library.lessons
    if settings.lesson not in lessons:
        return
    steps = lessons[settings.lesson].steps
    if 0 <= settings.step < len(steps) and steps[settings.step].question and settings.revealed != (by > 0):
        visit.state.adjust(revealed=by > 0)
    elif 0 <= settings.step + by < len(steps):
        open_lesson(visit, settings.lesson, settings.step + by)
    elif key := visit.library.neighbour(settings.lesson, by):
        open_lesson(visit, key, 0 if by > 0 else len(lessons[key].steps) - 1)


def name_lesson(visit: Visit, text: str, gesture: int | None = None) -> None:
    visit.library.write(replace(visit.library.own, title=_checked(text)), gesture)


def format_lesson(visit: Visit, on: bool) -> None:
    visit.library.write(replace(visit.library.own, formatted=bool(on)))


def add_step(visit: Visit, step: int) -> list[str]:
    """The current view becomes the step of this number. Returns what to tell."""
    steps = list(visit.library.own.steps)
    if len(steps) >= MAX_STEPS:
        raise InputError(f"A lesson has at most {MAX_STEPS} steps.")
    settings = visit.state.settings
    steps.insert(step, Step("", "", "", _current_view(visit, settings.full or settings.key)))
    _write(visit, steps)
    return _left_out(visit)


def word_step(visit: Visit, step: int, part: str, text: str, gesture: int | None = None) -> None:
    _put(visit, step, replace(_step(visit, step), **{_WORDS[part]: _checked(text)}), gesture)  # type: ignore[arg-type]


def choose_key_chart(visit: Visit, step: int, key: str) -> None:
    _adjust_step(visit, step, key=key)


def choose_step_cards(visit: Visit, step: int, cards: list[str]) -> None:
    _adjust_step(visit, step, cards=cards)


def replace_step_view(visit: Visit, step: int) -> list[str]:
    old = _step(visit, step)
    chosen = Settings.read(old.scenario.view)
    _put(visit, step, replace(old, scenario=_current_view(visit, chosen.key, chosen.cards)))
    return [f"Step {step + 1} now opens on this view.", *_left_out(visit)]


def show_step_view(visit: Visit, step: int) -> None:
    _show(visit, _step(visit, step).scenario)


def move_step(visit: Visit, step: int, to: int) -> None:
    moved, steps = _step(visit, step), list(visit.library.own.steps)
    del steps[step]
    steps.insert(max(to, 0), moved)
    _write(visit, steps)


def delete_step(visit: Visit, step: int) -> None:
    deleted = _step(visit, step)
    _write(visit, [other for other in visit.library.own.steps if other is not deleted])


def undo_writing(visit: Visit) -> None:
    visit.library.undo()


def save_lesson(visit: Visit) -> dict[str, str]:
    if OWN not in visit.library.lessons:
        raise InputError("Add a step first: there is nothing to save yet.")
    lesson = visit.library.own
    return {"name": f"{file_stem(lesson.title) or 'lesson'}.toml", "text": write_lesson(lesson)}


def _show(visit: Visit, scenario: Scenario) -> None:
    visit.state.open(scenario, keep=_KEPT_BY_STEPS)
    visit.watch.task.clear()


def _current_view(visit: Visit, key: str, cards: tuple[str, ...] = ()) -> Scenario:
    view = replace(
        visit.state.settings, key=key, cards=cards, lesson="", step=0, point="", revealed=False
    ).to_view()
    return replace(
        visit.state.scenario, view={name: view[name] for name in view if name not in _KEPT_BY_STEPS}
    )


def _adjust_step(visit: Visit, step: int, **changes: object) -> None:
    old = _step(visit, step)
    view = Settings.read({**old.scenario.view, **changes}).to_view()
    _put(visit, step, replace(old, scenario=replace(old.scenario, view=view)))


def _left_out(visit: Visit) -> list[str]:
    return ["A step does not hold the pin: ask for it in the step's words."] if visit.pin else []


def _step(visit: Visit, number: int) -> Step:
    if not 0 <= number < len(visit.library.own.steps):
        raise InputError(f"Your lesson has no step {number + 1}.")
    return visit.library.own.steps[number]


def _put(visit: Visit, number: int, step: Step, gesture: object = None) -> None:
    steps = list(visit.library.own.steps)
    steps[number] = step
    _write(visit, steps, gesture)


def _write(visit: Visit, steps: list[Step], gesture: object = None) -> None:
    visit.library.write(replace(visit.library.own, steps=tuple(steps)), gesture)


def _checked(text: str) -> str:
    if len(text) > MAX_TEXT_LENGTH:
        raise InputError(f"A lesson's texts each take at most {MAX_TEXT_LENGTH:,} characters.")
    # Half of a surrogate pair can't be written to a file.
    return text.encode(errors="replace").decode()


ACTIONS = (
    open_lesson,
    turn_lesson,
    name_lesson,
    format_lesson,
    add_step,
    word_step,
    choose_key_chart,
    choose_step_cards,
    replace_step_view,
    show_step_view,
    move_step,
    delete_step,
    undo_writing,
    save_lesson,
)
