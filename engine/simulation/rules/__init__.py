"""The rules. Every module here is imported, so a new one needs no listing."""

import pkgutil
from importlib import import_module

from engine.simulation.runtime.rule import RULES, kernels_of, new_rule

for module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{module.name}")

__all__ = ["RULES", "kernels_of", "new_rule"]
