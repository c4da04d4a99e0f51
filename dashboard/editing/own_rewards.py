"""The user's rewards, set aside when the page replaces them, as a click on a vertex does.

They are kept in the scenario's `view`, so undo, links and files all hold them: for each edge, the user's
reward and the one that the page gave it. A reward that is no longer the given one was typed since.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from dashboard.following import Change
from engine.errors import InputError
from engine.inputs.numbers import Number, exact, to_text
from engine.scenario import Scenario

_KEY = "own_rewards"

_Pair = tuple[Fraction, Fraction]


def own_rewards(scenario: Scenario) -> list[Fraction]:
    """Empty unless some are set aside."""
    return [own for own, _ in _pairs(scenario)]


def stand_in(scenario: Scenario, rewards: Iterable[Number]) -> Scenario:
    """The scenario with rewards of the page's making, and the user's set aside."""
    now, problem = scenario.problem.rewards, scenario.problem.with_rewards(rewards)
    pairs = _pairs(scenario) or list(zip(now, now, strict=True))
    typed = (own if given == reward else reward for (own, given), reward in zip(pairs, now, strict=True))
    return _holding(replace(scenario, problem=problem), list(zip(typed, problem.rewards, strict=True)))


def bring_back(scenario: Scenario) -> Scenario:
    rewards = own_rewards(scenario) or scenario.problem.rewards
    return _holding(replace(scenario, problem=scenario.problem.with_rewards(rewards)), [])


def follow_own_rewards(scenario: Scenario, change: Change) -> Scenario:
    """`scenario` holds them for the problem before `change`. A new edge's reward is the user's own."""
    if _KEY not in scenario.view:
        return scenario
    pairs, rewards = _pairs(replace(scenario, problem=change.before, positions=None)), change.after.rewards
    moved = [(rewards[e], rewards[e]) if old is None else pairs[old] for e, old in enumerate(change.sources)]
    return _holding(scenario, moved)


def without_settings(scenario: Scenario) -> Scenario:
    """The scenario with nothing in its `view` but the user's rewards."""
    return _holding(scenario, _pairs(scenario))


def _pairs(scenario: Scenario) -> list[_Pair]:
    """A file can hold anything here, so what is malformed is ignored and the drawing still opens."""
    try:
        pairs = [(exact(own), exact(given)) for own, given in scenario.view.get(_KEY, ())]
    except (InputError, TypeError, ValueError):
        return []
    return pairs if len(pairs) == scenario.problem.m else []


def _holding(scenario: Scenario, pairs: Sequence[_Pair]) -> Scenario:
    aside = pairs and tuple(own for own, _ in pairs) != scenario.problem.rewards
    return replace(scenario, view={_KEY: [list(map(to_text, pair)) for pair in pairs]} if aside else {})
