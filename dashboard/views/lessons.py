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
        key, number, shelf = self.settings.lesson, self.settings.step, self.visit.shelf
        lesson = shelf.lessons.get(key)
        if lesson is None or not 0 <= number < len(lesson.steps):
            return None
        step = lesson.steps[number]
        return {
            "key": key,
            "title": lesson.name,
            "step": number,
            "steps": len(lesson.steps),
            "heading": step.heading,
            "try": step.task,
            "notice": step.notice,
            "previous": shelf.neighbour(key, -1),
            "next": shelf.neighbour(key, 1),
        }

    def _own(self) -> OwnLesson:
        shelf = self.visit.shelf
        return {
            "key": OWN,
            "title": shelf.own.title,
            "steps": [
                {
                    "heading": step.heading,
                    "try": step.task,
                    "notice": step.notice,
                    "chart": Settings.read(step.scenario.view).key,
                }
                for step in shelf.own.steps
            ],
            "undo": shelf.can_undo,
            "warning": None if shelf.text(OWN) else TOO_LARGE,
        }
