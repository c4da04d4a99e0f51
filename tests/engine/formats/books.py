"""Workbooks for tests: as openpyxl saves them, and with a part rewritten."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

SHEET = "xl/worksheets/sheet1.xml"


def book(edit=None, **sheets):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(workbook)
    workbook.save(data := BytesIO())
    return data.getvalue()


def zipped(parts, method=ZIP_DEFLATED):
    with ZipFile(data := BytesIO(), "w", method, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return data.getvalue()


def parts_of(data):
    with ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewritten(data, old, new, part=SHEET):
    parts = parts_of(data)
    assert old.encode() in parts[part]
    return zipped(parts | {part: parts[part].replace(old.encode(), new.encode())})


def with_rows(xml):
    """A workbook whose one sheet holds that XML."""
    return rewritten(book(Edges=[]), "<sheetData></sheetData>", f"<sheetData>{xml}</sheetData>")
