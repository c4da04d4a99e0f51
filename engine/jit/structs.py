"""Objects that Python and compiled code share.

A struct's annotated fields lie in one C struct: numbers, and the addresses of arrays and of other structs.
Python assigns them. Methods marked `compiled` or `inlined` read the same fields, with arrays as flat
pointers and no bounds check, and class-level numbers as constants.
"""

import ctypes
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self, TypeVar, cast, get_origin

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.int64]
Indices = NDArray[np.int32]
Reals = NDArray[np.float64]
Words = NDArray[np.uint64]
Mutable = Annotated[int, "written by compiled code"]  # Every other field is constant during a call.

ELEMENTS: dict[Any, Any] = {Counts: np.int64, Indices: np.int32, Reals: np.float64, Words: np.uint64}
_NUMBERS: dict[Any, Any] = {int: ctypes.c_int64, Mutable: ctypes.c_int64, float: ctypes.c_double}

Function = TypeVar("Function", bound=Callable[..., Any])


class Struct:
    """A subclass's fields follow its parent's, so compiled code for the parent can read it."""

    fields: ClassVar[dict[str, Any]] = {}
    _layout: ClassVar[type[ctypes.Structure]]
    _pointers: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        annotations = inspect.get_annotations(cls, eval_str=True).items()
        cls.fields = cls.fields | {
            name: kind for name, kind in annotations if get_origin(kind) is not ClassVar
        }
        layout = [(name, _NUMBERS.get(kind, ctypes.c_void_p)) for name, kind in cls.fields.items()]
        cls._layout = type(cls.__name__, (ctypes.Structure,), {"_fields_": layout, "__slots__": ()})
        cls._pointers = {
            name: ELEMENTS.get(kind) for name, kind in cls.fields.items() if kind not in _NUMBERS
        }

    def __new__(cls, *arguments: Any, **options: Any) -> Self:
        struct, memory = super().__new__(cls), cls._layout()
        struct.__dict__.update(_memory=memory, address=ctypes.addressof(memory))
        return struct

    if TYPE_CHECKING:
        address: int
    else:

        def __setattr__(self, name: str, value: Any) -> None:
            if name in self._pointers:
                element = self._pointers[name]
                assert element is None or (value.dtype == element and value.flags.c_contiguous), name
                setattr(self._memory, name, value.address if isinstance(value, Struct) else value.ctypes.data)
            elif name in self.fields:
                return setattr(self._memory, name, value)
            self.__dict__[name] = value

        def __getattr__(self, name: str) -> Any:
            return getattr(self._memory, name)


@dataclass(frozen=True, eq=False)
class Compiled:
    """Stands for a function until compiled code calls it, so that importing one never waits for numba."""

    function: Callable[..., Any]
    inline: bool


def compiled(function: Function) -> Function:
    """Marks a function or method that compiled code may call. Python may not."""
    return cast(Function, Compiled(function, inline=False))


def inlined(function: Function) -> Function:
    """The same, for one that is called at every step."""
    return cast(Function, Compiled(function, inline=True))
