"""JSON with exact numbers and bounded nesting."""

import json
import math
from decimal import Decimal
from typing import Any

from engine.errors import InputError, quoted
from engine.inputs.limits import MAX_DIGITS, MAX_NESTING

MAX_VALUES = 1_000_000
_KINDS: dict[type, str] = {dict: "an object in { }", list: "a list in [ ]", str: "text in quotes"}


def parse(text: str) -> Any:
    """The document, in which a number with a point or an exponent is a `Decimal`."""
    # Tiny values would fill some thirty times the file's size in memory.
    if sum(map(text.count, ",[{")) > MAX_VALUES:
        raise InputError(f"Too many values in the JSON: the limit is {MAX_VALUES:,}.")
    try:
        document = json.loads(text, parse_float=Decimal, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise InputError(f"Line {error.lineno}, column {error.colno} is not valid JSON: {cause}.") from None
    except RecursionError:
        raise too_deep() from None
    except InputError:
        raise
    except (ValueError, ArithmeticError):
        raise InputError(f"A number has too many digits: the limit is {MAX_DIGITS}.") from None
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(MAX_NESTING):
        children = (child for item in level for child in (item.values() if type(item) is dict else item))
        level = [child for child in children if type(child) in (dict, list)]
    if level:
        raise too_deep()
    return document


def too_deep() -> InputError:
    return InputError(f"The file is nested too deeply: the limit is {MAX_NESTING} levels.")


def plain(value: Any, what: str) -> Any:
    """A parsed value as a browser would hold it: finite floats and well-formed text."""
    if isinstance(value, dict):
        return {plain(key, what): plain(item, what) for key, item in value.items()}
    if isinstance(value, list):
        return [plain(item, what) for item in value]
    if isinstance(value, str):
        return value.encode(errors="replace").decode()
    if isinstance(value, Decimal | float | int) and not math.isfinite(Decimal(value)):
        raise InputError(f"{what} holds {quoted(value)}, which is not a finite number.")
    return float(value) if isinstance(value, Decimal) else value


def expect(value: Any, kind: type, what: str) -> Any:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be {_KINDS[kind]}, not {quoted(value)}.")
    return value


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        for key, value in pairs:
            if value is not fields[key] and value != fields[key]:
                raise InputError(f"The field {quoted(key)} is given twice, with different values.")
    return fields
