from dashboard.plots.palette import palette
from dashboard.teaching.example_groups import FIRST_EXAMPLE, example_groups
from dashboard.views.encoding import style_of
from dashboard.visit import Launch
from engine.analysis import analyze
from engine.catalogue import EXAMPLES, example
from engine.policies import POLICIES


def test_every_example_is_listed_once_under_a_heading_of_its_kind():
    groups = {group["heading"]: [e["name"] for e in group["entries"]] for group in example_groups()}
    assert sorted(name for names in groups.values() for name in names) == sorted(e.name for e in EXAMPLES)
    assert "Others" not in groups and next(iter(groups.values()))[0] == FIRST_EXAMPLE
    for heading, names in groups.items():
        for name in names:
            assert analyze(example(name).problem).stabilizable == (heading != "Not stabilizable"), name


def test_the_first_example_tells_a_story_and_has_a_polygon():
    scenario = Launch().scenario
    problem, theory = scenario.problem, analyze(scenario.problem)
    assert theory.stabilizable and theory.dimension == 2 and not problem.patience
    assert problem.time_unit and problem.reward_unit and "illustrative" in scenario.notes


def test_each_policy_has_a_colour_of_its_own():
    for dark in (False, True):
        assert len({palette(dark).series(style_of(name)) for name in POLICIES}) == len(POLICIES)


def test_an_applied_example_opens_with_its_own_policies_all_shown(page):
    page.act("open_example", name="ride-hailing")
    assert page.session.visit.state.scenario.policies == example("ride-hailing").policies
    assert (page["settings"]["measure"], page["settings"]["muted"]) == ("reward", [])
