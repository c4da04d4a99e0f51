"""The flags that limit a solver's states, time and memory."""

import argparse

from engine.work.budget import Budget

_LIMITS = ("states", "seconds", "megabytes")


def add_arguments(parser: argparse.ArgumentParser, default: Budget) -> None:
    for name in _LIMITS:
        most = getattr(default, name)
        parser.add_argument(
            f"--{name}", metavar="N", default=most, help=f"give up past this (default: {most:.0f})"
        )


def chosen(arguments: argparse.Namespace) -> Budget:
    return Budget(*(getattr(arguments, name) for name in _LIMITS))
