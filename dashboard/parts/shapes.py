"""A Python type as the shape of its JSON, which the TypeScript declarations and the tests both read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, is_dataclass
from decimal import Decimal
from fractions import Fraction
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    NotRequired,
    Required,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    is_typeddict,
)

_SCALARS = {
    Any: "any",
    None: "null",
    NoneType: "null",
    bool: "boolean",
    int: "number",
    float: "number",
    str: "string",
    Fraction: "string",
    Decimal: "string",
}


@dataclass(frozen=True)
class Shape:
    """`kind` is a scalar's TypeScript name, or literal, union, list, tuple, record or object."""

    kind: str
    members: tuple["Shape", ...] = ()
    value: object = None  # A literal's value, or an object's name.
    keys: tuple[str, ...] = ()  # An object's, one for each member.
    optional: frozenset[str] = frozenset()

    @property
    def fields(self) -> dict[str, "Shape"]:
        return dict(zip(self.keys, self.members, strict=True))


def shape_of(annotation: Any) -> Shape:
    """Raises TypeError for what JSON can't hold.

    >>> [member.kind for member in shape_of(list[int] | None).members]
    ['list', 'null']
    """
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return shape_of(arguments[1])
    if origin is Literal:
        return _union([Shape("literal", value=value) for value in arguments])
    if origin in (Union, UnionType):
        return _union([shape_of(argument) for argument in arguments])
    if origin is tuple and ... not in arguments:
        return Shape("tuple", tuple(map(shape_of, arguments)))
    if origin in (list, tuple, Sequence):
        return Shape("list", (shape_of(arguments[0]),))
    if origin in (dict, Mapping):
        return Shape("record", (shape_of(arguments[1]),))
    if origin in (Required, NotRequired):
        return shape_of(arguments[0])
    if is_typeddict(annotation) or is_dataclass(annotation):
        hints = get_type_hints(annotation, include_extras=True)
        return object_shape(annotation.__name__, hints, getattr(annotation, "__optional_keys__", frozenset()))
    if annotation in _SCALARS:
        return Shape(_SCALARS[annotation])
    raise TypeError(f"{annotation} has no JSON form. Use a TypedDict, a sequence, a mapping or a scalar.")


def object_shape(name: str, hints: Mapping[str, Any], optional: frozenset[str]) -> Shape:
    return Shape("object", tuple(map(shape_of, hints.values())), name, tuple(hints), optional)


def _union(shapes: Sequence[Shape]) -> Shape:
    flat = (member for shape in shapes for member in (shape.members if shape.kind == "union" else [shape]))
    members = tuple(dict.fromkeys(flat))
    return Shape("union", members) if len(members) > 1 else members[0]
