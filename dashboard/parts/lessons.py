"""The lesson on show, and the one being written. A class can't have a field named `try`."""

from collections.abc import Sequence
from typing import TypedDict

LessonStep = TypedDict(
    "LessonStep",
    {
        "key": str,
        "title": str,
        "step": int,
        "steps": int,
        "heading": str,
        "try": str,
        "notice": str,
        "previous": str | None,
        "next": str | None,
    },
)

OwnStep = TypedDict("OwnStep", {"heading": str, "try": str, "notice": str, "chart": str})


class OwnLesson(TypedDict):
    key: str
    title: str
    steps: Sequence[OwnStep]
    undo: bool
    warning: str | None
