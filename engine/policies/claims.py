"""What theory says of each policy, after Comte, Mathieu, Varma and Bušić."""

from dataclasses import replace
from fractions import Fraction

from engine.analysis import Analysis, analyze
from engine.errors import InputError
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.numbers import exact
from engine.policies.kinds import PLANNED_RATES, Claim, Settings
from engine.policies.plan import marked_edges
from engine.policies.planners import optimum_of
from engine.policies.policy import Policy, as_planned, as_policy, obstacle_to, planned_for
from engine.policies.steering import target_of
from engine.problem import Problem
from engine.work.kept import kept

_OUT_OF_REACH = "No stable policy reaches an injective-only vertex."


def claim(problem: ProblemLike, policy: Policy | str) -> Claim:
    """Whether theory proves the policy stable, or unstable, on this problem."""
    problem, policy = as_problem(problem), as_policy(policy)
    obstacle = obstacle_to(problem, policy)
    if obstacle:
        return Claim(None, obstacle)
    if analyze(problem).stabilizable is False:
        return Claim(False, "The problem is not stabilizable, so no policy is stable.")
    is_papers = not (problem.patience or problem.has_clock)
    found = policy.kind.theory(problem, policy) if is_papers else _beyond_the_paper(problem, policy)
    return replace(found, zero_regret=True) if optimum_of(problem).flat else found


def _beyond_the_paper(problem: Problem, policy: Policy) -> Claim:
    """The paper's results are about steady arrivals of items that wait for ever, so none carries over."""
    if len(problem.impatient) == problem.n:
        return Claim(True, "Every item gives up in the end, so every policy is stable.")
    if problem.has_clock:
        return Claim(None, "Nothing proves this policy stable on a market with a clock.")
    if policy.name in ("longest", "priced", "optimal") and problem.is_simple:
        # Each is max-weight outside a finite set.
        # Jonckheere and others, "Generalized max-weight policies in stochastic matching".
        return Claim(True, "Stable on every stabilizable simple graph, with impatient classes too.")
    return Claim(None, "Nothing proves this policy stable when only some classes give up.")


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
    if (support := _outdated_support(problem, policy)) is not None:
        zero_regret = set(support) <= set(optimum_of(problem).face)
        if _stabilizable_on(problem, support):
            return Claim(
                True, "The planned edges alone are still stabilizable, and so still optimal.", zero_regret
            )
        return Claim(False, "The planned edges alone are not stabilizable at the true rates.", zero_regret)
    if optimum_of(problem).filter_stable:
        return Claim(True, "The optimal edges alone are stabilizable: stable, with zero regret.", True)
    return Claim(False, _OUT_OF_REACH, True)


def k_filter(problem: Problem, policy: Settings) -> Claim:
    if policy.value("trigger") == "imbalance":
        return unproved(problem, policy)
    return always_stable(problem, policy)


def epsilon_filter(problem: Problem, policy: Settings) -> Claim:
    support = _outdated_support(problem, policy)
    if support is None or policy.param == 1:
        return always_stable(problem, policy)
    enough = _stabilizable_with_marks(problem, support, exact(policy.param or 0))
    if enough is None:
        return unproved(problem, policy)
    if enough:
        return Claim(True, "Enough items are marked to make up for the error in the planned rates.")
    return Claim(False, "Too few items are marked to make up for the error in the planned rates.")


def crpd(problem: Problem, policy: Settings) -> Claim:
    if policy.param == 0:
        return always_stable(problem, policy)
    if policy.value("prices") == "known" and _outdated_support(problem, policy) is not None:
        return replace(filter_(problem, policy), zero_regret=False)
    if optimum_of(problem).filter_stable:
        return Claim(True, "It ends up on the optimal edges alone, which are stabilizable.")
    return Claim(False, _OUT_OF_REACH)


def mixture(problem: Problem, policy: Settings) -> Claim:
    shares = {"first": policy.param, "second": 1 - (policy.param or 0)}
    rates = policy.value(PLANNED_RATES.name)
    parts = [
        claim(problem, planned_for(policy.value(name), rates)) for name, share in shares.items() if share
    ]
    if all(part.stable for part in parts):
        return Claim(True, "It mixes stable policies.", all(part.zero_regret for part in parts))
    if any(part.stable is False for part in parts):
        return Claim(False, "It mixes in an unstable policy.")
    return unproved(problem, policy)


def steer(problem: Problem, policy: Settings) -> Claim:
    if min(target_of(as_planned(problem, policy), policy)) == 0:
        return Claim(None, "The target is on the polytope's boundary, where queues may grow without end.")
    return Claim(None, "Steering is experimental: it works in trials, and has no proof.")


def _outdated_support(problem: Problem, policy: Settings) -> tuple[int, ...] | None:
    """The optimal edges at the planned rates, unless they are those at the true rates too."""
    support = optimum_of(as_planned(problem, policy)).support
    return None if support == optimum_of(problem).support else support


@kept
def _stabilizable_on(problem: Problem, support: tuple[int, ...]) -> bool:
    edges = [problem.edges[e] for e in support]
    return bool(Analysis(Problem.build(dict(enumerate(problem.rates)), edges)).stabilizable)


@kept
def _stabilizable_with_marks(problem: Problem, support: tuple[int, ...], share: Fraction) -> bool | None:
    """ε-filter is its base policy on twice the classes. None if that problem is too large to analyze."""
    rates = [rate * part for rate in problem.rates for part in (1 - share, share)]
    edges = [edge for _, edge in marked_edges(problem.edges, set(support))]
    try:
        marked = Problem.build(dict(enumerate(rates)), edges)
    except InputError:
        return None
    return Analysis(marked).stabilizable
