"""How a scenario that nobody has set up opens. Saved files and links keep their own settings."""

from dataclasses import replace

from engine.catalogue import EXAMPLES, example
from engine.policies import DEFAULT_CHOICES, FIRST_SHOWN
from engine.scenario import PolicyChoice, Scenario

# Written into the scenario, since one that names no policies stands for `DEFAULT_CHOICES` in old links.
PAGE_CHOICES = tuple(map(PolicyChoice, dict.fromkeys([*(c.name for c in DEFAULT_CHOICES), *FIRST_SHOWN])))


def with_first_curves(scenario: Scenario) -> Scenario:
    """The other default policies still run, so that showing them is instant."""
    if scenario.policies is not None:
        return scenario
    muted = [choice.name for choice in DEFAULT_CHOICES if choice.name not in FIRST_SHOWN]
    return replace(scenario, policies=PAGE_CHOICES, view={**scenario.view, "muted": muted})


def with_first_curves_if_bare(scenario: Scenario) -> Scenario:
    """A graph that comes with no settings and no policies opens as an example does."""
    return scenario if scenario.view or scenario.policies is not None else with_first_curves(scenario)


def as_launched(scenario: Scenario) -> Scenario:
    built_in = any(entry.title == scenario.title and example(entry.name) == scenario for entry in EXAMPLES)
    return with_first_curves(scenario) if built_in else with_first_curves_if_bare(scenario)
