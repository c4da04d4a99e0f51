"""The policies: their names, parameters, grids and what theory says of them."""

from engine.policies.builtin import BUILT_IN
from engine.policies.claims import claim
from engine.policies.custom import Situation, load_plugin, register_policy
from engine.policies.kinds import POLICIES, Claim, Option, Parameter, PolicyKind
from engine.policies.policy import Policy, expand
from engine.policies.policy import as_policy as as_policy
from engine.scenario import PolicyChoice

POLICIES.update((kind.name, kind) for kind in BUILT_IN)

DEFAULT_CHOICES = tuple(
    PolicyChoice(name)
    for name in ("longest", "filter", "k-filter", "epsilon-filter", "egpd", "egpd-plus", "crpd")
)
# One that never waits, one that holds out for the best edges, one that weighs the rewards, and the tolls.
FIRST_SHOWN = ("longest", "k-filter", "egpd", "priced")

__all__ = [
    "DEFAULT_CHOICES",
    "POLICIES",
    "Claim",
    "Option",
    "Parameter",
    "Policy",
    "PolicyKind",
    "Situation",
    "claim",
    "expand",
    "load_plugin",
    "register_policy",
]
