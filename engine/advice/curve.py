"""The search along one policy's curve: screen its grid, sharpen what matters, fill gaps, confirm."""

from dataclasses import replace
from math import inf

from engine.advice.candidate import Candidate, Limit
from engine.advice.gaps import next_values
from engine.advice.trials import DECISIVE, GROWTH, Trials
from engine.errors import InputError
from engine.policies import Policy

_MOST_CONFIRMATIONS = 4
_SHARP, _ROUGH = 0.015, 0.03  # The relative margins at which a run is long enough.
# A curve is behind if no point of it beats the leader, and then gets at most this many new values, and runs
# of this many arrivals. It gets none if each point is this many times worse, or one past the limit far worse.
_FEW_VALUES, _FEW_ARRIVALS, _HOPELESS, _FAR_WORSE = 3, 2**21, 1.02, 1.2
_FAR_BEHIND = 1.6  # Where items give up, no short run is this far off by chance or by its warm-up.
_SAME_DELAY = 0.002
_NEAR_THE_GOALS = 1.3  # A point that is further past a cap gives no hope of its neighbours.


class Curve:
    """One thread at a time works on it.

    `grid` has the policies to start from. They differ in their parameter alone, which stays as it is given
    unless `free`.
    """

    def __init__(
        self, grid: list[Policy], free: bool, trials: Trials, limit: Limit, precision: float = _SHARP
    ) -> None:
        self.grid, self._trials, self._limit = grid, trials, limit
        self.policy = grid[0]
        self.points: dict[Policy, Candidate] = {}
        self.refusals: dict[Policy, str] = {}
        self.parameter = self.policy.kind.parameter if free and self.policy.param is not None else None
        self.spare_values = _FEW_VALUES if self._only_reward_counts else 12  # To try outside the grid.
        self._precision = precision
        self._unsolved_delay = inf  # Longer queues than these make too large a chain.

    @property
    def best(self) -> Candidate | None:
        """The best point within the limit, or else the nearest to it."""
        return min(self.points.values(), key=self._limit.order, default=None)

    @property
    def _only_reward_counts(self) -> bool:
        return bool(self._trials.problem.patience) and self._limit.cap == inf

    def learn(self, candidate: Candidate) -> None:
        if self._admits(candidate.policy):
            self.points[candidate.policy] = candidate

    def screen(self) -> "Curve":
        """Short runs along the grid. A free parameter stops once longer waits are of no use."""
        order = self.parameter.waiting_order(self._trials.problem) if self.parameter else 0
        seen: list[Candidate] = []
        for policy in sorted(self.grid, key=lambda policy: order * (policy.param or 0)):
            self._try(policy)
            seen += [self.points[policy]] if policy in self.points else []
            if (
                self.parameter
                and len(seen) > 1
                and (self._limit.is_left_behind(*seen[-2:]) or _has_ended(seen))
            ):
                break
        return self

    def finish(self, leader: Candidate | None) -> "Curve":
        if leader:
            bar = self._limit.objective(leader).high
            if self._trials.problem.patience and self._looks_behind(_FAR_BEHIND * bar):
                return self
            if self._is_hopeless(bar, _HOPELESS):
                self._trials = replace(self._trials, longest=min(self._trials.longest, _FEW_ARRIVALS))
                return self.settle(self.best)  # So that it has a verdict.
            if self._is_hopeless(bar, 1) or (self._trials.problem.patience and self._looks_behind(bar)):
                self._precision, self.spare_values = _ROUGH, min(self.spare_values, _FEW_VALUES)
                self._trials = replace(self._trials, longest=min(self._trials.longest, _FEW_ARRIVALS))
        self._refine()
        if not self._only_reward_counts:  # Otherwise only a finalist needs it, and `decide` sees to that.
            self._confirm()
        return self

    def screen_if_promising(self, leader: Candidate | None) -> "Curve":
        """For a policy that is slow to set up. Where items give up its curve is flat, so one point tells."""
        if leader and self.parameter and self._trials.problem.patience:
            self._try(self.grid[len(self.grid) // 2])
            if self._is_hopeless(self._limit.objective(leader).high, _FAR_WORSE):
                return self
            return self if self.screen()._settles_behind(leader) else self.finish(leader)
        return self.screen().finish(leader)

    def _settles_behind(self, leader: Candidate) -> bool:
        """Whether even the point that looks best, once settled, loses to the leader."""
        objective = self._limit.objective
        first = min(self.points.values(), key=lambda point: objective(point).value, default=None)
        return not first or objective(self.settle(first).points[first.policy]).value > objective(leader).high

    def _looks_behind(self, bar: float) -> bool:
        """By the estimates alone. Where stock turns over slowly, a short run's interval says nothing."""
        return all(self._limit.objective(point).value > bar for point in self.points.values())

    def settle(self, point: Candidate | None = None) -> "Curve":
        """Lengthens a point's run, by default the latest, until it can be judged or may grow no more."""
        point = point or self.points.get(self.grid[-1]) if self.grid else point
        while point and self._is_in_doubt(point) and self._is_rough(point):
            self._sharpen(point)
            point = None if self.points[point.policy] == point else self.points[point.policy]
        return self

    def _is_in_doubt(self, point: Candidate) -> bool:
        limited = self._limit.limited(point)
        return not point.trusted or limited.value <= self._limit.cap < limited.high

    def _is_hopeless(self, bar: float, factor: float) -> bool:
        limit, points = self._limit, self.points.values()
        near = (p for p in points if not limit.goals or limit.limited(p).low <= _NEAR_THE_GOALS)
        too_slow = (p for p in points if limit.measure == "delay" and p.delay_ci[0] > limit.value)
        return all(limit.objective(point).low > factor * bar for point in near) or any(
            limit.objective(point).low > _FAR_WORSE * bar for point in too_slow
        )

    def decide(self) -> "Curve":
        """Measures its best point as sharply as a final choice needs, on fresh arrivals."""
        for _ in range(_MOST_CONFIRMATIONS):
            if (best := self.best) is None or not self._limit.is_met_by(best):
                break
            sharp = best if best.exact else self._trials.decisive(best.policy)
            if best.confirmed and (best.arrivals or inf) >= (sharp.arrivals or inf):
                break
            self.points[best.policy] = sharp
        self._confirm()
        return self

    def _refine(self) -> None:
        while True:
            while point := self._most_promising():
                self._sharpen(point)
            policy = self._next_policy()
            if policy is None:
                return
            self.spare_values -= 1
            self._try(policy)

    def _confirm(self) -> None:
        """The best of many noisy runs is partly the luckiest, so it must do as well on fresh arrivals."""
        for _ in range(_MOST_CONFIRMATIONS):
            best = self.best
            if best is None or best.confirmed or not self._limit.is_met_by(best):
                return
            self.points[best.policy] = self._solved(best) or self._run_afresh(best)
            if not self._limit.is_met_by(self.points[best.policy]):
                self.spare_values += 1
                self._refine()
        self.points = {
            policy: point
            for policy, point in self.points.items()
            if point.confirmed or not self._limit.is_met_by(point)
        }

    def _try(self, policy: Policy) -> None:
        try:
            if self._admits(policy):
                self.points[policy] = self._trials.simulated(policy, self._trials.shortest)
        except InputError as error:
            self.refusals[policy] = str(error)

    def _admits(self, policy: Policy) -> bool:
        if objection := self._trials.objection(policy):
            self.refusals[policy] = objection
        return objection is None

    def _most_promising(self) -> Candidate | None:
        """A run that is still too rough, and that is the best point or may turn out to beat it."""
        limit, best = self._limit, self.best
        if best is None:
            return None
        if limit.is_met_by(best):
            ceiling, bar = limit.cap, limit.objective(best).value
        else:
            ceiling, bar = max(limit.cap, limit.limited(best).value), inf
        rivals = [
            point
            for point in self.points.values()
            if point is best or (limit.limited(point).low <= ceiling and limit.objective(point).low < bar)
        ]
        if self._only_reward_counts:  # Runs on the same arrivals rank each other long before they settle.
            rivals = sorted(rivals, key=lambda point: point.regret)[:2]
        # Of two runs that may both meet the limit, the one with shorter queues settles sooner.
        return min(
            filter(self._is_rough, rivals), key=lambda point: (point.arrivals, point.delay), default=None
        )

    def _is_rough(self, point: Candidate) -> bool:
        if point.confirmed or point.status == "capped":
            return False
        if point.delay < self._unsolved_delay and self._trials.can_solve(point.policy):
            return True
        return (point.arrivals or 0) < self._trials.longest_search and not self._is_sharp(point)

    def _is_sharp(self, point: Candidate) -> bool:
        limited, objective = self._limit.limited(point), self._limit.objective(point)
        room = abs(self._limit.cap - limited.value)
        return (
            point.trusted
            and limited.margin <= max(self._precision * limited.value, room / 3)
            and objective.margin <= 3 * max(self._precision, _SHARP) * objective.value
        )

    def _sharpen(self, point: Candidate) -> None:
        length = min(self._trials.after(point.arrivals or 0), self._trials.longest_search)
        if solution := self._solved(point):
            self.points[point.policy] = solution
        elif length > (point.arrivals or 0):
            self.points[point.policy] = self._trials.simulated(point.policy, length)

    def _solved(self, point: Candidate) -> Candidate | None:
        if point.delay >= self._unsolved_delay:
            return None
        solution = self._trials.solved(point.policy)
        if solution is None:
            self._unsolved_delay = 0.8 * point.delay  # A margin, since failures are slow.
        return solution

    def _run_afresh(self, point: Candidate) -> Candidate:
        """Its length depends on the interval's width, never on which side of the limit it falls."""
        trials, limit, searched = self._trials, self._limit, point.arrivals or 0
        most, chosen = max(trials.longest, searched), limit.limited(point)
        wanted = max(chosen.margin * 0.7, (limit.cap - chosen.value) / 3)
        length = min(
            max(searched, DECISIVE) if self._only_reward_counts else GROWTH * searched, trials.longest
        )
        while True:
            fresh = trials.confirmed(point.policy, length)
            if length == most or (fresh.trusted and limit.limited(fresh).margin <= wanted):
                return fresh
            length = min(2 * length, most)

    def _is_at_limit(self) -> bool:
        """Whether the best run leaves less room than the next would be able to tell."""
        best, limit = self.best, self._limit
        if best is None or best.exact or not limit.is_met_by(best):
            return False
        return limit.limited(best).high >= limit.cap * (1 - self._precision)

    def _next_policy(self) -> Policy | None:
        if not (self.parameter and self.points and self.spare_values):
            return None
        if self._is_at_limit():
            return None
        points = sorted(self.points.values(), key=lambda point: point.policy.param or 0)
        for value in next_values(points, self.parameter, self._limit):
            policy = Policy(self.policy.name, value, **self.policy.options)
            if policy not in self.points and policy not in self.refusals:
                return policy
        return None


def _has_ended(points: list[Candidate]) -> bool:
    """Where items give up, a curve moves and then rests: they leave before any longer wait counts."""
    first, *_, before, last = (point.delay for point in (points[0], *points))
    return first < 0.9 * last and abs(last - before) < _SAME_DELAY * last and bool(points[0].abandonment)
