"""One visitor's chosen grids, as they follow the problem and grow with the results."""

from collections.abc import Mapping
from functools import lru_cache
from weakref import WeakKeyDictionary

from dashboard.grids.allowance import Allowance
from dashboard.grids.choice import ChosenGrid, choose_grid
from dashboard.results.live_sweep import NamelessProblem, nameless
from engine.policies import Policy
from engine.policies.progressions import Progression
from engine.problem import Problem
from engine.simulation.milestone import Milestone

# By problem and seed, for all visitors, while the store has any of their runs. So an undo is instant.
_MILESTONES: WeakKeyDictionary[NamelessProblem, dict[int, dict[Policy, Milestone]]] = WeakKeyDictionary()


class Grids:
    def __init__(self) -> None:
        self._problem = Problem()
        self.allowance = Allowance.of(self._problem, 1, 0)
        self._milestones: dict[Policy, Milestone] = {}
        self._last_final: dict[Policy, frozenset[float]] = {}

    def follow(
        self, problem: Problem, seed: int, allowance: Allowance, news: Mapping[Policy, Milestone]
    ) -> None:
        if problem.edges != self._problem.edges:
            self._last_final = {}
        self._problem, self.allowance = problem, allowance
        known = self._milestones = _MILESTONES.setdefault(nameless(problem), {}).setdefault(seed, {})
        for policy, milestone in news.items():
            # A run that starts again has nothing to add yet, not even to a failure.
            is_blank = milestone.outcome == "unsettled" and not milestone.arrivals
            if not is_blank and milestone.arrivals >= known.get(policy, milestone).arrivals:
                known[policy] = milestone

    def has_judged(self, policy: Policy) -> bool:
        return policy in self._milestones and self.allowance.decides(self._milestones[policy])

    def choose(self, curve: Policy, progression: Progression) -> ChosenGrid:
        """The values of the `curve` that this point is on.

        Until the choice is final, the last one's values stay too, so that no curve shrinks during a drag.
        """
        found = choose_grid(progression, lambda value: self._milestones.get(at(curve, value)), self.allowance)
        name = at(curve, None)
        if found.final:
            self._last_final[name] = found.values
        return found._replace(values=found.values | self._last_final.get(name, found.values))


@lru_cache(maxsize=2048)
def at(curve: Policy, value: float | None) -> Policy:
    """Another point of the same curve."""
    return Policy(curve.name, value, **curve.options)
