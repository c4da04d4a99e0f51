"""What the user is told when the page makes up a value, or changes more than the user asked for."""

from collections.abc import Callable
from fractions import Fraction

from engine.analysis.wording import listed, number
from engine.catalogue import EXAMPLES, example
from engine.errors import quoted
from engine.problem import Problem
from engine.scenario import Scenario
from engine.text.units import time_text

UNDO = "Undo brings back yours."
MY_REWARDS = "“My rewards” brings back yours."


def changes(before: Problem, after: Problem) -> list[str]:
    """Every changed rate, new patience and added edge, in full."""
    rates = [
        f"The rate of {name} goes from {number(old)} to {number(new)}."
        for name, old, new in zip(before.names, before.rates, after.rates, strict=True)
        if old != new
    ]
    return rates + _new_patience(before, after) + [new_edge(after, e) for e in range(before.m, after.m)]


def _new_patience(before: Problem, after: Problem) -> list[str]:
    unit = after.time_unit
    given: dict[Fraction, list[str]] = {}
    for i, mean in enumerate(after.patience):
        if mean and not (before.patience and before.patience[i] == mean):
            given.setdefault(mean, []).append(after.names[i])
    return [
        f"Items of {'every class' if len(names) == after.n else ', '.join(names)} "
        f"give up after a mean wait of {time_text(float(mean), unit) if unit else number(mean)}."
        for mean, names in given.items()
    ]


def new_units(before: Problem, after: Problem) -> str:
    """Empty if the units are the same."""
    told = []
    if (time := after.time_unit) != before.time_unit:
        told.append(f"Times are now in {time}s, and rates per {time}." if time else "Time now has no unit.")
    if (reward := after.reward_unit) != before.reward_unit:
        told.append(f"Rewards and penalties are now in {reward}." if reward else "Rewards now have no unit.")
    return " ".join([*told, "The numbers that were there are kept, not converted."]) if told else ""


def new_edge(problem: Problem, e: int) -> str:
    first, *others = (problem.names[i] for i in problem.edges[e])
    reward = number(problem.rewards[e])
    if not others:
        return f"A new discard lets items of {first} leave unmatched, at reward {reward}."
    return f"A new edge matches {first} with {' and '.join(others)}, at reward {reward}."


def is_example(scenario: Scenario) -> bool:
    """Whether its problem is still that of the example whose title it has."""
    return any(example(e.name).problem == scenario.problem for e in EXAMPLES if e.title == scenario.title)


def is_own_work(scenario: Scenario) -> bool:
    return scenario.problem.n > 0 and not is_example(scenario)


def _add_class(before: Problem, after: Problem) -> str | None:
    # A new class with the same rate as all the others needs no notice.
    if len(set(before.rates)) == 1 and not (after.patience or after.penalties or after.profiles):
        return None
    why = ", the median of the others" if before.n else ""
    note = f"The new class {after.names[-1]} arrives at rate {number(after.rates[-1])}{why}."
    if after.patience and (mean := after.patience[-1]):
        note += f" Its patience is {number(mean)}, the median of those that give up."
    if after.spreads and after.spreads[-1] != 1:
        note += " Its patience has the same spread as the others'."
    if after.profiles and after.profiles[-1]:
        note += " Its rate follows the same profile as the others'."
    if after.penalties and after.penalties[-1]:
        note += f" Its penalty is {number(after.penalties[-1])}, the median of the others."
    return note


def _add_edge(before: Problem, after: Problem) -> str | None:
    like_all_others = set(before.rewards) == {after.rewards[-1]} and len(after.edges[-1]) > 1
    return None if like_all_others else new_edge(after, before.m)


def _remove_class(before: Problem, after: Problem) -> str | None:
    (name,) = set(before.names) - set(after.names)
    if not (lost := before.m - after.m):
        return None
    edges = f"{lost:,} edges" if lost > 1 else "edge"
    return f"Deleted class {quoted(name)} and its {edges}. Undo brings them back."


def _set_rates(before: Problem, after: Problem) -> str:
    return " ".join(changes(before, after))


def _degree_rates(before: Problem, after: Problem) -> str:
    rates = listed([number(rate) for rate in after.rates])
    return f"Each rate is now its class’s degree, at least 1: {rates}. {UNDO}"


def _uniform_rates(before: Problem, after: Problem) -> str:
    return f"Every rate is now 1. {UNDO}"


# By the name of the edit. Each is asked only when the problem has changed.
TOLD: dict[str, Callable[[Problem, Problem], str | None]] = {
    tell.__name__.removeprefix("_"): tell
    for tell in (_add_class, _add_edge, _remove_class, _set_rates, _degree_rates, _uniform_rates)
}
