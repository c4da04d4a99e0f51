"""Keeps the machine code of the engine's kernels between launches, a file for each.

numba's own cache watches a function's own file only, and can't be read before all of its compiler is loaded.
"""

import hashlib
import os
import shutil
import sys
import zlib
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

_ENGINE = Path(__file__).parents[1]
_SOURCES = sorted(_ENGINE.rglob("*.py"))
_KEPT_FOLDERS = 4  # Several installs or branches may share one place.


def is_built_in(code: object) -> bool:
    """Whether a class or a function is the engine's. Users' code can change unseen, so it is never kept."""
    return (code.__module__ or "").startswith("engine.")


def is_empty() -> bool:
    return not any(os.path.isdir(folder) for folder in _folders())


def holds(kernel: type) -> bool:
    return any(os.path.isfile(folder / _file_name(kernel)) for folder in _folders())


def read(kernel: type) -> bytes | None:
    for folder in _folders():
        with suppress(OSError, zlib.error):  # Its checksum tells a damaged file.
            return zlib.decompress((folder / _file_name(kernel)).read_bytes())
    return None


def write(kernel: type, code: bytes) -> None:
    """To the first folder that takes it, if any. Other processes see the whole file or none."""
    for folder in _folders():
        draft = folder / f"{os.urandom(8).hex()}.draft"
        try:
            if not folder.is_dir():
                folder.mkdir(parents=True, exist_ok=True)
                _prune(folder)
            draft.write_bytes(zlib.compress(code, 1))
            draft.replace(folder / _file_name(kernel))
            return
        except OSError:
            with suppress(OSError):
                draft.unlink()


def _prune(new: Path) -> None:
    """Keep the folders that were written to last. A process that loses its own just compiles again."""
    with suppress(OSError):
        others = sorted(set(new.parent.glob("kernels-" + "[0-9a-f]" * 12)) - {new}, key=os.path.getmtime)
        for old in others[: 1 - _KEPT_FOLDERS]:
            shutil.rmtree(old, ignore_errors=True)


def _stamps() -> list[int | None]:
    def stamp(source: Path) -> int | None:
        try:
            return source.stat().st_mtime_ns
        except OSError:
            return None

    return [*map(stamp, _SOURCES)]


_STAMPS_AT_IMPORT = _stamps()


def _folders() -> list[Path]:
    # After an update under a running process, its code is neither the old sources' nor the new ones'.
    if _stamps() != _STAMPS_AT_IMPORT:
        return []
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    places = [Path(chosen)] if chosen else [_ENGINE / "jit" / "__pycache__", *_users_cache()]
    return [place / f"kernels-{_digest()}" for place in places]


def _users_cache() -> list[Path]:
    usual = os.path.expanduser("~/Library/Caches" if sys.platform == "darwin" else "~/.cache")
    place = Path(os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME") or usual)
    return [place / "matchscope"] if place.is_absolute() else []


@cache
def _digest() -> str:
    """Of the processor, the compiler and every source, since any constant may be compiled in."""
    from llvmlite import binding

    machine = [binding.get_process_triple(), binding.get_host_cpu_name()]
    with suppress(RuntimeError):  # LLVM can't list the features of every processor.
        machine.append(binding.get_host_cpu_features().flatten())
    settings = {name: value for name, value in os.environ.items() if name.startswith("NUMBA_")}
    settings.pop("NUMBA_CACHE_DIR", None)
    compiler = [sys.version, *map(version, ("numba", "llvmlite", "numpy")), sorted(settings.items())]
    parts = [repr([machine, compiler]).encode(), *(source.read_bytes() for source in _SOURCES)]
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:12]


def _file_name(kernel: type) -> str:
    return f"{kernel.__name__}-{kernel.__module__}"
