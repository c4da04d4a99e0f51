"""The cases with known answers, read without the product's own file readers."""

import json
from fractions import Fraction
from pathlib import Path

from engine.problem import Problem

CASES = Path(__file__).parent / "cases"


def answers(name):
    return json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))


def problem(name):
    data = json.loads(
        (CASES / "scenarios" / f"{name}.json").read_text(encoding="utf-8"), parse_float=Fraction
    )
    return Problem.build(
        {node["id"]: node["rate"] for node in data["nodes"]},
        [edge["nodes"] for edge in data["edges"]],
        [edge["reward"] for edge in data["edges"]],
    )


def impatient_cases():
    """Each case of `patience.json`, with its `problem`."""
    for case in json.loads((CASES / "patience.json").read_text(encoding="utf-8"), parse_float=Fraction):
        nodes, edges = case["scenario"]["nodes"], case["scenario"]["edges"]
        built = Problem.build(
            {node["id"]: node["rate"] for node in nodes},
            [edge["nodes"] for edge in edges],
            [edge["reward"] for edge in edges],
            patience=[node.get("patience") for node in nodes],
            penalties=[node.get("penalty") for node in nodes],
        )
        yield next(plain for plain in answers("patience") if plain["name"] == case["name"]) | {
            "problem": built
        }
