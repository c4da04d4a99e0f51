"""What a header or a cell's word means, for tables and logs alike."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.formats.attributes import word
from engine.inputs.quantities import currency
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
    "stock": "shelf*, suppl*, donat*, stock*, lifetime",
    "spread": "spread, sd, std*, deviation, variance, cv",
    "penalty": "penalt*",
    "outflow": "cost*, price*, pay, wage*, fee*, servic*, handl*, capacity, speed, km, miles",
    "waiting": "waiting, pending, open, queued, in queue, active",
}
_PATTERNS = {
    meaning: re.compile("|".join(rf"\b{phrase.replace('*', '[^ ]*')}\b" for phrase in phrases.split(", ")))
    for meaning, phrases in _PHRASES.items()
}
MEASURES = ("rate", "patience", "penalty", "reward")
# The names that every format knows, by `word`. Of two on one edge, the earlier counts.
EXACT = {
    "rate": ("rate", "rates", "arrivalrate", "lambda", "λ"),
    "reward": ("reward", "rewards", "weight", "weights", "value"),
    "patience": ("patience", "meanpatience", "averagepatience"),
    "penalty": ("penalty", "penalties"),
    "label": ("label", "name"),
}
# What else a table's header may say. Once its unit and qualifiers are off, all of it must match: a header
# that merely holds such a word, as "High value" does, may well be a class.
_TITLES = {
    "rate": "arrivals?(rates?)?|rates?(ofarrivals?)?|lambdas?|supply|demand|requests|inflow",
    "patience": "shelflife|lifetime|(wait(ing)?(time)?)(limit|tolerance)|timetolive|ttl|timeout",
    "penalty": "(loss|abandon(ment)?|waste|wastage)cost|costofloss",
    "reward": "(match)?(rewards?|weights?|values?|fares?|profit|revenue|margin|gain|score|quality|utility"
    "|benefit|payoff)",
    "compatible": "(is)?(compatible|compatibility|allowed|eligible|feasible|possible|matchable|match|ok)"
    "|can(match|serve)",
    "list": "neighbou?rs|adjacent(to)?|adjacency|partners|(compatible|matches)with|skills|serves|accepts",
    "side": "(rider|driver|passenger|donor|patient|recipient|buyer|seller|customer|agent|server|worker|job)"
    "s?(id|name|type|group|class|zone)?",
    "count": "quantity|qty|count|units|amount|pieces",
    "product": "(product|assembly|kit|recipe|bundle|parent|order)(name|id)?",
    "part": "(component|part|ingredient|material|child)(name|id)?",
    "party": "(party|match|kit|recipe|bundle)(name|type|kind)?",
    "match": "(party|match|edge|pair|link|route)(name|type|kind|id|no|number)?",
    "index": "|x|id|index|idx|no|nr|row(id)?",
    "class": "class(es)?|nodes?|name|label|vertex|type",
    "source": "(source|src|from)(node)?(id|name)?",
    "target": "(target|dst|dest|destination|to)(node)?(id|name)?",
    "total": "totals?|sum|grandtotal",
}
_TITLE_PATTERNS = {title: re.compile(pattern) for title, pattern in _TITLES.items()}
_QUALIFIERS = frozenset(("mean", "average", "avg", "expected", "estimated", "net", "in", "per", "each"))
_ADVERBS = {"hourly": "hour", "daily": "day", "weekly": "week", "monthly": "month", "yearly": "year"}
_ASIDE = re.compile(r"[(\[].*|\bper (match|item|unit|trip|pair)\b", re.IGNORECASE | re.DOTALL)
_PER = re.compile(r"(?:(?<![a-z])per(?![a-z])|(?:^|(?<=\w{3})|(?<=[\s(\[$€£]))/)[\s_]*(\d*)\s*([a-z]*)")
_SCALED = re.compile(r"\b(000s?|k|thousands?|millions?|cents?|pence)\b|%")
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
    words = tuple(each.casefold() for each in _WORD.findall(text[:200]))
    return Heading(words, next(filter(None, map(SPELLINGS.get, words[:0:-1] or words)), None))


def means(text: str, meaning: str) -> bool:
    """
    >>> means("Request timestamp", "arrival"), means("No Cars Available", "gave up"), means("fare", "wait")
    (True, True, False)
    """
    return bool(_PATTERNS[meaning].search(" ".join(heading(text).words)))


def says(text: str, title: str) -> bool:
    """Whether the header, but for an aside in brackets, is one way to write `title`."""
    return bool(_TITLE_PATTERNS[title].fullmatch(word(text)))


@lru_cache(maxsize=1024)
def measure(text: str) -> str | None:
    """Which of "rate", "patience", "penalty" and "reward" a table's header names.

    >>> [measure(text) for text in ("Players per minute", "shelf_life_days", "Fare (€)", "cost per hour")]
    ['rate', 'patience', 'reward', None]
    """
    text = text[:200]
    per = _per(text)
    is_flow = per is not None and per[2] in SPELLINGS
    found = next((name for name in MEASURES if word(text) in EXACT[name]), None)
    if not found and (is_flow or not re.search(r"\d", _ASIDE.sub("", text))):  # "Demand 2" is a class.
        words = heading(_ASIDE.sub("", text)).words
        core = "".join(each for each in words if not _qualifies(each))
        found = next((name for name in MEASURES if _TITLE_PATTERNS[name].fullmatch(core)), None)
        if not found and not means(text, "spread"):
            found = next((name for name in ("penalty", "patience") if means(text, name)), None)
        if not found and is_flow and not _money(text):
            found = None if any(means(text, other) for other in ("gave up", "left", "outflow")) else "rate"
    # A cost or a patience "per hour" is another quantity altogether.
    return None if is_flow and found != "rate" else found


def unit_in(text: str, role: str) -> str | None:
    """The unit that a header gives a column of that `role`: "" for none, and None for one that is not known.

    >>> [unit_in(text, "rate") for text in ("daily arrivals", "rate (1/h)", "rate", "calls per 15 min")]
    ['day', 'hour', '', None]
    """
    text = text[:200]
    if _SCALED.search(text.casefold()):
        return None
    if role in ("reward", "penalty"):
        return _money(text)
    if per := _per(text):
        return None if per[1] else SPELLINGS.get(per[2])
    words = heading(text).words
    ends = (SPELLINGS.get(each) for each in (*words[-1:], *words[:1]))
    unit = next(filter(None, (*map(_ADVERBS.get, words), *ends)), None)
    return unit or (None if re.search(r"[(\[](?!λ|mean|av)", text) else "")


def _per(text: str) -> re.Match[str] | None:
    return _PER.search(re.sub(r"Per(?=[A-Z])", " per ", text).casefold().replace("1/", " /"))


def _qualifies(each: str) -> bool:
    is_unit = (len(each) > 1 and each in SPELLINGS) or each in _ADVERBS or bool(currency(each))
    return is_unit or each in _QUALIFIERS


def _money(text: str) -> str:
    signs = re.findall(r"[A-Z]{0,2}[^\w\s]", text)
    return next(filter(None, map(currency, (*signs, *heading(text).words))), "")
