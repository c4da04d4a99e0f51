"""The flags that choose a policy and a run, shared by the commands."""

import argparse
import json
from collections.abc import Sequence
from typing import Any, cast

from engine.errors import InputError, quoted
from engine.inputs.limits import MAX_ARRIVALS
from engine.inputs.numbers import exact, to_text, whole
from engine.inputs.quantities import Units
from engine.policies import POLICIES, Option, Policy, load_plugin
from engine.policies.kinds import kind_named
from engine.problem import Problem
from engine.scenario import MAX_SEED, PolicyChoice, Scenario

# Fixed at import, like the flags: a plugin's policies have no options. Options of one name share a flag,
# which lists the choices of the one that has the most.
_ALL = [option for kind in POLICIES.values() for option in kind.all_options]
_OPTIONS = {
    option.name: max((other for other in _ALL if other.name == option.name), key=lambda o: len(o.choices))
    for option in _ALL
}


def add_policy_arguments(parser: argparse.ArgumentParser) -> None:
    """--policy, --param and a flag for each option; `chosen_policy` reads them."""
    parser.add_argument("--policy", required=True, metavar="NAME", help=f"one of {', '.join(POLICIES)}")
    parser.add_argument("--param", metavar="X", help="the policy's parameter, such as k, ε or β")
    add_option_arguments(parser)


def add_option_arguments(parser: argparse.ArgumentParser) -> None:
    forms = {"edge-values": "A,B,…", "class-values": "A,B,…", "number": "X", "policy": "NAME[:X]"}
    forms["class-edges"] = "0,1;1,0;…"
    for option in _OPTIONS.values():
        names = [kind.name for kind in POLICIES.values() if option.name in (o.name for o in kind.options)]
        owners = ", ".join(names) or "any policy: it is set up for these, and run on the problem's"
        form = forms.get(option.kind) or "|".join(option.choices)
        parser.add_argument(flag_of(option.name), metavar=form, help=f"{option.label.lower()} (for {owners})")


def add_plugin_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--plugin",
        action="append",
        default=[],
        metavar="FILE.py",
        help="run your file of register_policy calls",
    )


def add_run_arguments(
    parser: argparse.ArgumentParser, arrivals: str = "arrivals per run (default: the scenario's, or 1e8)"
) -> None:
    parser.add_argument("--arrivals", metavar="N", help=arrivals)
    parser.add_argument("--seed", metavar="S", help="the seed (default: the scenario's, or 0)")
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    add_plugin_argument(parser)


def load_plugins(arguments: argparse.Namespace) -> None:
    for path in arguments.plugin:
        load_plugin(path)


def chosen_policy(arguments: argparse.Namespace, problem: Problem) -> Policy:
    param = arguments.param and _param(arguments.policy, arguments.param, problem)
    return Policy(arguments.policy, param, **chosen_options(arguments, problem))


def _param(policy: str, text: str, problem: Problem, what: str = "The parameter") -> str:
    parameter = kind_named(policy).parameter
    return _time(text, problem, what) if parameter and parameter.is_time else text


def _time(text: str, problem: Problem, what: str) -> str:
    return to_text(Units(problem.time_unit).read(text, "time", what))


def chosen_curves(
    arguments: argparse.Namespace, named: Sequence[PolicyChoice], problem: Problem
) -> list[PolicyChoice]:
    """Those of --policy, or else the `named`, each with the option flags that it understands."""
    options, choices = chosen_options(arguments, problem), []
    unused = set(options)
    given = [_parse_choice(text, problem) for text in arguments.policy] if arguments.policy else list(named)
    with_trigger = (c.name for c in given if any(o.name == "trigger" for o in kind_named(c.name).options))
    always_triggered = not all(map(_threshold_needs, with_trigger))
    for choice in given:
        own = {
            option.name: options[option.name]
            for option in kind_named(choice.name).all_options
            if option.name in options
        }
        # Beside a policy that always has a threshold, --trigger is that policy's alone, as scripts expect.
        needs = _threshold_needs(choice.name)
        if needs and (always_triggered or needs not in {**choice.options, **own}):
            own.pop("trigger", None)
        unused -= set(own)
        choices.append(PolicyChoice(choice.name, choice.grid, {**choice.options, **own}))
    if unused:
        raise InputError(f"None of the chosen policies takes {flag_of(min(unused))}.")
    return choices


def _threshold_needs(name: str) -> str | None:
    parameter = kind_named(name).parameter
    return parameter.needs if parameter else None


def _parse_choice(text: str, problem: Problem) -> PolicyChoice:
    name, colon, values = text.partition(":")
    what = "Each value of a grid"
    grid = (
        tuple(float(exact(_param(name, v, problem, what), what)) for v in values.split(","))
        if colon
        else None
    )
    return PolicyChoice(name, grid)


def chosen_options(arguments: argparse.Namespace, problem: Problem) -> dict[str, Any]:
    given = {name: getattr(arguments, name) for name in _OPTIONS}
    return {
        name: _option_value(_OPTIONS[name], text, problem) for name, text in given.items() if text is not None
    }


def chosen_arrivals(arguments: argparse.Namespace, scenario: Scenario) -> int:
    if arguments.arrivals is None:
        return scenario.budget
    return whole(arguments.arrivals, "The number of arrivals", 1, MAX_ARRIVALS)


def chosen_seed(arguments: argparse.Namespace, scenario: Scenario) -> int:
    return scenario.seed if arguments.seed is None else whole(arguments.seed, "The seed", 0, MAX_SEED)


def flag_of(option: str) -> str:
    return "--" + option.replace("_", "-")


def _option_value(option: Option, text: str, problem: Problem) -> Any:
    if option.name == "opens":
        return [_time(each, problem, "Each opening time") for each in text.split(",")]
    if option.kind.endswith("-values"):
        return text.split(",")
    if option.kind == "class-edges":
        return [edges.split(",") if edges.strip() else [] for edges in text.split(";")]
    if option.kind != "policy":
        return text
    return _policy_fields(text, flag_of(option.name), problem)


def named_policy(text: str, flag: str, problem: Problem) -> Policy:
    """From NAME, NAME:PARAM, or the JSON of a policy's name, param and options."""
    match _policy_fields(text, flag, problem):
        case {"name": str(name), **rest} if isinstance(options := rest.get("options", {}), dict):
            return Policy(name, cast(Any, rest.get("param")), **options)  # It checks the value itself.
    raise InputError(f'{flag} needs a "name", and may have a "param" and "options".')


def _policy_fields(text: str, flag: str, problem: Problem) -> Any:
    if not text.lstrip().startswith("{"):
        name, _, param = text.partition(":")
        return {"name": name, "param": _param(name, param, problem) if param else None}
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{flag} is not valid JSON: {quoted(text)}.") from None
