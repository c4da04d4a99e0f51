"""Rules that hold across the tree."""

import doctest
import inspect
import json
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import dashboard
import engine
import matchscope
from dashboard.cli import main
from dashboard.teaching.lessons import read_lesson
from dashboard.teaching.manual import anchor

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RELEASED = json.loads((ROOT / "tests" / "cases" / "released-names.json").read_bytes())


def modules(package):
    found = (module.name for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."))
    return [package.__name__, *(name for name in found if name != "dashboard.app")]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def test_the_engine_imports_no_dashboard_or_plotting_library():
    code = f"import sys, {', '.join(modules(engine))}; print(*{{name.split('.')[0] for name in sys.modules}})"
    loaded = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert not set(loaded.stdout.split()) & {"dashboard", "panel", "bokeh", "holoviews", "matplotlib"}


def test_every_promised_name_exists_and_is_documented():
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert set(engine.__all__) < set(matchscope.__all__)
    assert all(getattr(matchscope, name) is getattr(engine, name) for name in engine.__all__)
    assert [
        name for name in matchscope.__all__ if not getattr(matchscope, name) or f"`{name}" not in manual
    ] == []


@pytest.mark.parametrize("package", RELEASED)
def test_released_names_still_import_and_keep_their_arguments(package):
    module = import_module(package)
    assert set(RELEASED[package]) <= set(module.__all__)
    for name, arguments in RELEASED[package].items():
        value = getattr(module, name)
        if released := arguments.split():
            assert list(inspect.signature(value).parameters)[: len(released)] == released, name


def test_docstring_examples():
    results = [
        doctest.testmod(import_module(name))
        for package in (matchscope, engine, dashboard)
        for name in modules(package)
    ]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
@pytest.mark.slow
def test_the_manuals_python_runs(page, tmp_path):
    script = tmp_path / "example.py"
    script.write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    command = [sys.executable, "-X", "utf8", script]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("line", blocks(ROOT / "docs" / "commands.md", "sh")[0].splitlines())
def test_the_manuals_commands_run(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(line.split()[1:]) == 0


def test_the_readme_installs_and_tests_as_ci_does():
    readme, script = ROOT / "README.md", (ROOT / ".ci" / "run").read_text(encoding="utf-8")
    (unix,), (windows,) = blocks(readme, "sh"), blocks(readme, "powershell")
    (requirement,) = re.findall(r"^ *pip install --quiet (.*)", script, re.MULTILINE)
    assert f"pip install {requirement}" in unix and f"pip install {requirement}" in windows
    assert f"`{script.splitlines()[-1]}`" in readme.read_text(encoding="utf-8")
    # A Mac has no `python`. PowerShell 5 has no `&&`, and by default runs no activation script.
    assert unix.startswith("python3 ") and not re.search("&&|bin/|activate", windows, re.IGNORECASE)


def test_the_manuals_lesson_opens():
    (text,) = blocks(ROOT / "docs" / "teaching.md", "toml")
    assert read_lesson(text.encode()).steps


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manuals_links_lead_somewhere(page):
    for name, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if heading:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert heading in map(anchor, headings), f"{name}#{heading}"
