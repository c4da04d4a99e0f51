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
        "formatted": bool,
        "ask": str,
        "try": str,
        "notice": str | None,  # None until it is revealed.
        "previous": str | None,
        "next": str | None,
    },
)

OwnStep = TypedDict(
    "OwnStep", {"heading": str, "ask": str, "try": str, "notice": str, "chart": str, "cards": Sequence[str]}
)


class OwnLesson(TypedDict):
    key: str
    title: str
    formatted: bool
    steps: Sequence[OwnStep]
    undo: bool
    warning: str | None
