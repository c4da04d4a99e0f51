"""Solves a truncated chain's balance equations, with small probabilities as accurate as large ones."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.sparse import csc_array, eye_array, tril, triu
from scipy.sparse.linalg import SuperLU, splu

from engine.exact.truncation import Chain
from engine.jit import Indices, Reals
from engine.work.budget import Meter

# Elimination can't be cancelled, so it is kept to chains where it takes a fraction of a second.
_MAX_ELIMINATION_SECONDS = 0.6
_RESIDUAL = 1e-12
_RESTART = 400
_POOR_ANCHOR = 1e-9


def stationary(chain: Chain, floor: float, meter: Meter) -> tuple[Reals, float]:
    """Each state's probability, and an estimate of the relative error in those above `floor`."""
    size = len(chain.totals)
    moves = (chain.following >= 0) & (chain.shares > 0)
    chances = moves * chain.shares
    leaving = chances.sum(axis=1)
    # Column j holds where state j jumps to. Its flow, probability × leaving, is a fixed point.
    starts = np.concatenate([[0], np.cumsum(moves.sum(axis=1))]).astype(np.int32)
    jumps = csc_array(
        ((chances / leaving[:, None])[moves], chain.following[moves], starts), shape=(size, size)
    )
    # The states of one total separate the rest, so the widest such level foretells the fill.
    width = float(np.bincount(chain.totals).max())
    seconds = size * (1e-6 + 1e-8 * width)
    if width <= 2 * chain.totals.max() + 50 and seconds < _MAX_ELIMINATION_SECONDS:
        meter.check(memory=1000 * size)
        flows, error = _eliminate_from_a_common_state(jumps, 0, seconds, meter)
    else:
        meter.check(seconds=2e-8 * size * chain.totals.max(), memory=size * (200 + 40 * len(chain.shares)))
        flows, error = _iterate(jumps, chain, chain.guess * leaving, floor, meter)
    probabilities = flows / leaving
    return probabilities / probabilities.sum(), error


def steady_flows(
    jumps: csc_array, totals: Indices, guess: Reals, anchor: int, floor: float, meter: Meter
) -> tuple[Reals, float]:
    """The fixed point of any irreducible jumps, and its relative error. States come by rising total."""
    size = len(totals)
    if size == 1:
        return np.ones(1), 0.0
    width, span = float(np.bincount(totals).max()), float(totals[-1] - totals[0] + 1)
    seconds = size * (1e-6 + 1e-8 * width)
    if width <= 2 * span + 50 and seconds < _MAX_ELIMINATION_SECONDS:
        meter.check(memory=1000 * size)
        return _eliminate_from_a_common_state(jumps, anchor, seconds, meter)
    meter.check(seconds=4e-7 * jumps.nnz, memory=400 * size + 100 * jumps.nnz)
    flows, residual = _sweep(jumps, guess, floor, meter)
    return flows, residual * span**2


def _eliminate_from_a_common_state(
    jumps: csc_array, anchor: int, seconds: float, meter: Meter
) -> tuple[Reals, float]:
    meter.spend(seconds)
    first = _eliminate(jumps, anchor)
    if first[1] <= _POOR_ANCHOR:
        return first
    # Overloaded, or under a plan for the wrong rates, the queues drift far and are hardly ever empty.
    meter.spend(2 * seconds)
    return min(first, _eliminate(jumps, _busiest(jumps)), key=lambda found: found[1])


def _busiest(jumps: csc_array) -> int:
    """The state most visited in about a billion jumps from the first one."""
    size = jumps.shape[0]
    system = (1 + 1e-9) * eye_array(size, format="csc") - jumps
    return int(_factor(system).solve(np.eye(1, size)[0]).argmax())


def _factor(system: csc_array) -> SuperLU:
    return splu(system, "MMD_AT_PLUS_A", 0, relax=1, panel_size=4, options={"SymmetricMode": True})


def _eliminate(jumps: csc_array, anchor: int) -> tuple[Reals, float]:
    """Fixing a common state's flow leaves an M-matrix. Without pivoting, only its diagonal sees a
    subtraction, which is why a probability of 1e-100 keeps its digits."""
    size = jumps.shape[0]
    others = np.delete(np.arange(size), anchor) if anchor else slice(1, None)
    try:
        factors = _factor(eye_array(size - 1, format="csc") - jumps[:, others][others])
    except RuntimeError:
        return np.ones(size), np.inf
    flows = np.insert(factors.solve(jumps[:, [anchor]].toarray()[others, 0]), anchor, 1.0)
    if not (np.isfinite(flows).all() and flows.min() >= 0):
        return np.ones(size), np.inf
    # The anchor's own equation was left out, so it is a check.
    return flows, abs(float((jumps @ flows)[anchor]) - 1)


def _iterate(jumps: csc_array, chain: Chain, guess: Reals, floor: float, meter: Meter) -> tuple[Reals, float]:
    """Each jump changes the total by one, so two jumps make a chain on the even totals alone."""
    even, odd = (np.flatnonzero(chain.totals % 2 == parity) for parity in (0, 1))
    out, back = jumps[:, even].tocsr()[odd], jumps[:, odd].tocsr()[even]
    flows, price = guess[even], 2e-5 + 1.5e-9 * jumps.nnz
    while True:
        meter.spend(10 * price)
        for _ in range(4):
            flows = back @ (out @ np.maximum(flows, 0))
        flows /= flows.sum()
        # Measured against each state's own flow, so that rare states count as much as common ones.
        scale = np.maximum(flows, floor)
        residual = (back @ (out @ flows) - flows) / scale
        if (size := _norm(residual)) < 10 * _RESIDUAL:
            break
        scaled_out, scaled_back = out.copy(), back.copy()
        scaled_out.data *= scale[out.indices]
        scaled_back.data /= np.repeat(scale, np.diff(back.indptr))
        flows = flows + scale * _bicgstab(
            partial(_two_jumps, scaled_out, scaled_back), residual, price, meter
        )
    whole = np.empty(len(guess))
    whole[even], whole[odd] = flows, out @ flows
    # A residual takes about as many jumps to fade as the square of the longest queue.
    return whole, size * float(chain.totals.max()) ** 2


def _two_jumps(out: csc_array, back: csc_array, flows: Reals) -> Reals:
    moved: Reals = back @ (out @ flows)
    return moved


def _sweep(jumps: csc_array, guess: Reals, floor: float, meter: Meter) -> tuple[Reals, float]:
    """The flows and their residual, by symmetric Gauss–Seidel: a step goes up all the totals, then down."""
    up, down = tril(jumps, format="csc"), triu(jumps, format="csc")
    # Triangular, so the factors are no larger than the jumps.
    rise, fall = (
        splu(eye_array(len(guess), format="csc") - part, "NATURAL", 0, relax=1, panel_size=1)
        for part in (up, down)
    )

    def step(scale: Reals | float, flows: Reals) -> Reals:
        moved: Reals = fall.solve(up @ rise.solve(down @ (scale * flows))) / scale
        return moved

    flows, price = np.maximum(guess, 1e-300), 4e-5 + 5e-9 * jumps.nnz
    meter.spend(30 * price)  # For the factors.
    while True:
        meter.spend(5 * price)
        for _ in range(4):
            flows = step(1.0, np.maximum(flows, 0))
        flows /= flows.sum()
        scale = np.maximum(flows, floor)
        residual = (step(1.0, flows) - flows) / scale
        if (size := _norm(residual)) < 10 * _RESIDUAL:
            return flows, size
        flows = flows + scale * _bicgstab(partial(step, scale), residual, price, meter)
        flows *= np.sign(flows.sum())


def _bicgstab(step: Callable[[Reals], Reals], residual: Reals, price: float, meter: Meter) -> Reals:
    """Approaches the x with x − step(x) = residual. One step costs `price`.

    SciPy's version spreads its inner products over BLAS threads, which stall beside running simulations.
    """
    shadow = np.random.default_rng(0).random(len(residual))
    solution, direction, image = np.zeros((3, len(residual)))
    goal = max(_RESIDUAL, 1e-9 * _norm(residual))
    rho = alpha = omega = 1.0
    for _ in range(_RESTART):
        meter.spend(2 * price)
        try:
            previous, rho = rho, _dot(shadow, residual)
            direction = residual + rho / previous * alpha / omega * (direction - omega * image)
            image = direction - step(direction)
            alpha = rho / _dot(shadow, image)
            residual = residual - alpha * image
            solution += alpha * direction
            pushed = residual - step(residual)
            omega = _dot(pushed, residual) / _dot(pushed, pushed)
        except ZeroDivisionError:
            break
        solution += omega * residual
        residual -= omega * pushed
        if not _norm(residual) > goal:
            break
    return solution


def _dot(left: Reals, right: Reals) -> float:
    return float(np.einsum("i,i", left, right))


def _norm(vector: Reals) -> float:
    return float(np.sqrt(_dot(vector, vector) / len(vector)))
