from dashboard.teaching.example_groups import FIRST_EXAMPLE, example_groups
from engine.analysis import analyze
from engine.catalogue import EXAMPLES, example


def test_every_example_is_listed_once_under_a_heading_of_its_kind():
    groups = {group["heading"]: [e["name"] for e in group["entries"]] for group in example_groups()}
    assert sorted(name for names in groups.values() for name in names) == sorted(e.name for e in EXAMPLES)
    assert "Others" not in groups and next(iter(groups.values()))[0] == FIRST_EXAMPLE
    for heading, names in groups.items():
        for name in names:
            assert analyze(example(name).problem).stabilizable == (heading != "Not stabilizable"), name


def test_an_applied_example_opens_with_its_own_policies_all_shown(page):
    page.act("open_example", name="ride-hailing")
    assert page.session.visit.state.scenario.policies == example("ride-hailing").policies
    assert (page["settings"]["measure"], page["settings"]["muted"]) == ("reward", [])
