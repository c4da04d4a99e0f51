"""Slow tests run with `--slow`, or when their file is named. In a browser, all but one journey are slow."""

from pathlib import Path

BROWSER = Path(__file__).parent / "browser"


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="run the slow tests too")


def pytest_collection_modifyitems(config, items):
    named = {(config.invocation_params.dir / word.partition("::")[0]).resolve() for word in config.args}

    def waits(item):
        in_browser = BROWSER in item.path.parents and not item.get_closest_marker("smoke")
        return (in_browser or item.get_closest_marker("slow")) and item.path.resolve() not in named

    if not config.getoption("--slow"):
        config.hook.pytest_deselected(items=[item for item in items if waits(item)])
        items[:] = [item for item in items if not waits(item)]
