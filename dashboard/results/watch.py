"""A policy run one arrival at a time, with the story so far."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from dashboard.work.tasks import Task
from engine.errors import InputError
from engine.policies import Policy
from engine.problem import Problem
from engine.simulation import Step, Stepper

REMEMBERED_STEPS = 6


@dataclass
class Story:
    problem: Problem
    policy: Policy
    stepper: Stepper
    steps: deque[Step] = field(default_factory=lambda: deque(maxlen=REMEMBERED_STEPS))


class Watch:
    def __init__(self) -> None:
        # A task, because the first stepper may have to wait for its kernel to compile.
        self.task: Task[Story] = Task(private=True)

    def follow(self, problem: Problem, policy: Policy, seed: int) -> None:
        self.task.follow(_begin, problem, policy, seed)

    def step(self, arriving: int | None) -> None:
        if self.task.error:
            raise InputError(self.task.error)
        if story := self.task.value:
            story.steps.appendleft(story.stepper.step(arriving))


def _begin(problem: Problem, policy: Policy, seed: int) -> Iterator[Story]:
    yield Story(problem, policy, Stepper(problem, policy, seed))
