"""`import matchscope` in a new process: what it loads, and what a user's own modules do to it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
THEORY = "import matchscope as ms; print(ms.analyze('diamond-injective').optimum.reward)"


def python(folder, *arguments):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    return subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )


def loaded_by(code, folder):
    done = python(folder, "-c", f"{code}; import sys; print(*{{name.split('.')[0] for name in sys.modules}})")
    assert done.returncode == 0, done.stderr
    return set(done.stdout.splitlines()[-1].split())


def test_theory_loads_nothing_heavy(tmp_path):
    assert "numpy" not in loaded_by("import matchscope; dir(matchscope)", tmp_path)
    loaded = loaded_by(f"{THEORY}; print(ms.analyze('k4'), ms.coordinates('k4'), ms.load('k4'))", tmp_path)
    assert "engine" in loaded
    assert not loaded & {"numba", "pandas", "panel", "bokeh", "holoviews", "networkx", "dashboard"}


@pytest.mark.parametrize(("file", "named"), [("engine.py", "engine.py"), ("engine/__init__.py", "engine")])
@pytest.mark.parametrize("first", ["", "import engine; "])
def test_a_users_engine_is_named_and_left_to_them(tmp_path, file, named, first):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("print('ran'); POWER = 9", encoding="utf-8")
    code = f"{first}import sys\ntry: import matchscope\nexcept ImportError as error: print(error)"
    lines = python(tmp_path, "-c", f"{code}\nimport engine; print(engine.POWER)").stdout.splitlines()
    assert lines.pop(0 if first else 1) == "ran"
    message, power = lines
    assert message.startswith(f"{(tmp_path / named).resolve()} hides") and f"my_{named}" in message
    assert power == "9"


def test_a_plain_folder_named_engine_is_no_obstacle(tmp_path):
    (tmp_path / "engine").mkdir()
    assert python(tmp_path, "-c", THEORY).stdout == "5\n"


def test_a_script_may_be_named_engine_and_spawn_workers(tmp_path):
    (tmp_path / "engine.py").write_text(
        "import multiprocessing, matchscope as ms\n"
        "if __name__ == '__main__':\n"
        "    with multiprocessing.get_context('spawn').Pool(1) as pool:\n"
        "        print(pool.apply_async(ms.analyze, ['diamond-injective']).get(100).optimum.reward)\n",
        encoding="utf-8",
    )
    assert python(tmp_path, "engine.py").stdout == "5\n"


def test_a_users_dashboard_stops_only_what_needs_ours(tmp_path):
    (tmp_path / "dashboard.py").write_text("POWER = 9", encoding="utf-8")
    done = python(tmp_path, "-c", f"{THEORY}; import dashboard; print(dashboard.POWER); ms.app")
    assert done.stdout == "5\n9\n"
    assert "dashboard.py hides Matchscope's own package" in done.stderr


@pytest.mark.slow
def test_a_served_script_may_be_named_dashboard(tmp_path):
    (tmp_path / "dashboard.py").write_text(
        "import matchscope as ms; print(type(ms.app('paw')).__name__)", encoding="utf-8"
    )
    # What `panel serve` does for each visitor, without the server.
    code = "from panel.io.application import build_single_handler_application as build"
    done = python(tmp_path, "-c", f"{code}; build('dashboard.py').create_document()")
    assert done.stdout == "Dashboard\n", done.stderr
