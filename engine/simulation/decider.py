"""Sets a rule's machine up from a plan, and looks after its memory."""

from functools import lru_cache
from math import ceil

import numpy as np

from engine.errors import InputError
from engine.policies.plan import Plan
from engine.policies.planners import float_reduced_rewards, float_rewards
from engine.problem import Problem
from engine.simulation import blocks
from engine.simulation.arrivals import stream_key
from engine.simulation.blocks import BUFFER, NEVER, Counts, Machine, Reals
from engine.simulation.compiler import Name, kernel
from engine.simulation.wiring import gauges, wiring

MAX_LISTED = 2**20  # Waiting items or pending matches kept in order, at 12 bytes each.
_FIRST_LISTED = 64
_PAIR_KERNELS = {"longest": "pairs", "first": "pairs", "oldest": "oldest_pairs"}
_GREEDY_MODES = {
    "longest": blocks.LONGEST,
    "first": blocks.FIRST,
    "oldest": blocks.OLDEST,
    "random-edge": blocks.RANDOM_EDGE,
    "random-item": blocks.RANDOM_ITEM,
}


def kernels_for(problem: Problem, plan: Plan, fast: bool = True) -> list[Name]:
    """The plan's own kernel, then those of its parts. Without `fast`, the general ones."""
    name: Name = plan.decide or plan.rule
    if plan.rule in _GREEDY_MODES:
        name = _PAIR_KERNELS.get(plan.rule, "greedy") if fast and problem.is_simple else "greedy"
    return [name, *(kernels_for(problem, part, fast)[0] for part in plan.parts)]


class Decider:
    """A rule with empty queues. Making one compiles its kernel if need be."""

    def __init__(
        self, problem: Problem, plan: Plan, seed: int, fast: bool = True, stream: str = "chance"
    ) -> None:
        self.problem, self.plan = problem, plan
        self.name = kernels_for(problem, plan, fast)[0]
        self.kernel = kernel(self.name)
        self.parts = [Decider(problem, part, seed, fast, f"part {k}") for k, part in enumerate(plan.parts)]
        marked, padded = plan.marking is not None, self.name in _PAIR_KERNELS.values()
        self.wiring = wiring(problem.n, problem.edges, plan.edges, plan.open_edges, marked, padded)
        size = self.wiring.fields["slots"] * (2 if plan.threshold else 1) + 1
        self.machine = Machine(
            **self.wiring.fields,
            rule=self.kernel.address,
            key=stream_key(seed, stream),
            mark_below=-1 if plan.marking is None else ceil(plan.marking * 2**63) - 1,
            inputs=np.empty(BUFFER, dtype=np.int32),
            matched=np.empty(BUFFER, dtype=np.int32),
            state=np.zeros(size, dtype=np.int64),
            state_size=size,
            param=plan.param,
        )
        self.lists = 0
        if plan.threshold:
            numbers, signs = gauges(problem.n, problem.edges, plan.edges, plan.trigger)
            self.machine.update(threshold=plan.threshold, gauges=numbers, signs=signs)
        getattr(self, f"_set_up_{'greedy' if plan.rule in _GREEDY_MODES else plan.rule}")()

    @property
    def is_memoryless(self) -> bool:
        """Whether `machine.state` and the input alone fix the decision."""
        return self.plan.rule in ("longest", "first")

    @property
    def matches_on_arrival(self) -> bool:
        """Whether every match holds the arriving item."""
        return self.plan.rule in _GREEDY_MODES or (self.plan.rule == "steer" and not self.is_virtual)

    @property
    def is_virtual(self) -> bool:
        return self.lists > 0 and self.plan.rule != "oldest"

    @property
    def in_charge(self) -> "Decider":
        return self.parts[self.machine.part] if self.parts else self

    def per_class(self, slots: Counts) -> Counts:
        """Marked and unmarked items together, along the last axis."""
        by_slot = slots[..., : self.machine.slots]
        return by_slot if self.plan.marking is None else by_slot[..., 0::2] + by_slot[..., 1::2]

    def make_room(self) -> bool:
        """Called when the rule has stopped short. False if its lists are at the memory cap."""
        if self.parts:
            return self.in_charge.make_room()
        machine = self.machine
        if machine.failed == blocks.RAISED:
            raise InputError("The decision function raised an exception, or read past the end of an array.")
        if machine.failed:
            raise InputError(f"The decision function chose edge {machine.booked}, which is not a ready edge.")
        size = len(machine.links)
        if size - self.lists >= MAX_LISTED:
            return False
        self._add_nodes(size, self.lists + min(4 * (size - self.lists), MAX_LISTED))
        return True

    def resume(self, lists: list[Counts]) -> None:
        """For a rule that has not run yet: go on from the machine's queues, with these lists of stamps."""
        machine, n = self.machine, self.problem.n
        if machine.threshold:
            machine.state[n:] = [*machine.state[:n], np.count_nonzero(machine.state[:n] >= machine.threshold)]
        if self.is_virtual:
            machine.virtual[:] = machine.state[:n] - self.problem.incidence() @ [*map(len, lists)]
        stamps = np.concatenate([np.append(listed, NEVER) for listed in lists] + [[NEVER]])
        tails = np.flatnonzero(stamps == NEVER).astype(np.int32)
        links = np.arange(1, len(stamps) + 1, dtype=np.int32)
        machine.update(heads=np.append(np.int32(0), tails[:-1] + 1), tails=tails, links=links, stamps=stamps)
        self._add_nodes(len(stamps), len(stamps) + _FIRST_LISTED)

    def give_up(self) -> str:
        """Free the lists of a rule that is at the memory cap, and say so."""
        self.in_charge.machine.update(links=np.empty(0, np.int32), stamps=np.empty(0, np.int64), free=-1)
        listed = "pending matches" if self.in_charge.is_virtual else "waiting items"
        return f"Stopped at the memory cap of {MAX_LISTED:,} {listed}: the queues keep growing."

    def _set_up_greedy(self) -> None:
        self.machine.update(mode=_GREEDY_MODES[self.plan.rule], counters=np.zeros(self.problem.m, np.int64))
        if self.plan.rule == "oldest":
            self._start_lists(self.problem.n)

    def _set_up_virtual(self) -> None:
        machine, plan = self.machine, self.plan
        weights = np.zeros(self.problem.m) if plan.weights is None else plan.weights
        by_variant = (weights if plan.exponent else _free_of_rounding(weights))[machine.origins[:-1]]
        machine.update(
            weights=np.where(self.wiring.allowed, by_variant, -np.inf),
            exponent=plan.exponent,
            bars=np.full(len(machine.around), -NEVER, dtype=np.int64),
            virtual=np.zeros(machine.slots, dtype=np.int64),
        )
        # The first arrival strikes off the variants that do not belong on the shortlists.
        machine.update(
            shortlist=np.tile(np.arange(machine.variants, dtype=np.int32), 2),
            shortlisted=np.ones(2 * machine.variants, dtype=np.int32),
            hopefuls=machine.variants,
            leftovers=machine.variants,
        )
        self._start_lists(machine.variants)

    def _set_up_steer(self) -> None:
        problem = self.problem
        self.machine.update(
            mode=blocks.ON_ARRIVAL if problem.is_simple else blocks.THROUGH_VIRTUAL_QUEUES,
            shares=np.array(self.plan.target) / float(problem.total_rate),
            pulls=_pulls(problem),
            memory=np.zeros(problem.n),
            counters=np.zeros(problem.m, dtype=np.int64),
        )
        if not problem.is_simple:
            self._set_up_virtual()

    def _set_up_mixture(self) -> None:
        self.machine.counters = np.array(
            [*(part.machine.address for part in self.parts), 0, 0, 0, 0], np.int64
        )

    def _set_up_custom(self) -> None:
        problem = self.problem
        width = max(map(len, problem.edges), default=1)
        self.machine.update(
            mode=width,
            partners=np.array([edge + (-1,) * (width - len(edge)) for edge in problem.edges], dtype=np.int32),
            weights=np.array([float_rewards(problem), float_reduced_rewards(problem)]),
            memory=np.zeros(problem.n + problem.m),
            shortlist=np.zeros(problem.m + 1, dtype=np.int32),
        )

    def _start_lists(self, lists: int) -> None:
        # One more, which stays empty, for the steps that push or pop nothing.
        self.lists = lists = lists + 1
        ends = np.arange(lists, dtype=np.int32)
        self.machine.update(heads=ends, tails=ends.copy(), links=ends, stamps=np.full(lists, NEVER, np.int64))
        self._add_nodes(lists, lists + _FIRST_LISTED)

    def _add_nodes(self, used: int, size: int) -> None:
        links, stamps = np.arange(1, size + 1, dtype=np.int32), np.empty(size, dtype=np.int64)
        links[:used], stamps[:used], links[-1] = self.machine.links, self.machine.stamps, -1
        self.machine.update(links=links, stamps=stamps, free=used)


def _free_of_rounding(weights: Reals) -> Reals:
    """Weights that make the same decisions, and that add to whole queues exactly.

    Only the order of the fractional parts matters, so each becomes its rank over a power of two. Those that
    agree to nine places, such as those of 1.1 and 0.1, are ties.
    """
    ordinary = np.abs(weights) > 1e-3
    whole = np.ceil(np.where(ordinary, weights.round(9), weights))
    gaps = np.where(ordinary, (whole - weights).round(9), whole - weights)
    distinct, ranks = np.unique(np.append(gaps, 0.0), return_inverse=True)
    return whole - ranks[:-1] / 2 ** (len(distinct) - 1).bit_length()


@lru_cache(maxsize=4)
def _pulls(problem: Problem) -> Reals:
    gram = np.zeros((problem.n, problem.n))
    for edge in problem.edges:
        for i in edge:
            for j in edge:
                gram[i, j] += 1
    inverse = np.linalg.inv(gram)
    shares = np.array([rate / problem.total_rate for rate in problem.rates], dtype=float)
    return np.vstack([inverse, -inverse @ shares])
