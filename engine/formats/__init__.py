"""Scenario files, links, and other programs' graph files."""

from engine.formats import conversions, link, python_script, reading, scenario_file, text_form
from engine.formats.arguments import as_problem, as_scenario, public
from engine.formats.conversions import from_incidence, from_networkx
from engine.formats.csv_writer import csv_text
from engine.formats.draft import Imported
from engine.formats.files import load, read_file
from engine.formats.link import from_link
from engine.formats.rate_table import RatesOnly
from engine.formats.reading import read
from engine.formats.saving import save

# Inside the package these take a scenario. Users may give anything that stands for one, a file included.
apply_rates = public(reading.apply_rates, as_scenario)
dumps = public(scenario_file.dumps, as_scenario)
script = public(python_script.script, as_scenario)
to_link = public(link.to_link, as_scenario)
to_networkx = public(conversions.to_networkx, as_scenario)
to_text = public(text_form.to_text, as_problem)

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
