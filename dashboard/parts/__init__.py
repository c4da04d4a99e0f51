"""What crosses from Python to JavaScript, declared once for both sides.

mypy holds the views to these types. After a change, `python -m dashboard.parts.typescript` tells tsc.
"""

from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

from dashboard.parts import advice, lessons, logs, polytope, preview, runs, shell, studies, tables, theory


class Parts(TypedDict, total=False):
    """Each view gives a few of these. Only one that may be None may be left out by them all."""

    menu: shell.Menu
    settings: shell.SettingsFields
    lesson: lessons.LessonStep | None
    own_lesson: lessons.OwnLesson
    drawing: shell.Drawing
    origins: shell.Origins
    history: shell.UndoHistory
    link: str
    preview: preview.FilePreview | None
    log: logs.OpenLog | None
    notice: shell.Notice | None
    plot: shell.PlotStatus | None
    figure: Mapping[str, Any] | None  # The plot itself, as Bokeh's JSON.

    theory: theory.TheoryStatus
    verdict: theory.Verdict | None
    optimum: theory.OptimumSummary | None
    ranges: Mapping[int, theory.RateRange | None] | None
    annotations: theory.EdgeLabels | None
    detail: tables.Table | None
    polytope: polytope.Polytope | None
    region: polytope.Region | None
    map: polytope.PolytopeMap | None

    curves: runs.Curves
    bounds: runs.ProvedBounds | None
    frontier: advice.KnownFrontier | None
    ceiling: advice.Ceiling | None
    answer: advice.Advice | None
    asked: advice.Asked
    report: advice.Report | None
    levers: advice.Levers | None
    decisions: advice.Decisions | str | None  # Or why there are none.
    policies: runs.ChosenPolicies
    runs: runs.RunList
    run: runs.RunDetail | None
    outcomes: runs.ClassOutcomes | None
    steer: runs.Steering | None
    watch: runs.Watched

    ghost: studies.Ghost | None
    comparison: studies.Comparison | None
    misplanned: str | None  # What it costs to keep the plan made for the pinned rates.
    study: studies.ScanStudy | studies.RateMapStudy | None


class Outcome(TypedDict, total=False):
    """What an action returned and what else it changed, or why it was refused."""

    result: Any
    notes: Sequence[str]
    error: str


class Answer(TypedDict):
    """An outcome for each action, and the parts that changed. `poll` is 0 once nothing more will."""

    outcomes: Sequence[Outcome]
    parts: Parts
    poll: int
