"""Recognises a file's format by its content."""

from engine.formats.decoding import decode
from engine.formats.draft import Imported
from engine.formats.json_values import expect, parse
from engine.formats.scenario_file import read_scenario


def read(data: bytes | str, rates: bytes | str | None = None) -> Imported:
    return read_scenario(expect(parse(decode(data)[0]), dict, "A scenario"))
