"""Ready-made problems: named examples, and families with parameters."""

from engine.catalogue.examples import EXAMPLES, Example, example

__all__ = ["EXAMPLES", "Example", "example"]
