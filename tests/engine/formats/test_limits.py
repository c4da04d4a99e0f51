import json
import subprocess
import sys
from pathlib import Path

import pytest

from engine.errors import InputError
from engine.formats import from_link, load, read
from engine.inputs.limits import MAX_BYTES, MAX_NESTING
from engine.work.cancel import Cancelled, cancellable
from tests.engine.formats import oversized


@pytest.fixture(scope="module")
def capped_run():
    if sys.platform != "linux":
        pytest.skip("Only Linux enforces a cap on a process's memory.")
    command = [sys.executable, "-m", oversized.__name__]
    run = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[3], check=False)
    return {name: answer for name, answer, _ in map(json.loads, run.stdout.splitlines())}, run


@pytest.mark.parametrize("case", oversized.CASES)
@pytest.mark.slow
def test_under_a_cap_on_memory_and_time(capped_run, case):
    answers, run = capped_run
    assert case in answers, f"The reader stopped with code {run.returncode}: {run.stderr[-500:]}"
    assert oversized.CASES[case][1] in answers[case]


def test_nesting_stops_exactly_at_the_limit():
    def nested(depth):
        return '{"nodes": [], "view": {"a": ' + "[" * (depth - 2) + "]" * (depth - 2) + "}}"

    assert "a" in read(nested(MAX_NESTING)).scenario.view
    with pytest.raises(InputError, match="nested too deeply"):
        read(nested(MAX_NESTING + 1))


def test_paths_links_and_text_share_the_size_limit(tmp_path):
    (tmp_path / "large").write_bytes(b" " * (MAX_BYTES + 1))
    for opener, source in [
        (load, tmp_path / "large"),
        (from_link, "v" * (MAX_BYTES + 1)),
        (read, "é" * MAX_BYTES),
    ]:
        with pytest.raises(InputError, match="10 MB"):
            opener(source)


def test_reading_can_be_cancelled():
    with pytest.raises(Cancelled), cancellable(lambda: True):
        read("a b")
