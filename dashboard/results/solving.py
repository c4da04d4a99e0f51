"""Exact answers for the page, one at a time across all visitors."""

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

from dashboard.results.live_sweep import nameless
from dashboard.work.store import STORE, Work
from dashboard.work.tasks import Task, wait_unless_cancelled
from engine.errors import InputError
from engine.exact import Budget, Solution, solvable, solve
from engine.policies import Policy
from engine.problem import Problem
from engine.work.background import run_in_background
from engine.work.cancel import checkpoint

T = TypeVar("T")

# Solving is mostly Python, so visitors take turns rather than starve the page of the GIL.
_SOLVER_TURN = threading.Lock()
# Seconds left to a new problem's first estimates, which take twice as long beside the solver.
_FIRST_ESTIMATES = 0.15


@contextmanager
def solver_turn(turn: threading.Lock = _SOLVER_TURN) -> Iterator[None]:
    while not turn.acquire(timeout=0.02):
        checkpoint()
    try:
        yield
    finally:
        turn.release()
        # Or this thread would take the lock again before a waiting one has woken.
        time.sleep(0.001)


def in_turns(stages: Iterator[T], turn: threading.Lock = _SOLVER_TURN) -> Iterator[T]:
    """The same stages, each worked out in a turn of its own."""
    while True:
        with solver_turn(turn):
            stage = next(stages, None)
        if stage is None:
            return
        yield stage


def solve_in_turn(problem: Problem, policy: Policy, budget: Budget | None = None) -> Solution | None:
    """The exact answer, or None where there is none to be had quickly."""
    if not solvable(problem, policy):
        return None
    with solver_turn():
        return _solution(problem, policy, budget)


def _solution(problem: Problem, policy: Policy, budget: Budget | None = None) -> Solution | None:
    try:
        return solve(problem, policy, budget)
    except InputError:
        return None


class _Answer(Work):
    def __init__(self, policy: Policy) -> None:
        self.policy = policy
        self.known = False
        self.solution: Solution | None = None


class ExactAnswers:
    """One visitor's exact points. An answer is the store's, whatever list it was asked for in."""

    def __init__(self) -> None:
        self._task: Task[None] = Task(private=True)
        self._subject: object = None
        self._asked: object = None
        self._answers: list[_Answer] = []
        self._curves: list[list[_Answer]] = []
        self._solving: _Answer | None = None

    def follow(self, problem: Problem, policies: Sequence[Policy], curves: Sequence[Sequence[int]]) -> None:
        """Solve the `policies` whose indices are in `curves`."""
        subject = nameless(problem)
        if (asked := (subject, tuple(policies), tuple(map(tuple, curves)))) != self._asked:
            before, self._asked = self._answers, asked
            answers = [STORE.hold((subject, policy), partial(_Answer, policy)) for policy in policies]
            # Cancel the job before the list changes, or it might solve a new point on the old problem.
            dropped = self._solving is not None and self._solving not in answers
            if subject is not self._subject or dropped or self._task.error:
                self._task.clear()
                self._solving = None
            self._subject, self._answers = subject, answers
            by_size = partial(_chain_size, problem)
            self._curves = [sorted((answers[i] for i in c), key=by_size) for c in curves if answers]
            for answer in before:
                STORE.release(answer)
        if self.busy and not self._task.busy:
            self._task.clear()
            self._task.follow(self._solve, problem)

    @property
    def value(self) -> dict[int, Solution]:
        """The answers so far, by index."""
        return {i: answer.solution for i, answer in enumerate(self._answers) if answer.solution}

    @property
    def busy(self) -> bool:
        return bool(self._next_ones()) and not self._task.error

    def clear(self) -> None:
        self._task.clear()
        for answer in self._answers:
            STORE.release(answer)
        self._subject = self._asked = self._solving = None
        self._answers, self._curves = [], []

    def _next_ones(self) -> dict[int, _Answer]:
        """Each curve's next point. A curve is solved from its smallest chain up, until one fails."""
        firsts = (next((answer for answer in curve if not answer.solution), None) for curve in self._curves)
        return {k: answer for k, answer in enumerate(firsts) if answer and not answer.known}

    def _solve(self, problem: Problem) -> Iterator[None]:
        """The curve whose last point was quickest goes next."""
        run_in_background()
        if not any(answer.known for answer in self._answers):
            wait_unless_cancelled(_FIRST_ESTIMATES)
        seconds: dict[int, float] = {}
        while waiting := self._next_ones():
            checkpoint()  # Only now, since the list just read may belong to a newer problem.
            curve = min(waiting, key=lambda k: seconds.get(k, 0))
            answer = self._solving = waiting[curve]
            started = time.thread_time()
            if solvable(problem, answer.policy):
                with solver_turn():
                    if not answer.known:  # Or else another visitor has just found it.
                        answer.solution, answer.known = _solution(problem, answer.policy), True
            answer.known = True
            seconds[curve] = time.thread_time() - started
            yield None


def _chain_size(problem: Problem, answer: _Answer) -> float:
    parameter = answer.policy.kind.parameter
    return (answer.policy.param or 0) * parameter.waiting_order(problem) if parameter else 0
