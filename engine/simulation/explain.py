"""One line of plain words for a decision that a kernel has made. Nothing here decides anything."""

from collections import Counter
from functools import cached_property

from engine.simulation.decider import Decider

_TRIGGERS = {"longest": "longest queue", "total": "total queue", "imbalance": "largest imbalance"}


class Moment:
    """`queues` are by slot, with the arrival and before the match. The machine is in its state after it."""

    def __init__(self, decider: Decider, slot: int, before: list[int], matched: int | None) -> None:
        self.problem, self.plan, self.machine = decider.problem, decider.plan, decider.machine
        self.decider, self.slot, self.matched = decider, slot, matched
        self.marks = int(self.plan.marking is not None)
        self.arrived = slot >> self.marks
        self.queues = [queue + (other == slot) for other, queue in enumerate(before)]

    @cached_property
    def level(self) -> int:
        """What the threshold watches."""
        gauges: Counter[int] = Counter()
        for gauge, sign, queue in zip(self.machine.gauges, self.machine.signs, self.queues, strict=True):
            gauges[gauge] += int(sign) * queue
        return max(map(abs, gauges.values()))

    @property
    def is_open(self) -> bool:
        return self.plan.threshold is not None and self.level >= self.plan.threshold

    @cached_property
    def ready(self) -> list[int]:
        """The edges that hold the arrival and have all their items, whether or not the rule may use them."""
        queues = [sum(self.queues[i << self.marks : (i + 1) << self.marks]) for i in range(self.problem.n)]
        return [
            e
            for e, edge in enumerate(self.problem.edges)
            if self.arrived in edge and all(queues[i] >= edge.count(i) for i in edge)
        ]

    @property
    def closed(self) -> list[int]:
        """The ready edges that are not optimal, under a filter."""
        return [] if self.plan.edges is None else sorted(set(self.ready).difference(self.plan.edges))

    def edge(self, e: int) -> str:
        return f"edge {self.problem.edge_label(e)}"


def explain(moment: Moment) -> str:
    if moment.decider.is_virtual:
        return _virtual(moment)
    if not moment.ready and moment.matched is None:
        return f"no edge of class {moment.problem.names[moment.arrived]} is ready, so the item waits"
    if moment.matched is None:
        return _refusal(moment)
    return _choice(moment, moment.matched)


def _threshold(moment: Moment) -> str:
    sign = "≥" if moment.is_open else "<"
    return f"{_TRIGGERS[moment.plan.trigger]} {moment.level} {sign} k = {moment.plan.threshold}"


def _refusal(moment: Moment) -> str:
    plan, edge = moment.plan, moment.edge(moment.ready[0])
    if plan.rule == "steer":
        return f"{edge} is ready but too far ahead of its target rate, so the item waits"
    if plan.rule == "custom":
        return f"{edge} is ready, but your function chose to wait"
    if plan.threshold:
        return f"{_threshold(moment)}, so {edge} stays closed"
    if moment.marks:
        return f"{edge} is not optimal and has no marked item, so it stays closed"
    return f"{edge} is not optimal, so it stays closed"


def _choice(moment: Moment, matched: int) -> str:
    plan, edge, count = moment.plan, moment.edge(matched), len(moment.ready)
    if plan.rule == "custom":
        return f"your function chose {edge}"
    if plan.rule == "first" and plan.threshold and count > 1:
        return f"{_threshold(moment)}, so the {'second' if moment.is_open else 'first'} weights pick {edge}"
    if matched in moment.closed:
        cause = _threshold(moment) if plan.threshold else "a marked item takes part"
        return f"{cause}, so {edge} opens and matches"
    if count == 1:
        return f"{edge} is the only one ready, so it matches"
    if moment.closed and count - len(moment.closed) == 1 and not (moment.is_open or moment.marks):
        return f"{edge} is the only optimal edge ready, so it matches"
    merit = {
        "longest": "has the longest queue" + (" that it may use" if plan.edges else ""),
        "first": "comes first by weight",
        "oldest": "holds the oldest item",
        "random-edge": "is drawn at random",
        "random-item": "holds the waiting item drawn at random",
        "steer": "scores best on queues plus lag behind the target",
    }.get(plan.rule, "is chosen")
    return f"{count} edges are ready, and {edge} {merit}"


def _virtual(moment: Moment) -> str:
    machine, plan = moment.machine, moment.plan
    booked = int(machine.origins[machine.booked]) if 0 <= machine.booked < machine.variants else None
    start = "a marked item arrives; " if moment.marks and moment.slot & 1 else ""
    if plan.threshold:
        start = f"{_threshold(moment)}, so {'all' if moment.is_open else 'only optimal'} edges are open; "
    if booked is None:
        booking = f"no {'edge' if plan.edges is None else 'open edge'} scores above 0"
    else:
        booking = f"{moment.edge(booked)} scores best ({_score(moment)}) and is booked"
    if moment.matched is None:
        return (
            f"{start}{booking}, {'and no booked match is ready' if booked is None else 'but lacks an item'}"
        )
    return (
        f"{start}{booking}; {moment.edge(moment.matched)} is the oldest booking that is ready, so it matches"
    )


def _score(moment: Moment) -> str:
    machine, variant = moment.machine, moment.machine.booked
    takes = machine.takes[variant]
    backlog = int((machine.virtual[machine.members[variant]] + takes) @ takes)
    if moment.plan.rule == "steer":
        return f"virtual queues {backlog}, plus its lag behind the target"
    weights, scale = moment.plan.weights, (machine.clock + 1) ** machine.exponent
    weight = 0 if weights is None else weights[machine.origins[variant]] * scale
    text = f"virtual queues {backlog}, weight {weight:+.3g}" if weight else f"virtual queues {backlog}"
    return text.replace("-", "−")
