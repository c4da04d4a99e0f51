"""Scenario files, links, and other programs' graph files."""

from engine.formats.csv_writer import csv_text
from engine.formats.draft import Imported
from engine.formats.files import load, read_file, save
from engine.formats.link import from_link, to_link
from engine.formats.reading import read
from engine.formats.scenario_file import dumps

__all__ = ["Imported", "csv_text", "dumps", "from_link", "load", "read", "read_file", "save", "to_link"]
