"""Ready-made problems: named examples, and families with parameters."""

from engine.catalogue.examples import EXAMPLES, Example, example
from engine.catalogue.families import FAMILIES, Family, FamilyParameter, family

__all__ = ["EXAMPLES", "FAMILIES", "Example", "Family", "FamilyParameter", "example", "family"]
