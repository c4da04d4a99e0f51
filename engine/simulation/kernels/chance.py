"""Random numbers as a function of a key and the step, so that chunks and threads cannot change them."""

from typing import Any

from numba import int64, uint64

from engine.simulation.blocks import Ledger, Machine
from engine.simulation.kernels.native import inlined


@inlined
def word(key: int, step: int) -> Any:
    """Output `step` of SplitMix64 (Steele, Lea and Flood, 2014), without its last fold of the low bits."""
    bits = uint64(key) + uint64(step) * uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    return (bits ^ (bits >> uint64(27))) * uint64(0x94D049BB133111EB)


@inlined
def uniform(key: int, step: int) -> float:
    return int64(word(key, step) >> uint64(11)) * 2.0**-53


@inlined
def arriving_class(key: int, step: int, column_shift: int, cutoffs: Any, choices: Any) -> int:
    """Walker's alias method: the top bits name a column, whose cutoff decides between two classes."""
    bits = word(key, step)
    column = int64(bits >> uint64(column_shift))
    return int64(choices[2 * column + (bits >= cutoffs[column])])


@inlined
def slot_of(arrived: int, key: int, step: int, mark_below: int) -> int:
    if mark_below < 0:
        return arrived
    return 2 * arrived + (int64(word(key, step) >> uint64(1)) <= mark_below)


@inlined
def arriving_slot(machine: Machine, ledger: Ledger, step: int, marked: bool) -> int:
    arrived = arriving_class(ledger.key, step, ledger.column_shift, ledger.cutoffs, ledger.choices)
    return slot_of(arrived, machine.key, step, machine.mark_below) if marked else arrived
