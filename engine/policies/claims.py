"""What theory says of each policy, after Comte, Mathieu, Varma and Bušić."""

from dataclasses import replace

from engine.analysis import analyze
from engine.arguments import ProblemLike, as_problem
from engine.policies.kinds import Claim, Settings
from engine.policies.planners import optimum_of
from engine.policies.policy import Policy, as_policy
from engine.policies.steering import target_of
from engine.problem import Problem

_OUT_OF_REACH = "No stable policy reaches an injective-only vertex."


def claim(problem: ProblemLike, policy: Policy | str) -> Claim:
    """Whether theory proves the policy stable, or unstable, on this problem."""
    problem, policy = as_problem(problem), as_policy(policy)
    obstacle = policy.kind.obstacle(problem)
    if obstacle:
        return Claim(None, obstacle)
    if not analyze(problem).stabilizable:
        return Claim(False, "The problem is not stabilizable, so no policy is stable.")
    found = policy.kind.theory(problem, policy)
    return replace(found, zero_regret=True) if optimum_of(problem).flat else found


def unproved(problem: Problem, policy: Settings) -> Claim:
    return Claim(None, "Nothing proves this policy stable here.")


def stable_on_simple_graphs(problem: Problem, policy: Settings) -> Claim:
    if problem.is_simple:
        return Claim(True, "Stable on every stabilizable simple graph.")
    return Claim(None, "On a hypergraph, every greedy policy may be unstable.")


def greedy(problem: Problem, policy: Settings) -> Claim:
    missing = problem.n * (problem.n - 1) // 2 - problem.m
    if problem.is_simple and (missing == 0 or (missing, problem.n) == (1, 4)):
        return Claim(True, "Every greedy policy is stable on a stabilizable complete graph or diamond.")
    return Claim(None, "A greedy policy can be unstable even on a stabilizable problem.")


def always_stable(problem: Problem, policy: Settings) -> Claim:
    return Claim(True, "Stable on every stabilizable problem.")


def filter_(problem: Problem, policy: Settings) -> Claim:
    if optimum_of(problem).filter_stable:
        return Claim(True, "The optimal edges alone are stabilizable: stable, with zero regret.", True)
    return Claim(False, _OUT_OF_REACH, True)


def k_filter(problem: Problem, policy: Settings) -> Claim:
    if policy.value("trigger") == "imbalance":
        return unproved(problem, policy)
    return always_stable(problem, policy)


def crpd(problem: Problem, policy: Settings) -> Claim:
    if policy.param == 0:
        return always_stable(problem, policy)
    if optimum_of(problem).filter_stable:
        return Claim(True, "It ends up on the optimal edges alone, which are stabilizable.")
    return Claim(False, _OUT_OF_REACH)


def mixture(problem: Problem, policy: Settings) -> Claim:
    shares = {"first": policy.param, "second": 1 - (policy.param or 0)}
    parts = [claim(problem, policy.value(name)) for name, share in shares.items() if share]
    if all(part.stable for part in parts):
        return Claim(True, "It mixes stable policies.", all(part.zero_regret for part in parts))
    if any(part.stable is False for part in parts):
        return Claim(False, "It mixes in an unstable policy.")
    return unproved(problem, policy)


def steer(problem: Problem, policy: Settings) -> Claim:
    if min(target_of(problem, policy)) == 0:
        return Claim(None, "The target is on the polytope's boundary, where queues may grow without end.")
    return Claim(None, "Steering is experimental: it works in trials, and has no proof.")
