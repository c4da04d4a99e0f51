"""Values as other programs leave them in a graph: missing, escaped, or wrapped in their type's name."""

import html
import re
from decimal import Decimal
from numbers import Real
from typing import Any

from engine.inputs.limits import MAX_NAME_LENGTH

_NUMPY = re.compile(
    r"""\b(?:np|numpy)\.(?:u?int|float|longdouble|str_)\d{0,3}\((?:'([^']*+)'|"([^"]*+)"|([^()]*+))\)""",
    re.IGNORECASE,
)
_CHARACTER = re.compile(r"&#?\w{1,10};")
_NO_NUMBER = frozenset(("", "nan", "+nan", "-nan", "na", "<na>", "none", "null"))


def unwrapped(text: str) -> str:
    """Text without the types that NumPy 2 prints.

    >>> unwrapped("NP.FLOAT64(2.5)"), unwrapped("(np.int64(3), np.str_('a'))")
    ('2.5', '(3, a)')
    """
    if "(" not in text or len(text) > 5 * MAX_NAME_LENGTH:
        return text
    return _NUMPY.sub(lambda match: match[1] or match[2] or match[3] or "", text)


def unescaped(text: str) -> str:
    """Text with its characters for references such as `&#233;`. Unlike in HTML, the `;` is needed."""
    return _CHARACTER.sub(lambda match: html.unescape(match[0]), text)


def is_missing(value: object) -> bool:
    """Whether this is None, a NaN or pandas' NA. Text is not, since “Nan” is a name."""
    if isinstance(value, Decimal):
        return value.is_nan()
    if isinstance(value, Real):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def present(value: Any) -> Any:
    """A value that is no name, or None if it is missing or spelt as missing."""
    if isinstance(value, str):
        value = unwrapped(value)
        return None if value.strip().lower() in _NO_NUMBER else value
    return None if is_missing(value) else value
