"""Reading the manual, and inviting others to this page."""

from dataclasses import replace

from dashboard.parts.welcome import Invitation, ManualPage, SharedLink
from dashboard.serving.sharing import Sharing
from dashboard.teaching.library import CARRIED, OWN
from dashboard.visit import Visit
from engine.errors import InputError
from engine.formats import to_link
from engine.scenario import Scenario

# A QR code of up to 57 squares a side. A denser code is hard to scan from the back of a room.
LONGEST_SCANNABLE = 213
_LONGEST_ORIGIN = 300


def read_manual(visit: Visit, page: str) -> ManualPage:
    from dashboard.teaching.manual import manual_page  # Only when asked for, to keep the launch short.

    return manual_page(page)


def share(visit: Visit, origin: str = "", writing: bool = False) -> SharedLink:
    """`origin` is the address at which others reach this server, if the page knows it.

    Whoever shares while `writing` a lesson is handing it out, so that link starts it.
    """
    handout = _handout(visit) if writing else None
    whole, sharing = handout or visit.whole(), visit.launch.sharing
    link, carried = to_link(whole), whole.view.get(CARRIED, {})
    holds = ["the problem", "its policies and seed", "this view"]
    lacks = ["the pinned result"] * bool(visit.pin)
    playing = visit.state.settings.lesson
    if playing in visit.library.lessons and playing != OWN:
        (holds if visit.library.text(playing) else lacks).append("this lesson at this step")
    if OWN in carried:
        holds.append("your own lesson")
    elif visit.library.own.steps:
        lacks.append("your own lesson, which is too large")
    words = f"It holds {', '.join(holds[:-1])}, and {holds[-1]}, as they are now."
    if handout:
        words = "It holds your lesson as it is now, and opens on its first step."
    return {
        "link": link,
        "holds": f"{words} It leaves out {' and '.join(lacks)}." if lacks else words,
        "invitation": _invitation(sharing, origin, link) if sharing else None,
    }


def _handout(visit: Visit) -> Scenario | None:
    """The first step of one's own lesson, playing, if a link can carry it."""
    if not visit.library.own.steps or not visit.library.text(OWN):
        return None
    first = visit.library.own.steps[0].scenario
    return visit.library.pack(replace(first, view={**first.view, "lesson": OWN, "step": 0}))


def _invitation(sharing: Sharing, origin: str, link: str) -> Invitation:
    import segno

    if len(origin) > _LONGEST_ORIGIN:
        raise InputError("This server's address is too long for a QR code.")
    origins = sharing.origins()
    origin = sharing.public_url or origin or origins[0]
    short = len(f"{origin}/#{link}") > LONGEST_SCANNABLE
    address = f"{origin}/#{sharing.shorten(link) if short else link}"
    return {
        "origin": origin,
        "origins": origins,
        "address": address,
        "short": short,
        "modules": ["".join(map(str, row)) for row in segno.make_qr(address, error="m").matrix],
    }


ACTIONS = (read_manual, share)
