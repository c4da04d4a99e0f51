"""Scenario files, links, and other programs' graph files."""

from engine.formats.conversions import from_incidence, from_networkx, to_networkx
from engine.formats.csv_writer import csv_text
from engine.formats.draft import Imported
from engine.formats.files import load, read_file, save
from engine.formats.link import from_link, to_link
from engine.formats.python_script import script
from engine.formats.rate_table import RatesOnly
from engine.formats.reading import apply_rates, read
from engine.formats.scenario_file import dumps
from engine.formats.text_form import to_text

__all__ = [
    "Imported",
    "RatesOnly",
    "apply_rates",
    "csv_text",
    "dumps",
    "from_incidence",
    "from_link",
    "from_networkx",
    "load",
    "read",
    "read_file",
    "save",
    "script",
    "to_link",
    "to_networkx",
    "to_text",
]
