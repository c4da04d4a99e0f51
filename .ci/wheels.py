"""Checks that installing compiles nothing, on any laptop: `pip install uv`, then `python .ci/wheels.py`.

It needs the network, so it is not a test. It asks uv, since `pip download --platform` evaluates markers for
this machine and not for the target.
"""

import subprocess
import sys
from itertools import product
from pathlib import Path

PROJECT = Path(__file__).parents[1] / "pyproject.toml"
PLATFORMS = {
    "Windows": "x86_64-pc-windows-msvc",
    "Intel Mac": "x86_64-apple-darwin",
    "Apple-silicon Mac": "aarch64-apple-darwin",
}
PYTHONS = ("3.11", "3.12", "3.13")


def pins(platform: str, python: str, *flags: str) -> set[str]:
    command = ["uv", "pip", "compile", str(PROJECT), "--extra", "dev", "--no-header", "--no-annotate", "-q"]
    target = ["--python-platform", platform, "--python-version", python]
    return set(subprocess.check_output([*command, *target, *flags], encoding="utf-8").split())


def main() -> int:
    failed = False
    for (name, platform), python in product(PLATFORMS.items(), PYTHONS):
        # An installer takes the newest version even if it must build it, so old wheels are not enough.
        chosen = pins(platform, python)
        built = sorted(chosen - pins(platform, python, "--only-binary", ":all:"))
        verdict = f"not from wheels alone: {', '.join(built)}" if built else f"{len(chosen)} wheels"
        print(f"{name}, Python {python}: {verdict}", flush=True)
        failed |= bool(built)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
