"""Whether real JSON has its declared shape. The driver asks this of every answer in every test."""

from dashboard.parts import Answer
from dashboard.parts.shapes import shape_of

ANSWER = shape_of(Answer)

_PYTHON_TYPES = {
    "null": (type(None),),
    "boolean": (bool,),
    "number": (int, float),
    "string": (str,),
    "list": (list,),
    "tuple": (list,),
    "record": (dict,),
    "object": (dict,),
}


def mismatches(value, shape, path):
    kind = shape.kind
    if kind == "union":
        attempts = [list(mismatches(value, member, path)) for member in shape.members]
        if all(attempts):
            yield " or ".join(attempt[0] for attempt in attempts)
    elif kind == "literal":
        if value != shape.value:
            yield f"{path} is not {shape.value!r}"
    elif kind != "any" and type(value) not in _PYTHON_TYPES[kind]:
        yield f"{path} is no {kind}"
    elif kind == "tuple" and len(value) != len(shape.members):
        yield f"{path} has {len(value)} items"
    elif kind == "object":
        fields = shape.fields
        yield from (f"{path}.{key} is missing" for key in fields.keys() - shape.optional - value.keys())
        for key, item in value.items():
            if key in fields:
                yield from mismatches(item, fields[key], f"{path}.{key}")
            else:
                yield f"{path}.{key} is not declared"
    elif shape.members:
        for key, item in value.items() if kind == "record" else enumerate(value):
            yield from mismatches(item, shape.members[key if kind == "tuple" else 0], f"{path}[{key}]")
