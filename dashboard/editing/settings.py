"""The page's settings, which a scenario keeps in its `view` field."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from engine.inputs.limits import MAX_EDGES, MAX_NAME_LENGTH

_CARDS = ("", "graph", "polytope", "curves", "rates", "drawer")
_CHOICES = {
    "full": _CARDS,
    "key": _CARDS,
    "cards": _CARDS[1:],
    "point": (*_CARDS, "verdict"),
    "theme": ("auto", "light", "dark"),
    "hide": ("menus", "editing", "rates", "drawer"),
    "tab": (
        *("vertices", "edges", "kernel", "optimum", "policies", "run", "steer", "watch", "whatif", "text"),
        "decisions",
    ),
    "limit_on": ("delay", "regret"),
    "measure": ("regret", "reward", "lost"),
    "labels": ("rates", "rewards", "formulas", "ranges", "none"),
    "numbers": ("rates", "rewards", "patience", "clock"),
    "origin": ("maximin", "least-squares"),
    "map": ("none", "delay", "greedy"),
    "study": ("compare", "scan", "map", "levers"),
    "middle": ("outcomes", "polytope"),
}
_ITEM_TYPES = {
    "hide": str,
    "cards": str,
    "axes": int,
    "plane": str,
    "turn": float,
    "muted": str,
    "probe": str,
    "scan_range": str,
    "pair": int,
    "queues": int,
    "goals": str,
    "order": int,
    "proposal": str,
}

LARGEST_NUMBER = 10**9
# These are the visitor's preferences, not the problem's, so they stay when another example opens.
AMBIENT = ("theme", "present", "hide", "tall", "tab", "speed")
# Where a first visit opens. The default must stay as it is, since links leave it out.
FIRST_TAB = "policies"


@dataclass(frozen=True)
class Settings:
    theme: str = "auto"
    present: bool = False
    hide: tuple[str, ...] = ()  # Controls that presentation mode leaves out.
    tab: str = "vertices"
    tall: bool = False
    full: str = ""  # The card that fills the window.
    key: str = ""  # The card that gets most of the room in presentation mode.
    page: int = 0  # Of the rate sliders.
    numbers: str = "rates"  # What the numbers card lists.
    spotlight: int = -1  # The class whose row the numbers card scrolls to and lights.
    rows: int = 0  # The page of the open tab's table.
    labels: str = "rates"
    tree: int = 0
    origin: str = "maximin"
    axes: tuple[int, ...] = ()  # Kernel axes, unless there is a `plane`. With neither, the page chooses.
    plane: tuple[str, ...] = ()  # Any axes: "reward", "discards", "lost", "share:2", "edge:4" or "alpha:0".
    slice: bool = False
    turn: tuple[float, ...] = ()  # The solid's yaw and pitch.
    probe: tuple[str, ...] = ()  # Exact edge rates to steer to.
    gain: float = 0.1
    map: str = "none"
    measure: str = "regret"  # What the curves plot against the delay.
    log_delay: bool = True
    log_regret: bool = True
    muted: tuple[str, ...] = ()
    picked: str = ""  # The curve whose parameters are labelled, by its name, as in `muted`.
    bounds: bool = False
    limit: float = -1.0  # The user's limit on the delay or regret. Below 0 there is none.
    limit_on: str = "delay"
    goals: tuple[str, ...] = ()
    today: str = "priority"  # The rule to compare with.
    order: tuple[int, ...] = ()  # In place of that priority's own: a class and an edge in turn, best first.
    proposal: tuple[str, ...] = ()  # An edge to rank among the levers: its reward, then its classes.
    middle: str = "outcomes"  # What the middle card shows where items give up.
    only_listed: bool = False  # Whether the recommendation must be one of the curves' policies.
    exact: bool = True
    reach: int = 0  # How many times the chosen grids have been extended.
    followed: str = ""  # The point that the Run and Watch tabs follow: its curve's number, and its parameter.
    run: int = -1  # That point by its index in the typed and default grids. It overrides `followed`.
    against: str = ""  # The label of the run that the Run tab compares it with, or "none".
    queues: tuple[int, ...] = ()  # The classes of the Decisions page: across, up and arriving.
    edge: int = 0  # The edge whose influences the Kernel tab shows.
    speed: float = 1.0
    study: str = "compare"
    scan: str = "rate:0"
    scan_range: tuple[str, ...] = ()
    pair: tuple[int, ...] = ()  # The two classes whose rates are mapped.
    lesson: str = ""
    step: int = 0
    point: str = ""  # The part of the page that the lesson's step draws a ring round.
    cards: tuple[str, ...] = ()  # Those that the step shows, in a phone's order. With none, it shows all.
    revealed: bool = False  # Whether the step's question has been answered.

    @classmethod
    def read(cls, view: Mapping[str, Any]) -> "Settings":
        """The settings in `view`. A bad one falls back to its default, so the drawing still opens."""
        values = {}
        for setting in fields(cls):
            name, value = setting.name, view.get(setting.name)
            if name not in _ITEM_TYPES:
                if _fits(name, value, type(setting.default)):
                    values[name] = value
            elif isinstance(value, list | tuple) and len(value) <= MAX_EDGES:
                values[name] = tuple(item for item in value if _fits(name, item, _ITEM_TYPES[name]))
        return cls(**values)  # type: ignore[arg-type]

    def to_view(self) -> dict[str, Any]:
        """Only what differs from the defaults, which keeps links short."""
        changed = (
            (s.name, getattr(self, s.name)) for s in fields(self) if getattr(self, s.name) != s.default
        )
        return {name: list(value) if isinstance(value, tuple) else value for name, value in changed}


def _fits(name: str, value: Any, kind: type) -> bool:
    if name in _CHOICES:
        return value in _CHOICES[name]
    if kind is str:
        return isinstance(value, str) and len(value) <= MAX_NAME_LENGTH
    if kind is bool:
        return isinstance(value, bool)
    return type(value) in (int, kind) and abs(value) <= LARGEST_NUMBER
