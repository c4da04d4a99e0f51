"""What a header or a cell's word means, for tables and logs alike."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.inputs.units import SPELLINGS

TRUE = frozenset(("1", "true", "t", "yes", "y", "x"))
FALSE = frozenset(("0", "false", "f", "no", "n"))

# A meaning's phrases. One matches consecutive words of a header, and a final * stands for any ending.
_PHRASES = {
    "id": "id, ref, uuid, key, index, number, no, nr",
    "class": (
        "class*, type, kind, category, group, role, skill, queue, zone, region, area, borough, point, segment"
    ),
    "patience": "patience, shelf life, shelflife, lifetime, max wait*, time to live, ttl, timeout",
    "arrival": (
        "arriv*, request*, creat*, start*, enter*, entry, join*, open*, receiv*, submit*, listed, in, pickup"
    ),
    "time": "time*, date*, ts, t, when, at, epoch",
    "left": (
        "left, leave, depart*, exit*, end*, out, matched, served, answered, assigned, closed, resolved, "
        "removed"
    ),
    "wait": "wait*, q time, queue time, time in queue, queued, delay, hold",
    "outcome": "outcome, status, result, disposition, fate, resolution",
    "gave up": (
        "gave up, give up, gaveup, abandon*, hang*, hung*, cancel*, lost, expir*, timeout, timed "
        "out, reneg*, quit*, "
        "left, dropped, withdr*, died, unserved, unmatched, unanswered, missed, no show, no car*, no "
        "driver*, "
        "no match, not matched, not served, not answered"
    ),
    "matched": "match*, served, complet*, answered, agent, success*, fulfil*, transplant*",
    "waiting": "waiting, pending, open, queued, in queue, active",
}
_PATTERNS = {
    meaning: re.compile("|".join(rf"\b{phrase.replace('*', '[^ ]*')}\b" for phrase in phrases.split(", ")))
    for meaning, phrases in _PHRASES.items()
}
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W\d_]+")


class Heading(NamedTuple):
    """A header's words in lower case, and the time unit among them, if any."""

    words: tuple[str, ...]
    unit: str | None


@lru_cache(maxsize=1024)
def heading(text: str) -> Heading:
    """
    >>> heading("patience_minutes"), heading("WaitTime (s)").unit
    (Heading(words=('patience', 'minutes'), unit='minute'), 'second')
    """
    words = tuple(word.casefold() for word in _WORD.findall(text[:200]))
    return Heading(words, next(filter(None, map(SPELLINGS.get, words[:0:-1] or words)), None))


def means(text: str, meaning: str) -> bool:
    """
    >>> means("Request timestamp", "arrival"), means("No Cars Available", "gave up"), means("fare", "wait")
    (True, True, False)
    """
    return bool(_PATTERNS[meaning].search(" ".join(heading(text).words)))
