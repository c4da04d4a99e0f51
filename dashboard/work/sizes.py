"""How much memory an object keeps alive."""

import gc
import sys
from types import BuiltinFunctionType, FunctionType, ModuleType

import numpy as np

from engine.simulation import Sweep

# Not counted: code is never freed, and a sweep belongs to a visitor rather than to the stored work.
_LASTING = (type, ModuleType, FunctionType, BuiltinFunctionType, Sweep)


def weigh(thing: object, seen: set[int]) -> int:
    """The bytes of all that `thing` leads to, but for code, and for what is in `seen`, which it adds to."""
    total, level = 0, [thing]
    while level:
        fresh = {id(each): each for each in level if id(each) not in seen and not isinstance(each, _LASTING)}
        seen.update(fresh)
        total += sum(map(sys.getsizeof, fresh.values()))
        level = gc.get_referents(*fresh.values())
        level += [each.base for each in fresh.values() if isinstance(each, np.ndarray)]
    return total
