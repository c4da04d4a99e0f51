"""A recommendation as a file to hand over."""

from dataclasses import replace
from os import fsdecode
from pathlib import Path

from dashboard.commands.output import write
from dashboard.report.document import report_html
from engine.advice import Recommendation
from engine.formats.arguments import ProblemLike, as_scenario
from engine.formats.files import FileName
from engine.inputs.checks import check_path, check_type
from engine.scenario import Scenario


def report(answer: Recommendation, path: FileName, scenario: "ProblemLike | None" = None) -> None:
    """Write one self-contained HTML file, which someone who has never seen Matchscope can read.

    Args:
        answer: The result of `recommend`.
        path: Where to write. A file that is there is replaced.
        scenario: The one that was asked about, for its title, its notes and its drawing.
    """
    check_type(answer, Recommendation, "The answer", "the result of recommend")
    check_path(path)
    given = replace(as_scenario(scenario), problem=answer.problem) if scenario else Scenario(answer.problem)
    write(
        Path(fsdecode(path)),
        report_html(answer, given, answer.levers(seed=given.seed) if answer.best else ()),
    )
