"""The ways in, other than `matchscope serve` in a checkout."""

import shutil
import stat
import subprocess
import sys
from contextlib import contextmanager

from playwright.sync_api import expect

from tests.browser.harness import ROOT, Server


def run(*command, cwd=None):
    done = subprocess.run([str(word) for word in command], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def check_page(visit, server):
    user = visit(server.url)
    expect(user(".curve-view [data-policy=longest] .run")).to_have_count(1)
    expect(user(".verdict strong")).to_have_css("color", "rgb(255, 255, 255)")
    user.lesson("5-pyramid")
    user.button("All views").click()
    expect(user(".face")).to_have_count(5)
    user.tab("Run")
    expect(user("#plot .bk-Figure")).to_have_count(2)
    user.button("Manual").click()
    user.button("Gestures and keys").click()
    expect(user(".manual table").first).to_contain_text("add a class")
    user.page.goto("about:blank")
    assert "Traceback" not in server.output


@contextmanager
def installed(requirement, tmp_path):
    """Served from a folder of its own, far from the checkout, where numba can't write its cache."""
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, requirement)
    # Permissions don't bind root, but a file in the place of each cache folder does.
    for cache in list(site.rglob("__pycache__")):
        shutil.rmtree(cache)
        cache.touch(stat.S_IRUSR)
    nowhere = tmp_path / "not-a-folder"
    nowhere.touch()
    env = {"PYTHONPATH": str(site), "XDG_CACHE_HOME": str(nowhere), "NUMBA_CACHE_DIR": str(nowhere)}
    where = f"import sys; sys.path.insert(0, {str(site)!r}); from engine.inputs.resources import ASSETS"
    where += "; print(ASSETS)"
    assert run(sys.executable, "-c", where, cwd=tmp_path).startswith(str(site))
    # On Windows the command is an .exe, which Python runs too: it ends in a zip of the script.
    (script,) = site.glob("*/matchscope.exe" if sys.platform == "win32" else "bin/matchscope")
    command = [sys.executable, script, "--no-browser", "--port", "{port}"]
    with Server(command=command, cwd=tmp_path, env=env) as server:
        yield server


def test_panel_serve(visit):
    command = [
        sys.executable,
        "-m",
        "panel",
        "serve",
        "dashboard/app.py",
        "--address",
        "127.0.0.1",
        "--port",
        "{port}",
    ]
    with Server("--allow-websocket-origin", "localhost:{port}", command=command) as server:
        check_page(visit, server)
        check_page(visit, server)


def test_a_built_wheel(visit, tmp_path):
    run(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", ROOT)
    with installed(next((tmp_path / "dist").glob("*.whl")), tmp_path) as server:
        check_page(visit, server)


def test_a_local_git_url(visit, tmp_path):
    with installed(f"git+{ROOT.as_uri()}", tmp_path) as server:
        # It has the wheel's files, whose kernels would take as long to compile again.
        expect(visit(server.url)(".verdict strong")).to_have_css("color", "rgb(255, 255, 255)")
