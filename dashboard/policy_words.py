"""The policies in a newcomer's words. The names that papers, files and commands use stay in sight."""

from engine.policies import POLICIES, Policy
from engine.policies.policy import parts_of
from engine.text.units import time_text


def title_of(name: str) -> str:
    """A policy's title, from its name or a curve's.

    >>> title_of("k-filter"), title_of("fcfm (2)")
    ('Threshold (k-filter)', 'First come, first matched (2)')
    """
    kind, space, repeat = name.partition(" ")
    if kind not in POLICIES:
        return name
    return (POLICIES[kind].plain_title or POLICIES[kind].title) + space + repeat


def run_title(policy: Policy, time_unit: str = "") -> str:
    """
    >>> run_title(Policy("k-filter", 4)), run_title(Policy("longest"))
    ('Threshold (k-filter), k = 4', 'Longest queue')
    >>> run_title(Policy("batch", 0.5), "minute")[-8:]
    'T = 30 s'
    """
    if parts := parts_of(policy):
        return f"{100 * (policy.param or 0):.3g}% “{run_title(parts[0])}”, otherwise “{run_title(parts[1])}”"
    details = policy.label.removeprefix(policy.name)[2:-1]
    if time_unit and (parameter := policy.kind.parameter) and parameter.is_time and policy.param is not None:
        details = details.replace(f"{policy.param:.4g}", time_text(policy.param, time_unit), 1)
    return ", ".join(filter(None, (title_of(policy.name), details)))


def gist_of(name: str) -> str | None:
    return (POLICIES[name].gist or POLICIES[name].summary) if name in POLICIES else None


def parameter_of(policy: Policy, time_unit: str = "") -> str | None:
    """
    >>> parameter_of(Policy("k-filter", 8192)), parameter_of(Policy("egpd", 0.059948))
    ('k = 8192', 'β = 0.0599')
    """
    if policy.kind.parameter is None or policy.param is None:
        return None
    if time_unit and policy.kind.parameter.is_time:
        return f"{policy.kind.parameter.symbol} = {time_text(policy.param, time_unit)}"
    return f"{policy.kind.parameter.symbol} = {grid_value(policy.param)}"


def grid_value(value: float) -> str:
    return str(value) if isinstance(value, int) else f"{value:.3g}"
