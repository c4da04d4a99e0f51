"""Measures one policy. Results are kept, so a search under a new limit repeats no work."""

import threading
from dataclasses import dataclass, replace

from engine.advice.candidate import Candidate
from engine.errors import InputError
from engine.exact import Budget, Unsolvable, solvable, solve
from engine.policies import Policy, claim
from engine.policies.policy import plan_for
from engine.problem import Problem
from engine.scenario import MAX_SEED
from engine.simulation import Run
from engine.simulation.statistics.intervals import MIN_BATCHES
from engine.work.background import give_way
from engine.work.cancel import checkpoint
from engine.work.kept import kept

_QUICK = Budget(states=30_000, seconds=0.5)
_FRESH_SEED_OFFSET = 1_000_003
DECISIVE = 2**22
GROWTH = 4  # From one length of run to the next.

_thread = threading.local()  # Its latest run, which is most often the next to be lengthened.


@dataclass(frozen=True)
class Trials:
    """All the runs of a search see the same arrivals; those that confirm its choices see fresh ones."""

    problem: Problem
    seed: int
    longest: int
    timed: bool = False  # For percentiles.

    @property
    def longest_search(self) -> int:
        return max(self.longest // GROWTH, 1)

    @property
    def shortest(self) -> int:
        return min(2**17, self.longest_search)

    def after(self, arrivals: int) -> int:
        """The next length of a run. Under a profile, it has no interval until enough periods have passed."""
        period = float(self.problem.total_rate * (self.problem.period or 0)) * bool(self.problem.profiles)
        return max(GROWTH * arrivals, int(min((MIN_BATCHES + 2) * period, self.longest)))

    def objection(self, policy: Policy) -> str | None:
        """Why no run of this policy could be recommended, however settled it looked."""
        try:
            plan = plan_for(self.problem, policy)
        except InputError as error:
            return str(error)
        if (theory := claim(self.problem, policy)).stable is False:
            return f"Unstable. {theory.reason}"
        if plan.settings.get("exponent"):
            return "Its penalty grows for ever, so a run's delay and regret are not those of the long run."
        return None

    def simulated(self, policy: Policy, arrivals: int) -> Candidate:
        return _simulated(self.problem, policy, self.seed, arrivals, self.timed, policy.revision)

    def confirmed(self, policy: Policy, arrivals: int) -> Candidate:
        seed = (self.seed + _FRESH_SEED_OFFSET) % (MAX_SEED + 1)
        return replace(
            _simulated(self.problem, policy, seed, arrivals, self.timed, policy.revision), confirmed=True
        )

    def decisive(self, policy: Policy) -> Candidate:
        """Figures that are sharp enough to choose between close rivals."""
        length = min(self.after(DECISIVE // GROWTH), self.longest)
        point = self.solved(policy) or self.confirmed(policy, length)
        while point.status == "unconverged" and length < self.longest:
            point = self.confirmed(policy, length := min(2 * length, self.longest))
        return point

    def sharpest(self, point: Candidate) -> Candidate:
        return self.solved(point.policy) or self.simulated(point.policy, self.longest_search)

    def can_solve(self, policy: Policy) -> bool:
        return not self.timed and solvable(self.problem, policy)

    def solved(self, policy: Policy) -> Candidate | None:
        """None where there is no quick exact answer."""
        return None if self.timed else _solved(self.problem, policy)


@kept
def _simulated(
    problem: Problem, policy: Policy, seed: int, arrivals: int, timed: bool, revision: int
) -> Candidate:
    key = problem, policy, seed, timed, revision
    latest, run = vars(_thread).pop("latest", (None, None))
    if latest != key or run.arrivals > arrivals:
        run = Run(problem, policy, seed, timed=timed)
    for _ in run.chunks(arrivals):
        give_way()
        checkpoint()
    _thread.latest = key, run
    return Candidate.of(policy, run.estimate())


def free_latest_run() -> None:
    vars(_thread).clear()


@kept
def _solved(problem: Problem, policy: Policy) -> Candidate | None:
    try:
        return (
            Candidate.of(policy, solve(problem, policy, _QUICK), problem)
            if solvable(problem, policy)
            else None
        )
    except Unsolvable:
        return None
