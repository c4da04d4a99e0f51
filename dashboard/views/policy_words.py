"""The policies in a newcomer's words. The names that papers, files and commands use stay in sight."""

from engine.policies import POLICIES, Policy

# What to call a policy, and what it does. Any other policy speaks for itself.
_PLAIN = {
    "longest": ("Longest queue", "Matches at once, with the longest queue. Ignores the rewards."),
    "filter": ("Best edges only (filter)", "Uses only the edges of the best plan, however long items wait."),
    "k-filter": ("Threshold (k-filter)", "Holds out for the best edges until a queue reaches k."),
    "epsilon-filter": ("Lottery (ε-filter)", "Holds out for the best edges, but for a share ε of items."),
    "egpd": ("Reward-led (EGPD)", "Weighs rewards against queues. A smaller β waits longer."),
    "egpd-plus": ("Plan-led (EGPD+)", "Weighs the best plan against queues. A smaller β waits longer."),
    "priced": (
        "Tolls (priced)",
        "Takes a worse edge once the queues outweigh its toll. A larger θ waits longer.",
    ),
    "optimal": (
        "Best decisions (optimal)",
        "Looks up the best single match for the queues as they are. A smaller w waits longer.",
    ),
    "crpd": ("Ever stricter (CRPD)", "Avoids the other edges more and more as time goes by."),
}


def title_of(name: str) -> str:
    """A policy's title, from its name or a curve's.

    >>> title_of("k-filter"), title_of("fcfm (2)")
    ('Threshold (k-filter)', 'First come, first matched (2)')
    """
    kind, space, repeat = name.partition(" ")
    if kind not in POLICIES:
        return name
    return (_PLAIN[kind][0] if kind in _PLAIN else POLICIES[kind].title) + space + repeat


def run_title(policy: Policy) -> str:
    """
    >>> run_title(Policy("k-filter", 4)), run_title(Policy("longest"))
    ('Threshold (k-filter), k = 4', 'Longest queue')
    """
    details = policy.label.removeprefix(policy.name)[2:-1]
    return ", ".join(filter(None, (title_of(policy.name), details)))


def gist_of(name: str) -> str | None:
    if name in _PLAIN:
        return _PLAIN[name][1]
    return POLICIES[name].summary if name in POLICIES else None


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
