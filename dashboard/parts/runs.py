"""The policies and what their runs measure."""

from collections.abc import Mapping, Sequence
from typing import Literal, NotRequired, TypedDict

from dashboard.parts.theory import ExactPoint

# An end that is not finite is None.
Interval = Sequence[float | None]


class Measures(TypedDict):
    """One run's numbers. An exact answer has no arrivals and no intervals."""

    label: str
    delay: float
    regret: float | None
    status: Literal["exact", "settled", "unconverged", "growing", "unstable", "capped"]
    note: str
    zero: NotRequired[Literal["proved", "unseen"]]
    arrivals: NotRequired[int]
    delay_ci: NotRequired[Interval | None]
    regret_ci: NotRequired[Interval | None]


class Outcome(TypedDict, total=False):
    """What a run earns. Where items can be lost, the share that is: given up or discarded."""

    reward: float
    reward_ci: Interval | None
    lost: float
    only_discards: bool


class CurvePoint(Measures, Outcome):
    index: int
    parameter: str | None
    at: NotRequired[Sequence[float] | None]
    rates: NotRequired[Sequence[float] | None]


class Series(TypedDict):
    """It is `awaited` while more of its points are to come."""

    name: str
    title: str
    style: int
    summary: str | None
    error: str | None
    awaited: bool
    points: Sequence[CurvePoint]


class Curves(TypedDict):
    """`subject` stays through edits of one problem's numbers, each of which makes another `edition`."""

    subject: str
    edition: str
    state: Literal["idle", "compiling", "running", "paused", "done"]
    progress: float
    arrivals: int
    budget: int
    regret: bool
    best_reward: float | None
    impatient: bool
    clock: bool
    losses: bool
    series: Sequence[Series]


class ProvedBounds(TypedDict):
    """The delay of `longest`, and pairs of delay and regret for `epsilon-filter`."""

    longest: float | None
    epsilon: Sequence[tuple[float, float]]


class ChosenPolicy(TypedDict):
    """If `suited`, the page has chosen the `grid` for this problem."""

    name: str
    style: int
    error: str | None
    grid: str
    suited: bool
    options: Mapping[str, str]


class Further(TypedDict):
    """The arrivals that a new point may need, and the budget, if it would have to rise."""

    arrivals: float
    budget: int | None


class ChosenPolicies(TypedDict):
    """Once the shown curves have stopped `growing`, there is a `further` if more work would extend any."""

    growing: bool
    further: Further | None
    choices: Sequence[ChosenPolicy]
    seed: int
    budget: str


class RunList(TypedDict):
    """By the points' indices, which change as grids grow. Their `keys` do not."""

    keys: Sequence[str]
    labels: Sequence[str]
    chosen: int


class SecondMoment(TypedDict):
    """The run's own lies between `low` and `high`, which is None if there is no upper end."""

    low: float
    high: float | None
    bound: float


class Fate(TypedDict):
    """The shares of one class's items, and their mean wait.

    An exact answer has no intervals. A run's are None where too few items were seen.
    """

    matched: float
    gave_up: float
    discarded: float
    wait: float
    lost_ci: NotRequired[Sequence[float] | None]
    wait_ci: NotRequired[Sequence[float] | None]


class OtherRun(TypedDict):
    point: CurvePoint
    classes: Sequence[Fate]


class Fates(TypedDict):
    """In the order of the run's `classes`. `against` is "none", or the first half of one of the `choices`."""

    own: Sequence[Fate]
    against: str
    choices: Sequence[tuple[str, str]]
    other: OtherRun | None


class ClassOutcomes(TypedDict):
    """On a large problem, the `classes` are those that lose most."""

    point: CurvePoint
    classes: Sequence[int]
    fates: Fates


class RunDetail(TypedDict):
    """Until the run has a `point`, it has an `error` or None. A class comes with its delay and its style.

    `wait_cis` are in the order of the `classes`, and as in a `Fate`. So are the `percentiles` of a run with a
    clock: the median, the 90th and the 99th, each with its interval.
    """

    index: int
    error: NotRequired[str | None]
    point: NotRequired[CurvePoint]
    fates: NotRequired[Fates]
    classes: NotRequired[Sequence[tuple[int, float, int | None]]]
    wait_cis: NotRequired[Sequence[Sequence[float] | None]]
    periodic: NotRequired[bool]
    percentiles: NotRequired[Sequence[Sequence[tuple[float | None, Sequence[float] | None]]]]
    rates: NotRequired[Sequence[float]]
    alpha: NotRequired[Sequence[float]]
    cut: NotRequired[bool]
    second_moment: NotRequired[SecondMoment | None]


class SteeredRun(Measures):
    rates: Sequence[float]
    at: Sequence[float]
    distance: float


class Steering(TypedDict):
    target: ExactPoint
    at: Sequence[float]
    error: str | None
    run: NotRequired[SteeredRun]


class Watched(TypedDict, total=False):
    """Only `error` while nothing is watched. The fields after `queues` come with the first arrival."""

    error: str | None
    label: str
    log: Sequence[str]
    closed: Sequence[int]
    opened: Sequence[int]
    opening: str
    queues: Sequence[int]
    count: int
    arrived: int
    matched: Sequence[int]  # At the arrival, and by the clock since the one before.
    left: Sequence[tuple[int, int]]
    virtual: Sequence[int] | None
    pending: Sequence[int]
    pending_count: int
