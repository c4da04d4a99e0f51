"""What the manual and the Share button ask for."""

from collections.abc import Sequence
from typing import Any, TypedDict


class ManualEntry(TypedDict):
    name: str
    title: str


class ManualPage(TypedDict):
    """Each node of `body` is text, or `[tag, attributes, *children]`."""

    name: str
    contents: Sequence[ManualEntry]
    body: Sequence[Any]


class Invitation(TypedDict):
    """The way to this page from another device. `modules` has the QR code's rows, with 1 for dark."""

    origin: str
    origins: Sequence[str]
    address: str
    short: bool
    modules: Sequence[str]


class SharedLink(TypedDict):
    link: str
    holds: str
    invitation: Invitation | None
