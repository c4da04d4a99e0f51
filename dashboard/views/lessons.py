"""The lesson step on show, and the lesson that the visitor is writing."""

from dashboard.editing.settings import Settings
from dashboard.parts import Parts
from dashboard.parts.lessons import LessonStep, OwnLesson
from dashboard.teaching.library import OWN, TOO_LARGE
from dashboard.views.base import View


class LessonView(View):
    def parts(self) -> Parts:
        return {"lesson": self._step(), "own_lesson": self._own()}

    def _step(self) -> LessonStep | None:
        key, number, library = self.settings.lesson, self.settings.step, self.visit.library
        lesson = library.lessons.get(key)
        if lesson is None or not 0 <= number < len(lesson.steps):
            return None
        step = lesson.steps[number]
        return {
            "key": key,
            "title": lesson.name,
            "step": number,
            "steps": len(lesson.steps),
            "heading": step.heading,
            "formatted": lesson.formatted,
            "ask": step.question,
            "try": step.task,
            "notice": None if step.question and not self.settings.revealed else step.notice,
            "previous": library.neighbour(key, -1),
            "next": library.neighbour(key, 1),
        }

    def _own(self) -> OwnLesson:
        library = self.visit.library
        return {
            "key": OWN,
            "title": library.own.title,
            "formatted": library.own.formatted,
            "steps": [
                {
                    "heading": step.heading,
                    "ask": step.question,
                    "try": step.task,
                    "notice": step.notice,
                    "chart": (settings := Settings.read(step.scenario.view)).key,
                    "cards": settings.cards,
                }
                for step in library.own.steps
            ],
            "undo": library.can_undo,
            "warning": None if library.text(OWN) else TOO_LARGE,
        }
