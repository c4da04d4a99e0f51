"""What one visitor's actions change and views read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dashboard.editing.held_log import HeldLog
from dashboard.editing.preview import Preview
from dashboard.editing.question import is_asked, shows_outcomes, todays_policy
from dashboard.editing.state import State
from dashboard.following import Change
from dashboard.pace import Pace
from dashboard.polytope.geometry import Geometry, Viewpoint
from dashboard.results.asking import Question
from dashboard.results.runs import EARLIER, RECOMMENDED, TODAY, Runs
from dashboard.results.watch import Watch
from dashboard.serving.sharing import Sharing
from dashboard.teaching.example_groups import FIRST_EXAMPLE
from dashboard.teaching.lessons import Lesson, built_in_lessons
from dashboard.teaching.library import LessonLibrary
from dashboard.whatif.pin import Pin
from dashboard.work.tasks import Task
from engine.advice import Recommendation
from engine.catalogue import example
from engine.decisions import Frontier
from engine.policies import Policy
from engine.problem import Problem
from engine.scenario import Scenario


@dataclass(frozen=True)
class Launch:
    """What every visitor of a server starts with."""

    scenario: Scenario = field(default_factory=lambda: example(FIRST_EXAMPLE))
    lessons: Mapping[str, Lesson] = field(default_factory=built_in_lessons)
    sharing: Sharing | None = None


class Visit:
    def __init__(self, launch: Launch) -> None:
        self.launch = launch
        self.library = LessonLibrary(launch.lessons)
        self.state = State(self._follow)
        self.pace = Pace()
        self.geometry: Task[Geometry] = Task()
        self.runs = Runs()
        self.frontier: Task[Frontier] = Task()
        self.watch = Watch()
        self.last_pin: Pin | None = None
        self.preview: Preview | None = None
        self.log: HeldLog | None = None
        self.upload = bytearray()  # The start of a file that comes in pieces.
        # The last final answer with the document and the question that it is for.
        self.advised: tuple[int, Question, Recommendation] | None = None
        self.wanted_report = ""  # Its file's name.
        self.dark = False
        # The tasks that the page waits a moment for after an edit, and that the Stop button cancels.
        self.theory: list[Task] = [self.geometry]
        self._opened: tuple[int, Problem] = (self.state.drawing, self.state.problem)

    def whole(self) -> Scenario:
        """What a link or a file holds: the scenario, the settings, and the lessons that are not built in."""
        return self.library.pack(self.state.whole())

    def viewpoint(self) -> Viewpoint:
        """How the polytope is seen. Its opening plane is chosen anew for another drawing or other edges."""
        state, (drawing, opened) = self.state, self._opened
        if (drawing, opened.with_exits.edges) != (state.drawing, state.problem.with_exits.edges):
            self._opened = state.drawing, state.problem
        return Viewpoint.of(state.settings, self._opened[1])

    @property
    def answer(self) -> Recommendation | None:
        """The final recommendation, if it is for what is asked now."""
        question = Question.of(self.state.scenario, self.state.settings)
        if question and self.advised and self.advised[1].key == question.key:
            return question.in_own_words(self.advised[2])
        return None

    def roles(self) -> dict[str, Policy]:
        """What runs beside the curves. An earlier answer stays through edits of numbers, until the next."""
        state, roles = self.state, dict[str, Policy]()
        if is_asked(state.problem, state.settings):
            if shows_outcomes(state.problem, state.settings):
                roles[TODAY] = todays_policy(state.problem, state.settings)
            if self.advised and self.advised[0] == state.document:
                found = self.advised[2]
                if found.best and (found.problem.n, found.problem.edges) == (
                    state.problem.n,
                    state.problem.edges,
                ):
                    roles[RECOMMENDED if self.answer else EARLIER] = found.policy
        return roles

    @property
    def pin(self) -> Pin | None:
        """A pin belongs to its problem: it goes when another is opened, and comes back with an undo."""
        pin = self.last_pin
        return pin if pin and pin.document == self.state.document else None

    def close(self) -> None:
        self.runs.clear()
        self.frontier.clear()
        self.watch.task.clear()
        self.geometry.clear()

    def _follow(self, change: Change) -> None:
        if self.pin:
            self.last_pin = self.pin.following(change)
