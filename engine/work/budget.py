"""How much an exact answer, or a frontier, may cost."""

from dataclasses import dataclass
from time import thread_time

from engine.errors import InputError
from engine.inputs.numbers import exact, whole
from engine.work.background import give_way
from engine.work.cancel import checkpoint

# The last resort: processor time may be this many times the budget, plus this many seconds.
_SLOWEST_MACHINE, _GRACE = 10, 5


class Unsolvable(InputError):
    """There is no exact answer, or none within the budget. The message says why."""


class OverBudget(Unsolvable):
    def __init__(self, allowance: str) -> None:
        super().__init__(f"An exact answer needs more than the budget of {allowance}. Simulate instead.")
        self.allowance = allowance

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return type(self), (self.allowance,)


@dataclass(frozen=True)
class Budget:
    """When `solve` gives up, or `frontier` stops.

    Args:
        states: The most states of a chain.
        seconds: The most work, as the time that it takes on a fast laptop. Operations are counted and not
            timed, so every machine gives the same answers, unless it is over ten times slower.
        megabytes: The most memory.
    """

    states: int = 200_000
    seconds: float = 1.5
    megabytes: int = 400

    def __post_init__(self) -> None:
        object.__setattr__(self, "states", whole(self.states, "The budget of states", 1, 10**8))
        object.__setattr__(self, "megabytes", whole(self.megabytes, "The budget of megabytes", 1, 10**6))
        object.__setattr__(self, "seconds", float(exact(self.seconds, "The budget of seconds")))
        if self.seconds <= 0:
            raise InputError("The budget of seconds must be above 0.")


class Meter:
    """One solve's spending. Each check is also a point where the solve can pause or be cancelled.

    Callers price each step from its size. The prices are fitted to timings on an AMD EPYC core, to within
    a factor of about two.
    """

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.seconds = 0.0
        self._started = thread_time()

    def spend(self, seconds: float) -> None:
        """Pay for the next step, or give up."""
        self.seconds += seconds
        self.check()

    def check(self, states: float = 0, memory: float = 0, seconds: float = 0) -> None:
        """Give up unless there is room for this many states and bytes, and this much more work."""
        give_way()
        checkpoint()
        if states > self.budget.states:
            raise OverBudget(f"{self.budget.states:,} states")
        if memory > self.budget.megabytes * 2**20:
            raise OverBudget(f"{self.budget.megabytes:,} MB")
        if self.seconds + seconds > self.budget.seconds:
            raise OverBudget(f"{self.budget.seconds:g} s")
        if (taken := thread_time() - self._started) > _SLOWEST_MACHINE * self.budget.seconds + _GRACE:
            raise OverBudget(f"{taken:.0f} s by this machine's clock, though a faster one may get further")
