"""Chooses the method, or says why there is none."""

from engine.errors import InputError, wrong
from engine.exact.chain import solve_chain
from engine.exact.mixtures import mixed
from engine.exact.product_form import solve_fcfm
from engine.exact.solution import Solution
from engine.formats.arguments import ProblemLike, as_problem
from engine.policies import Policy, as_policy, claim
from engine.policies.policy import parts_of, plan_for
from engine.problem import Problem
from engine.simulation.rules import RULES
from engine.work.budget import Budget, Unsolvable


def solve(problem: ProblemLike, policy: Policy | str, budget: Budget | None = None) -> Solution:
    """A policy's stationary behaviour, without simulation.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.
        policy: A `Policy`, or a policy's name.
        budget: When to give up; `Budget()` by default.

    Returns:
        A `Solution`, with `delay`, `regret`, `rates`, `class_delays`, `abandonment`, `tails` and `error`.

    Raises:
        Unsolvable: There is no exact answer, or none within the budget. The message says why.

    >>> triangle = Problem.build({1: 3, 2: 4, 3: 5}, [(1, 2), (1, 3), (2, 3)])
    >>> solve(triangle, "fcfm").fractions.delay
    Fraction(23, 120)
    >>> round(solve(triangle, "longest").delay * 120, 4)
    23.0
    """
    problem, policy = as_problem(problem), as_policy(policy)
    if not isinstance(budget, Budget | None):
        raise wrong("The budget", "a Budget, such as Budget(seconds=10)", budget)
    if reason := _obstacle(problem, policy):
        raise Unsolvable(reason)
    if parts := parts_of(policy):
        first, second = (solve(problem, part, budget) for part in parts)
        return mixed(first, second, policy.param or 0)
    if plan_for(problem, policy).rule == "fcfm":
        return solve_fcfm(problem, budget or Budget())
    return solve_chain(problem, policy, budget or Budget())


def solvable(problem: ProblemLike, policy: Policy | str) -> bool:
    """Whether `solve` has a method and theory allows an answer. It may still run out of budget."""
    return _obstacle(as_problem(problem), as_policy(policy)) is None


def _obstacle(problem: Problem, policy: Policy) -> str | None:
    try:
        rule, theory = plan_for(problem, policy).rule, claim(problem, policy)
    except InputError as error:
        return str(error)
    if problem.has_clock or RULES[rule].needs_clock:
        cause = "This market" if problem.has_clock else f"The policy {policy.name}"
        return f"{cause} depends on the clock, and the exact methods know only the queues. Simulate instead."
    if parts := parts_of(policy):
        return next(filter(None, (_obstacle(problem, part) for part in parts)), None)
    if rule == "fcfm" and (problem.patience or not problem.is_simple):
        where = "where items give up waiting" if problem.patience else "on a hypergraph"
        return f"The product form of fcfm does not hold {where}, so it has no exact method. Simulate instead."
    if rule != "fcfm" and not RULES[rule].memoryless:
        if not problem.is_simple:
            return (
                f"There is no exact method for {policy.name} on a hypergraph, only for policies that see "
                "nothing but the queue lengths there, such as longest, priority and priced."
            )
        fcfm = "" if problem.patience else "for fcfm and "
        return (
            f"There is no exact method for {policy.name}, only {fcfm}for policies that see nothing "
            "but the queue lengths, such as longest, priority and the filters."
        )
    if theory.stable is False:
        return f"Unstable, so there is no stationary answer. {theory.reason}"
    return None
