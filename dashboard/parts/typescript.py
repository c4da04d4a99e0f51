"""Writes the parts and the actions as TypeScript declarations: `python -m dashboard.parts.typescript`."""

import json
from collections.abc import Callable, Iterator
from inspect import Parameter, Signature, signature
from typing import Any

from dashboard.actions import ACTIONS
from dashboard.editing import clock_edits, edits
from dashboard.parts import Answer
from dashboard.parts.shapes import Shape, object_shape, shape_of
from engine.inputs.resources import ASSETS

COMMAND = "python -m dashboard.parts.typescript"
DECLARATIONS = ASSETS / "js" / "types" / "server.d.ts"


def declarations() -> str:
    fields = {name: action_fields(name) for name in sorted(ACTIONS)}
    results = {name: shape_of(_signature(ACTIONS[name]).return_annotation) for name in fields}
    roots = (shape_of(Answer), _table("Actions", fields), _table("ActionResults", results))
    objects: dict[object, Shape] = {}
    for shape in (found for root in roots for found in _objects(root)):
        if objects.setdefault(shape.value, shape) != shape:
            raise TypeError(f"Two different types are named {shape.value}. Rename one.")
    header = f"// Written from dashboard/parts/ and dashboard/actions/ by `{COMMAND}`.\n"
    return "\n".join([header, *(_interface(objects[name]) for name in sorted(objects, key=str))])


def action_fields(name: str) -> Shape:
    """An action's parameters after the visit. Its `**fields` are those of the edit of the same name."""
    _, *parameters = _signature(ACTIONS[name]).parameters.values()
    if parameters and parameters[-1].kind is Parameter.VAR_KEYWORD:
        _, *parameters[-1:] = _signature(
            getattr(edits, name, None) or getattr(clock_edits, name)
        ).parameters.values()
    return object_shape(
        f"{name.title().replace('_', '')}Fields",
        {parameter.name: parameter.annotation for parameter in parameters},
        frozenset(parameter.name for parameter in parameters if parameter.default is not Parameter.empty),
    )


def _signature(function: Callable[..., Any]) -> Signature:
    return signature(function, eval_str=True)


def _table(name: str, shapes: dict[str, Shape]) -> Shape:
    return Shape("object", tuple(shapes.values()), name, tuple(shapes))


def _objects(shape: Shape) -> Iterator[Shape]:
    if shape.kind == "object" and shape.keys:
        yield shape
    for member in shape.members:
        yield from _objects(member)


def _interface(shape: Shape) -> str:
    lines = (
        f"  {key}{'?' * (key in shape.optional)}: {_type(field)}\n" for key, field in shape.fields.items()
    )
    return f"export interface {shape.value} {{\n{''.join(lines)}}}\n"


def _type(shape: Shape) -> str:
    members = [_type(member) for member in shape.members]
    match shape.kind:
        case "object":
            # TypeScript would let an empty interface take any field.
            return str(shape.value) if members else "Record<string, never>"
        case "literal":
            return json.dumps(shape.value)
        case "union":
            return " | ".join(members)
        case "list":
            return f"({members[0]})[]" if shape.members[0].kind == "union" else f"{members[0]}[]"
        case "tuple":
            return f"[{', '.join(members)}]"
        case "record":
            return f"Record<string, {members[0]}>"
    return shape.kind


if __name__ == "__main__":
    DECLARATIONS.write_text(declarations(), encoding="utf-8", newline="\n")
