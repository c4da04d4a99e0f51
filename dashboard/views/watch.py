"""The queues and the story of the policy being watched."""

from collections import Counter

from dashboard.parts import Parts
from dashboard.parts.runs import Watched
from dashboard.policy_words import run_title
from dashboard.results.watch import Story
from dashboard.views.base import View
from engine.simulation import Step
from engine.simulation.stepper import gates_of
from engine.text.units import time_text

MOST_PENDING_SHOWN = 12
_MOST_TOLD = 3


class WatchView(View):
    @property
    def busy(self) -> bool:
        return self.visit.watch.task.busy

    def follow(self) -> None:
        runs, watch = self.visit.runs, self.visit.watch
        if self.settings.tab == "watch" and runs.policies and self.problem.m:
            policy = runs.policies[runs.chosen]
            watch.follow(self.problem, policy, self.visit.state.scenario.seed)
        else:
            watch.task.clear()

    def parts(self) -> Parts:
        task = self.visit.watch.task
        return {"watch": _story(task.value) if task.value else {"error": task.error}}


def _story(story: Story) -> Watched:
    part: Watched = {"label": run_title(story.policy), "log": [_line(story, step) for step in story.steps]}
    closed, opened, opening = gates_of(story.stepper)
    part |= {"closed": closed, "opened": opened, "opening": opening}
    if not story.steps:
        return part | {"queues": [0] * story.problem.n}
    step = story.steps[0]
    return part | {
        "count": step.count,
        "arrived": step.arrived,
        "matched": [
            *(e for each in step.earlier for e in each.edges),
            *[step.matched or 0] * (step.matched is not None),
        ],
        "left": list(Counter(step.left).items()),
        "queues": step.queues,
        "virtual": step.virtual,
        "pending": step.pending[:MOST_PENDING_SHOWN],
        "pending_count": len(step.pending),
    }


def _line(story: Story, step: Step) -> str:
    names = story.problem.names
    gone = ", ".join(f"{count} of class {names[i]}" for i, count in Counter(step.left).items())
    before = f"Gave up waiting: {gone}. " if gone else ""
    arrival = f"Class {names[step.arrived]} arrives: {step.why}"
    if step.time is None:
        return f"#{step.count}  {before}{arrival}"
    rung = (f"At {_moment(story, each.time)}, {each.why}. " for each in step.earlier[-_MOST_TOLD:])
    more = f"After {len(step.earlier) - _MOST_TOLD} more such: " * (len(step.earlier) > _MOST_TOLD)
    return f"#{step.count}  {before}{more}{''.join(rung)}At {_moment(story, step.time)}, c{arrival[1:]}"


def _moment(story: Story, time: float) -> str:
    return time_text(time, story.problem.time_unit, digits=4)
