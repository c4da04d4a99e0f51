"""How much memory an object keeps alive."""

import gc
import sys
from types import BuiltinFunctionType, FunctionType, ModuleType

import numpy as np

_CODE = (type, ModuleType, FunctionType, BuiltinFunctionType)


def weigh(thing: object, seen: set[int], *apart: type) -> int:
    """The bytes that `thing` leads to, but for code, the types `apart`, and `seen`, which it adds to."""
    total, level, left_out = 0, [thing], (*_CODE, *apart)
    while level:
        fresh = {id(each): each for each in level if id(each) not in seen and not isinstance(each, left_out)}
        seen.update(fresh)
        total += sum(map(sys.getsizeof, fresh.values()))
        level = gc.get_referents(*fresh.values())
        level += [each.base for each in fresh.values() if isinstance(each, np.ndarray)]
    return total
