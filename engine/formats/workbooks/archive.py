"""A workbook's zip archive, unpacked within the limits and checked before openpyxl sees it."""

import re
import zlib
from dataclasses import dataclass, field
from io import BytesIO
from typing import TypeGuard
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from engine.errors import InputError
from engine.formats.json_values import MAX_VALUES, too_deep
from engine.inputs.limits import MAX_BYTES, MAX_NESTING
from engine.work.cancel import checkpoint

SAVE_AS = "save it as an Excel workbook (.xlsx), or save the sheet as CSV"
DAMAGED = f"This workbook is damaged. Open it in a spreadsheet program, and {SAVE_AS}."

_MAX_PARTS = 1_000
# openpyxl is slow on styles, names and rules, which no table needs many of.
_MAX_SETTINGS = 50_000
# Pictures, charts, macros and caches are never unpacked.
_NEEDED = re.compile(r"\[Content_Types\]\.xml|xl/(?!calcChain)(?:worksheets/|_rels/)?[^/]+\.(?:xml|rels)")
_OF_CELLS = frozenset(("row", "c", "v", "f", "is", "si", "t"))
_TRUE = ("1", "true")


@dataclass
class Layout:
    """What openpyxl does not tell of a sheet when it only reads."""

    merged: list[str] = field(default_factory=list)
    uncomputed: list[str] = field(default_factory=list)
    hidden_rows: set[str] = field(default_factory=set)
    hidden_columns: list[tuple[str, str]] = field(default_factory=list)
    zeros: list[str] = field(default_factory=list)  # The formulas whose saved value is 0.
    filled: list[str] = field(default_factory=list)


class _Metered(BytesIO):
    """Sheets may all point to one large part, which would then be parsed again for each."""

    spent = 0

    def read(self, size: int | None = -1, /) -> bytes:
        checkpoint()
        self.spent += len(data := super().read(size))
        if self.spent > 3 * MAX_BYTES:
            raise InputError(DAMAGED)
        return data


def is_workbook(data: object) -> TypeGuard[bytes]:
    """Any zip archive is taken for one, until `unpack` finds otherwise."""
    return isinstance(data, bytes | bytearray | memoryview) and bytes(data[:4]) == b"PK\x03\x04"


def unpack(data: bytes) -> tuple[BytesIO, dict[str, Layout]]:
    """An uncompressed archive of the parts that hold cells, and each part's layout."""
    plain, survey, room = _Metered(), _Survey(), MAX_BYTES
    try:
        with ZipFile(BytesIO(data)) as archive, ZipFile(plain, "w") as copy:
            for name in _needed(archive):
                with archive.open(name) as packed:
                    # The sizes that an archive declares may lie.
                    part = packed.read(room + 1)
                if (room := room - len(part)) < 0:
                    raise InputError(
                        f"The workbook is too large once unpacked: the limit is {MAX_BYTES // 2**20} MB. "
                        "Copy the graph's sheets to a new workbook, or save the sheet as CSV."
                    )
                survey.check(name, part)
                copy.writestr(name, part)
    except InputError:
        raise
    except (BadZipFile, zlib.error, expat.ExpatError, EOFError, ValueError, LookupError, RuntimeError):
        raise InputError(DAMAGED) from None
    if survey.is_stale:
        # XlsxWriter saves 0 for every formula, and asks the next program to compute them.
        for layout in survey.layouts.values():
            layout.uncomputed += layout.zeros
    return plain, survey.layouts


def _needed(archive: ZipFile) -> list[str]:
    names = dict.fromkeys(archive.namelist())
    if any(part.flag_bits & 1 for part in archive.infolist()):
        raise InputError("This archive has a password. Unpack it, and open the file inside.")
    if "content.xml" in names:
        raise InputError(f"This is an OpenDocument file (.ods); {SAVE_AS}.")
    if "xl/workbook.bin" in names:
        raise InputError(f"This is a binary workbook (.xlsb); {SAVE_AS}.")
    if "Index/Document.iwa" in names:
        raise InputError("This is a Numbers document; export it to Excel, or the sheet to CSV.")
    needed = list(filter(_NEEDED.fullmatch, names))
    if not any(name.startswith("xl/") for name in needed):
        raise InputError(
            "This is a zip archive with no workbook's sheets. Unpack it, and open the file inside."
        )
    if len(needed) > _MAX_PARTS:
        raise InputError(f"Too many sheets: the limit is {_MAX_PARTS:,}.")
    # Other methods unpack without bound, whatever is asked for.
    if any(archive.getinfo(name).compress_type not in (ZIP_STORED, ZIP_DEFLATED) for name in needed):
        raise InputError(DAMAGED)
    return needed


class _Survey:
    """One pass over each part's XML, which refuses entities, depth and bulk, and notes the layout."""

    def __init__(self) -> None:
        self.layouts: dict[str, Layout] = {}
        self._layout = Layout()
        self._depth = self._elements = self._settings = 0
        self._cell: dict[str, str] = {}
        self._tag = ""
        self._awaits_value = self.is_stale = False

    def check(self, name: str, part: bytes) -> None:
        self._layout = self.layouts[name] = Layout()
        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = self._doctype
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.buffer_text = True
        parser.Parse(part, True)

    def _doctype(self, *_: object) -> None:
        raise InputError(f"This workbook's XML may define entities, which are refused; {SAVE_AS}.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._tag = tag = name.rpartition(":")[2]
        self._depth += 1
        self._elements += 1
        self._settings += tag not in _OF_CELLS
        if self._depth > MAX_NESTING:
            raise too_deep()
        if self._elements > MAX_VALUES or self._settings > _MAX_SETTINGS:
            raise InputError("Too many cells or styles in the workbook. Save the graph's sheet as CSV.")
        if tag == "c":
            self._cell = attributes
        elif tag == "f":
            # A formula that gave empty text is marked as text.
            self._awaits_value = self._cell.get("t") != "str"
        elif tag == "row":
            checkpoint()
            if attributes.get("hidden") in _TRUE:
                self._layout.hidden_rows.add(attributes.get("r", ""))
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            self._layout.hidden_columns.append((attributes["min"], attributes["max"]))
        elif tag == "calcPr":
            self.is_stale = attributes.get("fullCalcOnLoad") in _TRUE
        elif tag == "mergeCell":
            self._layout.merged.append(attributes["ref"])

    def _text(self, text: str) -> None:
        if self._tag in ("v", "t") and text.strip():
            if self._awaits_value and text == "0":
                self._layout.zeros.append(self._cell.get("r", "A1"))
            self._awaits_value = False
            self._layout.filled.append(self._cell.get("r", ""))

    def _end(self, name: str) -> None:
        self._depth -= 1
        if self._awaits_value and self._cell and name.rpartition(":")[2] == "c":
            self._layout.uncomputed.append(self._cell.get("r", "A1"))
            self._awaits_value = False
