"""The cases with known answers, read without the product's own file readers."""

import json
from fractions import Fraction
from pathlib import Path

from engine.problem import Problem

CASES = Path(__file__).parent / "cases"


def answers(name):
    return json.loads((CASES / f"{name}.json").read_text())


def problem(name):
    data = json.loads((CASES / "scenarios" / f"{name}.json").read_text(), parse_float=Fraction)
    return Problem.build(
        {node["id"]: node["rate"] for node in data["nodes"]},
        [edge["nodes"] for edge in data["edges"]],
        [edge["reward"] for edge in data["edges"]],
    )
