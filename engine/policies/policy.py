"""One policy with its parameter and options set: one point of a curve."""

import pickle
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from engine.errors import InputError, quoted, wrong
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.checks import as_tuple
from engine.inputs.limits import MAX_EDGES
from engine.inputs.numbers import Number, exact, whole
from engine.policies.kinds import PLANNED_RATES, POLICIES, Option, PolicyKind, Settings, kind_named
from engine.policies.plan import Plan
from engine.policies.progressions import Progression
from engine.problem import Problem, Vector
from engine.scenario import PolicyChoice


@dataclass(frozen=True, init=False, repr=False)
class Policy:
    """A validated policy.

    Args:
        name: A built-in policy's name, or one given to `register_policy`.
        param: Its parameter, such as k, ε or β. By default, the policy's usual value.
        **options: Its other settings, such as `trigger`, `weights` or `target`. Any policy takes
            `planned_rates`, one for each class: it is then set up for those, whatever rates it is run on.

    >>> Policy("k-filter", 16, trigger="total").label
    'k-filter (k = 16, total)'
    """

    name: str
    param: float | None
    _values: tuple[tuple[str, Any], ...]

    def __init__(self, name: str, param: Number | None = None, **options: Any) -> None:
        kind = kind_named(name)
        values = _read_options(kind, options)
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "param", _read_param(kind, param, values))
        object.__setattr__(self, "_values", tuple(values.items()))

    def __repr__(self) -> str:
        words = [repr(self.name), *([] if self.param is None else [repr(self.param)])]
        return f"Policy({', '.join([*words, *(f'{key}={value!r}' for key, value in self.options.items())])})"

    def __reduce__(self) -> tuple[Any, ...]:
        # Another process has never seen a policy that was registered here, so its code goes along.
        kind, code = POLICIES.get(self.name), None
        if kind and kind.registered_at:
            import cloudpickle

            code = kind.registered_at, cloudpickle.dumps(kind)
        return _unpickled, (self.name, code), self.__dict__

    @property
    def kind(self) -> PolicyKind:
        return kind_named(self.name)

    @property
    def revision(self) -> int:
        """When its code, or a part's, was last registered; 0 if all is built in. Caches key on it too."""
        parts = (value.revision for _, value in self._values if isinstance(value, Policy))
        return max([self.kind.registered_at, *parts])

    @property
    def is_timed(self) -> bool:
        """Whether it needs a clock. It may then make several matches at once, which the frontier can't."""
        return self.kind.timed or any(dict(self._values).get("opens", ()))

    @property
    def options(self) -> dict[str, Any]:
        """The options that differ from their defaults, as JSON values."""
        return {name: _to_json(value) for name, value in self._values}

    @property
    def label(self) -> str:
        parameter = self.kind.parameter
        notes = [f"{parameter.symbol} = {self.param:.4g}"] if parameter and self.param is not None else []
        notes += [value for _, value in self._values if isinstance(value, str)]
        notes += ["planned for other rates"] * bool(self.value(PLANNED_RATES.name))
        return f"{self.name} ({', '.join(notes)})" if notes else self.name

    def value(self, name: str) -> Any:
        """An option, or its default, as exact numbers, a choice or a `Policy`."""
        option = next(option for option in self.kind.all_options if option.name == name)
        given = dict(self._values)
        return given[name] if name in given else _read_option(option, option.default)


def _unpickled(name: str, code: tuple[int, bytes] | None) -> Policy:
    if code and (name not in POLICIES or POLICIES[name].registered_at < code[0]):
        POLICIES[name] = pickle.loads(code[1])
    return object.__new__(Policy)


def plan_for(problem: Problem, policy: Policy) -> Plan:
    """Raises `InputError` if the policy does not apply to the problem."""
    if obstacle := obstacle_to(problem, policy):
        raise InputError(obstacle)
    planned = as_planned(problem, policy)
    plan = policy.kind.plan(planned, policy)
    return plan if planned is problem else replace(plan, rates=planned.rates)


def obstacle_to(problem: Problem, policy: Policy) -> str | None:
    """Why the policy can't be planned, or None if it can."""
    try:
        planned = as_planned(problem, policy)
    except InputError as error:
        return str(error)
    obstacle = policy.kind.obstacle(planned)
    return (
        f"It can't be set up for the planned rates. {obstacle}"
        if obstacle and planned is not problem
        else obstacle
    )


def as_planned(problem: Problem, policy: Settings) -> Problem:
    """The problem as the policy believes it to be: the very same object, unless the rates differ."""
    rates = policy.value(PLANNED_RATES.name)
    if rates is None or rates == problem.rates:
        return problem
    if len(rates) != problem.n:
        raise InputError(f"The option {PLANNED_RATES.name} has {len(rates)} values for {problem.n} classes.")
    return problem.with_rates(rates)


def planned_for(policy: Policy, rates: Vector | None) -> Policy:
    """The policy with these planned rates, unless it has its own."""
    return Policy(policy.name, policy.param, **{PLANNED_RATES.name: rates, **policy.options})


def parts_of(policy: Policy) -> tuple[Policy, ...]:
    """The policies that this one is made of, if any, with its planned rates."""
    names = (option.name for option in policy.kind.options if option.kind == "policy")
    return tuple(planned_for(policy.value(name), policy.value(PLANNED_RATES.name)) for name in names)


def mixture_of(first: Policy, second: Policy, share: float) -> Policy:
    return Policy("mixture", share, first=first, second=second)


def as_policy(policy: object) -> Policy:
    """A policy as it is, or the one of that name with its default parameter."""
    if isinstance(policy, Policy):
        return policy
    if not isinstance(policy, str):
        raise wrong("A policy", "a Policy or a policy's name", policy)
    return Policy(policy)


def expand(choice: PolicyChoice | str, problem: "ProblemLike | None" = None) -> tuple[Policy, ...]:
    """The points of one curve, over its own grid or the default one, which may depend on the `problem`."""
    if isinstance(choice, str):
        choice = PolicyChoice(choice)
    if not isinstance(choice, PolicyChoice):
        raise wrong("A curve", "a PolicyChoice or a policy's name", choice)
    problem = None if problem is None else as_problem(problem)
    kind = kind_named(choice.name)
    values = _read_options(kind, choice.options)
    grid: tuple[float | None, ...] = (None,)
    if choice.grid is not None:
        grid = choice.grid
    elif kind.parameter and kind.parameter.applies_with(values):
        grid = kind.parameter.grid_on(problem)
    return tuple(dict.fromkeys(Policy(choice.name, param, **values) for param in grid))


def progression_of(choice: PolicyChoice, problem: Problem) -> Progression | None:
    """None for a curve whose values are given, or that has no parameter or no progression."""
    parameter = kind_named(choice.name).parameter
    if choice.grid is None and parameter and parameter.progression and expand(choice)[0].param is not None:
        return parameter.progression(problem)
    return None


def _read_param(kind: PolicyKind, param: Number | None, values: Mapping[str, Any]) -> float | None:
    parameter = kind.parameter
    if parameter is None or not parameter.applies_with(values):
        if param is None:
            return None
        unless = f" unless {parameter.needs} is set" if parameter else ""
        if parameter and parameter.replaced_by:
            unless = f" once {parameter.replaced_by} is set"
        raise InputError(f"The policy {kind.name} takes no parameter{unless}.")
    what = f"The parameter {parameter.symbol} of {kind.name}"
    number = float(exact(parameter.default if param is None else param, what))
    if not parameter.least <= number <= parameter.most or (parameter.integer and not number.is_integer()):
        sort = "a whole number" if parameter.integer else "a number"
        raise InputError(
            f"{what} must be {sort} from {parameter.least:g} to {parameter.most:g}, not {number:g}."
        )
    return int(number) if parameter.integer else number


def _read_options(kind: PolicyKind, options: Mapping[str, Any]) -> dict[str, Any]:
    names = [option.name for option in kind.all_options]
    for name in options:
        if name not in names:
            own = ", ".join(names[:-1]) or "none of its own"
            raise InputError(f"The policy {kind.name} has no option {quoted(name)}: it has {own}.")
    values = {}
    for option in kind.all_options:
        value = _read_option(option, options.get(option.name))
        if value is not None and value != _read_option(option, option.default):
            values[option.name] = value
    if "trigger" in values and kind.parameter and kind.parameter.needs not in (None, *values):
        raise InputError(f"The policy {kind.name} takes no trigger unless {kind.parameter.needs} is set.")
    return values


def _read_option(option: Option, value: Any) -> Any:
    if value is None:
        return None
    what = f"The option {option.name}"
    if option.kind == "number":
        return exact(value, what)
    if option.kind == "policy":
        return _read_part(what, value)
    if option.kind == "choice":
        if not isinstance(value, str) or value not in option.choices:
            raise InputError(f"{what} must be one of {', '.join(option.choices)}, not {quoted(value)}.")
        return value
    if option.kind == "class-edges":
        lists = (as_tuple(edges, what, "a list of lists of edges") for edges in as_tuple(value, what))
        return tuple(
            tuple(whole(e, f"Each edge of {option.name}", 0, MAX_EDGES) for e in edges) for edges in lists
        )
    values = value.tolist() if isinstance(value, np.ndarray) else value
    if not isinstance(values, list | tuple) or len(values) > MAX_EDGES:
        each = option.kind.removesuffix("-values")
        raise InputError(f"{what} must be a list with one number per {each}, not {quoted(value)}.")
    numbers = tuple(exact(number, f"Each value of {option.name}") for number in values)
    if option is PLANNED_RATES and min(numbers, default=1) <= 0:
        raise InputError(f"Each value of {option.name} must be above 0, not {float(min(numbers)):g}.")
    return numbers


def _read_part(what: str, value: Any) -> Policy:
    if isinstance(value, Policy):
        value = _to_json(value)
    elif isinstance(value, str):
        value = {"name": value}
    if not isinstance(value, Mapping) or not isinstance(options := value.get("options") or {}, Mapping):
        raise InputError(f"{what} must be a policy's name, or its name, param and options.")
    kind = kind_named(value.get("name"))
    if any(option.kind == "policy" for option in kind.options):
        raise InputError(f"{what} cannot itself be a {kind.name}.")
    part = Policy(kind.name, value.get("param"), **_read_options(kind, options))
    if part.is_timed:
        raise InputError(f"{what} cannot be {kind.name}, which runs by the clock.")
    return part


def _to_json(value: Any) -> Any:
    if isinstance(value, Policy):
        return {"name": value.name, "param": value.param, "options": value.options}
    if isinstance(value, tuple):
        return [_to_json(number) for number in value]
    if isinstance(value, Fraction):
        return int(value) if value.denominator == 1 and abs(value) < 2**53 else str(value)
    return value
