"""The built-in policies, each declared once."""

import numpy as np

from engine.policies import claims, optimal, planners, steering
from engine.policies.kinds import Option, Parameter, PolicyKind
from engine.policies.plan import Plan


def _doublings(count: int) -> tuple[int, ...]:
    return tuple(2**power for power in range(count))


_BETA = Parameter(
    "β", "how much queues count against weights", tuple(np.logspace(-3, 1, 10).tolist()), 0.2, 1e-12, 1e12
)

BUILT_IN = (
    PolicyKind(
        "longest",
        "Match the longest",
        "Match each arrival with the longest compatible queue.",
        lambda problem, policy: Plan("longest"),
        claims.stable_on_simple_graphs,
    ),
    PolicyKind(
        "fcfm",
        "First come, first matched",
        "Match each arrival with the oldest compatible item.",
        lambda problem, policy: Plan("fcfm"),
        claims.stable_on_simple_graphs,
    ),
    PolicyKind(
        "priority",
        "Priority",
        "Match each arrival on the ready edge of highest weight, by default the reward.",
        planners.priority,
        claims.greedy,
        Parameter(
            "k",
            "the queue length at which the second weights take over",
            _doublings(6),
            default=8,
            least=1,
            most=1e12,
            integer=True,
            needs="second_weights",
        ),
        (
            Option("weights", "Weights", "edge-values"),
            Option("second_weights", "Second weights", "edge-values"),
            Option("trigger", "Threshold watches", "choice", ("longest", "total"), "longest"),
        ),
    ),
    PolicyKind(
        "random-edge",
        "Random edge",
        "Match each arrival on a ready edge drawn uniformly.",
        lambda problem, policy: Plan("lottery", {"per_item": False}),
        claims.greedy,
    ),
    PolicyKind(
        "random-item",
        "Random item",
        "Match each arrival with a compatible waiting item drawn uniformly.",
        lambda problem, policy: Plan("lottery", {"per_item": True}),
        claims.greedy,
    ),
    PolicyKind(
        "vqml",
        "Virtual queues",
        "Book the match with the longest virtual queues, and carry it out once its items are there.",
        lambda problem, policy: Plan("virtual"),
        claims.always_stable,
    ),
    PolicyKind(
        "egpd",
        "EGPD",
        "Virtual queues, with each edge's score raised by its reward over β.",
        planners.egpd,
        claims.always_stable,
        _BETA,
    ),
    PolicyKind(
        "egpd-plus",
        "EGPD+",
        "Virtual queues, with a bonus on the optimal edges and a penalty on the others.",
        planners.egpd_plus,
        claims.always_stable,
        _BETA,
        requirement=planners.needs_optimum,
    ),
    PolicyKind(
        "crpd",
        "CRPD",
        "Virtual queues, with a penalty on non-optimal edges that grows with time.",
        planners.crpd,
        claims.crpd,
        Parameter("a", "the power of time in the penalty", tuple(np.linspace(0, 1, 10).tolist()), 0.5, 0, 4),
        (Option("prices", "Rates behind the prices", "choice", ("known", "observed"), "known"),),
        requirement=planners.needs_optimum,
    ),
    PolicyKind(
        "filter",
        "Filter",
        "Match on the optimal edges alone.",
        planners.filter_,
        claims.filter_,
        requirement=planners.needs_optimum,
    ),
    PolicyKind(
        "k-filter",
        "k-filter",
        "Match on the optimal edges alone, and open the others while a queue is at k or more.",
        planners.k_filter,
        claims.k_filter,
        Parameter("k", "the threshold that opens every edge", _doublings(14), 16, 1, 1e12, integer=True),
        (Option("trigger", "Threshold watches", "choice", ("longest", "total", "imbalance"), "longest"),),
        requirement=planners.needs_optimum,
    ),
    PolicyKind(
        "epsilon-filter",
        "ε-filter",
        "Match on the optimal edges alone, except for a share ε of marked items that may use any edge.",
        planners.epsilon_filter,
        claims.epsilon_filter,
        Parameter("ε", "the share of marked items", tuple(np.logspace(-3, 0, 10).tolist()), 0.05, 1e-12, 1),
        requirement=planners.needs_small_edges,
    ),
    PolicyKind(
        "priced",
        "Priced",
        "Fit a toll to each edge, and match once the queues outweigh it.",
        lambda problem, policy: Plan("priced", {"fitted_for": problem, "theta": policy.param}),
        claims.always_stable,
        Parameter(
            "θ",
            "how long a wait is worth a typical loss",
            (0.25, 1, 2, 4, 8, 16, 32, 64, 128, 256, 1024),
            8,
            1e-3,
            1e9,
        ),
        requirement=planners.needs_optimum,
    ),
    PolicyKind(
        "optimal",
        "Optimal",
        "Look up the single match that makes regret + w · delay least, in a table solved for this problem.",
        optimal.plan,
        optimal.claim,
        Parameter(
            "w",
            "what a unit of delay costs, in regret",
            (0.0003, 0.001, 0.003, 0.01, 0.03, 0.1),
            default=1,
            least=1e-30,
            unit=optimal.weight_unit,
        ),
        requirement=optimal.requirement,
    ),
    PolicyKind(
        "mixture",
        "Mixture",
        "Draw one of two policies each time the system empties, to reach any point between their rates.",
        planners.mixture,
        claims.mixture,
        Parameter("b", "the first policy's share of the time", (0, 0.25, 0.5, 0.75, 1), 0.5, 0, 1),
        (
            Option("first", "First policy", "policy", default="priority"),
            Option("second", "Second policy", "policy", default="longest"),
        ),
    ),
    PolicyKind(
        "steer",
        "Steer",
        "Favour the edges that lag behind a target, to reach any point inside the polytope.",
        steering.steer,
        claims.steer,
        Parameter("g", "how much the lag counts against queues", (0.1, 1), 0.1, 1e-6, 1e6),
        (Option("target", "Target rates", "edge-values"),),
        experimental=True,
        requirement=steering.needs_polytope,
    ),
)
