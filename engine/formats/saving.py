"""Writes a scenario to disk."""

from os import fsdecode
from pathlib import Path

from engine.errors import InputError, quoted
from engine.formats.arguments import ProblemLike, as_scenario
from engine.formats.decoding import check_length
from engine.formats.files import FileName
from engine.formats.scenario_file import dumps
from engine.formats.workbooks.template import template_bytes
from engine.inputs.checks import check_path


def save(scenario: ProblemLike, path: FileName) -> None:
    """Write a scenario file that `load` reads back equal.

    Args:
        scenario: A scenario, a problem, a networkx graph, an example's name or a file's path.
        path: Where to write. A file that is there is replaced. If it ends in `.xlsx`, the file is a
            workbook to fill in, with sheets for the classes and the matches.
    """
    check_path(path)
    whole = as_scenario(scenario)
    data = template_bytes(whole) if fsdecode(path).lower().endswith(".xlsx") else dumps(whole).encode()
    check_length(len(data))
    try:
        Path(fsdecode(path)).write_bytes(data)
    except ValueError:
        raise InputError(f"Can't write {quoted(path, 200)}: it is not a valid path.") from None
    except OSError as error:
        raise InputError(f"Can't write {quoted(path, 200)}: {error.strerror}.") from None
