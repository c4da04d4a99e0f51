"""The verdict's reason in plain words, which stay short however many and long the names."""

from collections.abc import Sequence
from fractions import Fraction

from engine.analysis.stability import Stability
from engine.analysis.wording import classes, number
from engine.problem import Problem

_LONGEST_GROUP = 44
_MOST_LISTED = 5


def plain_reason(problem: Problem, verdict: Stability) -> str:
    if verdict.stabilizable is None and problem.has_clock:
        return verdict.reason
    if verdict.stabilizable is None:
        return "Some items wait for ever for several partners, who may give up before they are all there."
    if verdict.stabilizable and problem.patience:
        if len(problem.impatient) == problem.n:
            return "Every item gives up in the end, so no queue grows without end, whatever the policy."
        return "Items that give up cannot pile up, and with the right policy the others do not either."
    if verdict.stabilizable:
        return "With the right policy, no queue grows without end."
    if verdict.cause == "empty":
        return verdict.reason
    reason = _why_not(problem, verdict)
    return reason[0].upper() + reason[1:]


def _why_not(problem: Problem, verdict: Stability) -> str:
    heavy, light = _group(problem, verdict.overloaded), _group(problem, verdict.partners)
    more, less = (
        sum((problem.rates[i] for i in side), Fraction(0)) for side in (verdict.overloaded, verdict.partners)
    )
    one = len(verdict.overloaded) == 1
    if verdict.cause == "isolated":
        return f"{heavy} {'has no edge, so its' if one else 'have no edge, so their'} items wait for ever."
    if verdict.cause == "rank":
        return f"matches use {heavy} and {light} in fixed proportions, so any surplus piles up."
    if verdict.cause == "certificate":
        return f"{heavy} can only leave with {light}, of which too few arrive to catch up."
    if verdict.cause == "bipartite":
        sides = f"{heavy} can only match {light} (no odd cycle)"
        if more == less:
            return f"{sides}, so by chance one side piles up."
        return f"{sides}, and arrive{'s' * one} faster: {number(more)} against {number(less)}."
    pace = "no faster, so a backlog never clears" if more == less else f"at only {number(less)}"
    if more != less and number(more) == number(less):
        pace = f"at {number(more - less)} less"
    return f"{heavy} arrive{'s' * one} at rate {number(more)} but can only match {light}, arriving {pace}."


def _group(problem: Problem, indices: Sequence[int]) -> str:
    """A few short names in full; otherwise their shared first word, or the busiest and a count."""
    names, count = [problem.names[i] for i in indices], len(indices)
    if count < 2 or (count <= _MOST_LISTED and len(classes(problem, indices)) <= _LONGEST_GROUP):
        return classes(problem, indices)
    word, *others = {name.split()[0] for name in names}
    if not others and len(word) < _LONGEST_GROUP / 2:
        whole = count == sum(name.split()[0] == word for name in problem.names)
        return f"{'the ' * whole}{count:,} “{word}” classes"
    busiest = max(indices, key=problem.rates.__getitem__)
    return f"{classes(problem, [busiest])} and {count - 1:,} other{'s' * (count > 2)}"
