"""The policies in a newcomer's words. The names that papers, files and commands use stay in sight."""

from engine.policies import POLICIES, Policy
from engine.policies.policy import parts_of


def title_of(name: str) -> str:
    """A policy's title, from its name or a curve's.

    >>> title_of("k-filter"), title_of("fcfm (2)")
    ('Threshold (k-filter)', 'First come, first matched (2)')
    """
    kind, space, repeat = name.partition(" ")
    if kind not in POLICIES:
        return name
    return (POLICIES[kind].plain_title or POLICIES[kind].title) + space + repeat


def run_title(policy: Policy) -> str:
    """
    >>> run_title(Policy("k-filter", 4)), run_title(Policy("longest"))
    ('Threshold (k-filter), k = 4', 'Longest queue')
    """
    if parts := parts_of(policy):
        return f"{100 * (policy.param or 0):.3g}% “{run_title(parts[0])}”, otherwise “{run_title(parts[1])}”"
    details = policy.label.removeprefix(policy.name)[2:-1]
    return ", ".join(filter(None, (title_of(policy.name), details)))


def gist_of(name: str) -> str | None:
    return (POLICIES[name].gist or POLICIES[name].summary) if name in POLICIES else None


def parameter_of(policy: Policy) -> str | None:
    """
    >>> parameter_of(Policy("k-filter", 8192)), parameter_of(Policy("egpd", 0.059948))
    ('k = 8192', 'β = 0.0599')
    """
    if policy.kind.parameter is None or policy.param is None:
        return None
    return f"{policy.kind.parameter.symbol} = {grid_value(policy.param)}"


def grid_value(value: float) -> str:
    return str(value) if isinstance(value, int) else f"{value:.3g}"
