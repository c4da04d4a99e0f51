"""A result kept to compare with."""

from dataclasses import dataclass, replace

from dashboard.following import Change, follow_options
from dashboard.results.runs import Curve, Result
from engine.policies import Policy
from engine.problem import Problem, Vector
from engine.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Pin:
    scenario: Scenario
    results: tuple[Result, ...]
    curves: tuple[Curve, ...]
    document: int

    def following(self, change: Change) -> "Pin":
        """The pin with its classes under their present names."""
        problem = self.scenario.problem
        names = change.rename(problem.names)
        if names == problem.names:
            return self
        return replace(self, scenario=replace(self.scenario, problem=replace(problem, names=names)))

    def problem_like(self, now: Problem) -> Problem:
        """The pinned problem with its classes in the order of `now`, so that edges have the same labels."""
        problem, place = self.scenario.problem, {name: i for i, name in enumerate(now.names)}
        rates = sorted(zip(problem.names, problem.rates, strict=True), key=lambda c: place.get(c[0], now.n))
        edges = ([problem.names[i] for i in edge] for edge in problem.edges)
        rest = {field: getattr(problem, field) for field in ("period", "time_unit", "reward_unit")}
        for field in ("patience", "penalties", "spreads", "profiles"):
            rest[field] = dict(zip(problem.names, getattr(problem, field), strict=False))
        return Problem.build(dict(rates), edges, problem.rewards, **rest)

    def rates_for(self, now: Problem) -> Vector:
        """The pinned rate of each class of `now`. One that was added since has its present rate."""
        problem = self.scenario.problem
        pinned = dict(zip(problem.names, problem.rates, strict=True))
        return tuple(pinned.get(name, rate) for name, rate in zip(now.names, now.rates, strict=True))

    def result_of(self, policy: Policy, now: Problem) -> Result:
        """The pinned run of what is `policy` on the problem `now`, or an empty one to be run."""
        change = Change(self.scenario.problem, now)
        for result in self.results:
            then = result.policy
            if (then.name, then.param) == (policy.name, policy.param):
                options = follow_options(then.name, then.options, change, notes=[])
                if Policy(then.name, then.param, **options) == policy:
                    return result
        options = follow_options(policy.name, policy.options, Change(now, self.scenario.problem), notes=[])
        return Result(Policy(policy.name, policy.param, **options))
