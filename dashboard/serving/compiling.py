"""Gets every kernel ready before a visitor needs it. The commands import this, so it imports late."""

import gc
import logging
import threading

from engine.errors import InputError


def start_compiling() -> None:
    """Call it before Panel is imported. With every kernel already on the disk, no child is started."""
    from engine.jit import disk
    from engine.jit.children import children

    if disk.is_empty():
        children.start()

    from engine.simulation.kernels import FIRST_KERNELS, built_in_kernels

    children.add(FIRST_KERNELS, awaited=True)
    children.add(built_in_kernels())


def finish_compiling() -> None:
    """Adds the exact solver's and the frontier's kernels, and loads all in the background as they come."""
    start_compiling()

    from engine.decisions.choices import Choices
    from engine.decisions.evaluation import Evaluation
    from engine.decisions.extrapolation import Extrapolation
    from engine.decisions.region import Region
    from engine.exact.transitions import Transitions
    from engine.jit import code_of
    from engine.jit.children import children
    from engine.simulation.kernels import built_in_kernels

    def load() -> None:
        try:
            for kernel in (*built_in_kernels(), *solvers):
                code_of(kernel, awaited=False)
        except InputError as error:  # The theory needs no kernel, so the page is still of use.
            logging.getLogger("matchscope").error(error)
        # With the libraries' objects set aside, a full collection is quick.
        gc.freeze()

    children.finish_with(solvers := [Transitions, Region, Choices, Extrapolation, Evaluation])
    threading.Thread(target=load, daemon=True).start()
