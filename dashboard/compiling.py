"""Gets the kernels compiled while the server is still importing. Importing this module itself is free."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.jit import Kernel


def start_compiling() -> None:
    """With every kernel already on the disk, no child is started."""
    from engine.jit import disk
    from engine.jit.children import children

    if disk.is_empty():
        children.start()

    from engine.simulation.kernels import built_in_kernels

    children.add(built_in_kernels())


def kernels_of_the_page() -> list[type["Kernel"]]:
    """The simulator's, the exact solver's and the frontier's."""
    from engine.decisions.choices import Choices
    from engine.decisions.evaluation import Evaluation
    from engine.decisions.outlook import Outlook
    from engine.decisions.region import Region
    from engine.exact.transitions import Transitions
    from engine.simulation.kernels import built_in_kernels

    return [*built_in_kernels(), Transitions, Region, Choices, Evaluation, Outlook]
