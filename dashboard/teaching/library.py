"""One visitor's lessons: the server's, those from links, and their own with its earlier versions."""

from collections import deque
from collections.abc import Mapping
from dataclasses import replace

from dashboard.editing.state import HISTORY_DEPTH
from dashboard.teaching.lesson_writer import write_lesson
from dashboard.teaching.lessons import Lesson, built_in_lessons, read_lesson
from engine.errors import InputError
from engine.inputs.limits import MAX_NAME_LENGTH
from engine.scenario import Scenario

OWN = "(opened)"
# The field of a scenario's `view` that holds lessons, as TOML by key.
CARRIED = "lessons"
# Chromium drops an address of over 2 MB.
MAX_CARRIED_BYTES = 2**20
UNWRITTEN = Lesson("", (), formatted=True)
TOO_LARGE = "This lesson is over 1 MB, so links and saved scenarios leave it out. Keep it as a file."


class LessonLibrary:
    def __init__(self, offered: Mapping[str, Lesson]) -> None:
        self.own = UNWRITTEN
        self._offered = dict(offered)
        self._earlier: deque[Lesson] = deque(maxlen=HISTORY_DEPTH)
        self._gesture: object = None
        self._texts: dict[str, tuple[Lesson, str | None]] = {}

    @property
    def lessons(self) -> dict[str, Lesson]:
        """Those that can be played."""
        return self._offered | ({OWN: self.own} if self.own.steps else {})

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    def neighbour(self, key: str, by: int) -> str | None:
        """The lesson after or before this one. One's own is no part of the course."""
        keys = list(self._offered)
        return keys[keys.index(key) + by] if key in keys and 0 <= keys.index(key) + by < len(keys) else None

    def write(self, lesson: Lesson, gesture: object = None) -> None:
        """Change one's own lesson, undoably. Changes of one `gesture`, such as typing, undo together."""
        if lesson != self.own:
            if gesture is None or gesture != self._gesture:
                self._earlier.append(self.own)
            self.own, self._gesture = lesson, gesture

    def undo(self) -> None:
        if self._earlier:
            self.own, self._gesture = self._earlier.pop(), None

    def adopt(self, lesson: Lesson) -> list[str]:
        """Make a lesson from elsewhere one's own. Returns what to tell."""
        replaced = self.own.steps and write_lesson(self.own) != write_lesson(lesson)
        self.write(lesson)
        way_back = (
            "It replaces your lesson. Until you reload, Undo in Lessons → Write a lesson brings that back."
        )
        return [way_back] * bool(replaced) + [TOO_LARGE] * (self.text(OWN) is None)

    def text(self, key: str) -> str | None:
        """A lesson's TOML, or None if it is too large to carry."""
        lesson = self.own if key == OWN else self._offered[key]
        if key not in self._texts or self._texts[key][0] is not lesson:
            text = write_lesson(lesson)
            self._texts[key] = lesson, text if len(text.encode()) <= MAX_CARRIED_BYTES else None
        return self._texts[key][1]

    def pack(self, scenario: Scenario) -> Scenario:
        """The scenario with the lessons that another Matchscope would lack: one's own, and the open one."""
        keys = [OWN] if self.own != UNWRITTEN else []
        playing = scenario.view.get("lesson", "")
        if playing in self._offered and self._offered[playing] is not built_in_lessons().get(playing):
            keys.append(playing)
        texts = {key: text for key in keys if (text := self.text(key))}
        return replace(scenario, view={**scenario.view, CARRIED: texts}) if texts else scenario

    def unpack(self, scenario: Scenario) -> list[str]:
        """Take in what `pack` added. A bad lesson is skipped, and the rest opens. Returns what to tell."""
        texts, notes = scenario.view.get(CARRIED), []
        for key in dict.fromkeys((OWN, str(scenario.view.get("lesson", OWN))[:MAX_NAME_LENGTH])):
            if not isinstance(texts, Mapping) or key not in texts:
                continue
            try:
                lesson = read_lesson(str(texts[key]).encode(), least=int(key != OWN))
            except InputError as error:
                notes.append(f"The lesson that came with this scenario was left out. {error}")
                continue
            if key == OWN:
                notes += self.adopt(lesson)
            else:
                self._offered[key] = lesson
        return notes
