"""Matchscope's own packages are named `engine` and `dashboard`, and a user's module may be too.

A process has one module of each name, and pickles and compiled kernels find their classes by it. So the name
is taken only from a file that is running as a script; any other clash is explained.
"""

import sys
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path


def secure(name: str) -> None:
    """See that `import name` gives the package that was installed with this one, or raise `ImportError`."""
    ours = (Path(__file__).parent.parent / name / "__init__.py").resolve()
    found = _origin(name)
    if found is None or found == ours:
        return
    if name in sys.modules or not _is_running(found):
        theirs = found.parent if found.name == "__init__.py" else found
        raise ImportError(
            f"{theirs} hides Matchscope's own package “{name}”, and Python can import only one of the two. "
            f"Rename it, say to my_{theirs.name}, or work from another folder; then restart Python.",
            name=name,
            path=str(theirs),
        )
    spec = spec_from_file_location(name, ours)
    assert spec and spec.loader
    sys.modules[name] = package = module_from_spec(spec)
    spec.loader.exec_module(package)


def _origin(name: str) -> Path | None:
    """The file or folder that has the name now, found without running it."""
    if name in sys.modules:
        module = sys.modules[name]
        file, folders = getattr(module, "__file__", None), getattr(module, "__path__", None)
    elif spec := find_spec(name):
        file, folders = spec.origin, spec.submodule_search_locations
    else:
        return None
    return Path(file or next(iter(folders or ()), name)).resolve()


def _is_running(file: Path) -> bool:
    """Whether the file is the script of `python`, of a spawned worker, or of `panel serve`."""
    scripts = ("__main__", "__mp_main__", "bokeh_app_")
    modules = (module for name, module in sys.modules.copy().items() if name.startswith(scripts))
    return any(Path(getattr(module, "__file__", None) or "").resolve() == file for module in modules)
