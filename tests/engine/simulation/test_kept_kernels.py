"""The disk that keeps kernels, and the child processes that fill it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from engine.jit import disk, machine_code
from engine.jit.children import Children
from engine.simulation import warm_up
from engine.simulation.runtime.arrivals import Arrivals
from engine.simulation.runtime.paths import General, Loop


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "kernels"))
    return tmp_path / "kernels"


def processes():
    return set(psutil.Process().children())


def test_a_later_launch_needs_no_compiler_and_no_child():
    warm_up()
    code = """
import sys, psutil
from dashboard.serving.compiling import start_compiling
from engine.simulation import simulate, warm_up
start_compiling()
assert not psutil.Process().children()
warm_up()
assert [round(rate) for rate in simulate("triangle", "longest", 10**5).rates] == [1, 2, 3]
assert "engine.jit.lowering" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:99] + data[100:]]
)
def test_a_damaged_file_is_compiled_again_and_mended(folder, damage):
    Loop.compile()
    (file,) = folder.glob("*/*")
    file.write_bytes(damage(file.read_bytes()))
    assert disk.read(Loop) is None
    assert Loop.compile().address
    assert machine_code.load(disk.read(Loop)).address


def test_kernels_compile_with_nowhere_to_keep_them(folder):
    folder.touch()
    assert Loop.compile().address
    assert not disk.holds(Loop)


def test_a_read_only_install_keeps_them_in_the_users_folder(tmp_path, monkeypatch):
    code = machine_code.build(Loop)[1]
    disk.holds(Loop)  # Reads the sources, before they seem to move.
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(disk, "_ENGINE", tmp_path / "a file")
    (tmp_path / "a file").touch()
    for name in ("XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path))
    disk.write(Loop, code)
    assert disk.read(Loop) == code
    assert len(list(tmp_path.glob("matchscope/*/Loop-*"))) == 1


@pytest.mark.slow
def test_a_change_to_any_source_compiles_again(folder, tmp_path):
    shutil.copytree(
        Path(disk.__file__).parents[1], tmp_path / "engine", ignore=shutil.ignore_patterns("__py*")
    )
    (tmp_path / "engine" / "probe.py").write_text(
        "from engine.inputs.limits import MAX_NESTING\nfrom engine.jit import Kernel\n"
        "class Probe(Kernel):\n    def kernel(self, count):\n        return MAX_NESTING\n",
        encoding="utf-8",
    )

    def answer():
        code = "from engine.probe import Probe; print(Probe().run(0))"
        return int(subprocess.check_output([sys.executable, "-B", "-c", code], cwd=tmp_path))

    assert answer() == 32
    with (tmp_path / "engine" / "inputs" / "limits.py").open("a", encoding="utf-8") as limits:
        limits.write("MAX_NESTING = 33\n")
    assert answer() == 33
    assert len(list(folder.glob("*/Probe-*"))) == 2


def test_the_disk_is_not_used_once_the_sources_change_under_a_process(folder, monkeypatch):
    Loop.compile()
    monkeypatch.setattr(disk, "_STAMPS_AT_IMPORT", [])
    assert disk.read(Loop) is None
    assert General.compile().address
    assert len(list(folder.glob("*/*"))) == 1


def test_only_the_latest_folders_are_kept(folder):
    old = [folder / f"kernels-{k:012x}" for k in range(6)]
    for age, path in enumerate([*old, folder / "kernels-of-another-program"]):
        path.mkdir(parents=True)
        os.utime(path, (1000 - age, 1000 - age))
    Loop.compile()
    assert [path.exists() for path in old] == [True] * 3 + [False] * 3
    assert disk.holds(Loop) and (folder / "kernels-of-another-program").exists()


def test_children_compile_what_is_awaited_first_and_then_end(folder):
    children, before = Children(), processes()
    with children._changed:
        children.finish_with([Loop, General, Arrivals])
        children.hurry([Arrivals])
        assert children.hurry([Loop, Arrivals]) == [Arrivals, Loop]
        assert [children._next() for _ in range(2)] == [(Arrivals, True), (Loop, True)]
    started = processes() - before
    children.wait_for(General)
    assert machine_code.load(disk.read(General)).address
    assert started and not psutil.wait_procs(started, timeout=60)[1]


@pytest.mark.parametrize("fault", ["killed", "no interpreter"])
def test_nothing_waits_for_a_child_that_fails(folder, monkeypatch, fault):
    monkeypatch.setattr("engine.jit.children._TIMEOUT", None)
    if fault == "no interpreter":
        monkeypatch.setattr(sys, "executable", os.fspath(folder / "python"))
    children, before = Children(), processes()
    children.finish_with([Loop, General, Arrivals])
    for child in processes() - before:
        child.kill()
    children.wait_for(Arrivals)
    assert disk.is_empty()


def test_children_end_when_their_parent_is_killed(folder):
    code = "from engine.jit.children import children; children.start(); print(flush=True); input()"
    with subprocess.Popen(
        [sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as parent:
        parent.stdout.readline()
        started = psutil.Process(parent.pid).children()
        parent.kill()
    assert started
    # Where nothing reaps orphans, they stay as zombies.
    for _ in range(600):
        if all(child.status() == psutil.STATUS_ZOMBIE for child in psutil.wait_procs(started, 0.1)[1]):
            return
    pytest.fail("A child outlived its parent.")
