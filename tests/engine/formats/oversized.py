"""Inputs at and past the limits. Run as a module, it reads each under a cap on memory and processor time."""

import base64
import json
import struct
import zlib
from itertools import combinations, islice

from engine.errors import InputError
from engine.formats import read
from engine.inputs.limits import MAX_BYTES, MAX_CLASSES, MAX_EDGES
from tests.engine.formats import books

MEGABYTES = 400
SECONDS = 10


def filled(unit, before="", after=""):
    return before + unit * ((MAX_BYTES - len(before) - len(after)) // len(unit.encode())) + after


def pairs(count):
    return islice(combinations(range(MAX_CLASSES), 2), count)


def ring_matrix(size):
    row = ["0"] * size
    row[1] = row[-1] = "1"
    return "\n".join(",".join(row[-i:] + row[:-i]) for i in range(size))


def link_bomb():
    packer = zlib.compressobj()
    packed = b"".join(packer.compress(b" " * 2**20) for _ in range(MEGABYTES + 100)) + packer.flush()
    return "v1." + base64.urlsafe_b64encode(packed).decode().rstrip("=")


def entity_bomb():
    entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
    body = '<graphml><graph><node id="&e12;"/></graph></graphml>'
    return f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{entities}]>{body}'


def graphml(count):
    edges = "".join(f'<edge source="{i}" target="{j}"/>' for i, j in pairs(count))
    return f"<graphml><graph>{edges}</graph></graphml>"


def gexf(count):
    edges = "".join(f'<edge source="{i}" target="{j}" weight="1.5"/>' for i, j in pairs(count))
    return f"<gexf><graph><edges>{edges}</edges></graph></gexf>"


def dot(count, before=""):
    return "graph {" + before + "".join(f"{i} -- {j} [weight=1.5];\n" for i, j in pairs(count)) + "}"


def pajek(count):
    return f"*Vertices {MAX_CLASSES}\n*Edges\n" + "".join(f"{i + 1} {j + 1} 1.5\n" for i, j in pairs(count))


def scenario(count):
    nodes = [{"id": i} for i in range(MAX_CLASSES)]
    return json.dumps({"version": 1, "nodes": nodes, "edges": [{"nodes": pair} for pair in pairs(count)]})


def sheet_rows(count):
    cells = ("".join(f"<c><v>{x}</v></c>" for x in (i, j, 1.5)) for i, j in pairs(count))
    return books.with_rows("".join(f"<row>{row}</row>" for row in cells))


def workbook_bomb(declared=None):
    parts = books.parts_of(books.book(Edges=[]))
    del parts[books.SHEET]
    data = bytearray(books.zipped(parts | {books.SHEET: b" " * (3 * MAX_BYTES)}))
    if declared:
        struct.pack_into("<I", data, data.rfind(b"PK\x01\x02") + 24, declared)
    return bytes(data)


def repeated_string():
    parts = books.parts_of(books.with_rows('<row><c t="s"><v>0</v></c></row>' * 1000))
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    entry = f'<Override PartName="/xl/long.xml" ContentType="{kind}"/><Override'
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(b"<Override", entry.encode(), 1)
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return books.zipped(parts | {"xl/long.xml": f'<sst xmlns="{space}"><si><t>{"a" * 2**20}</t></si></sst>'})


def repeated_sheet():
    data = books.with_rows(f"<row><c><v>1</v></c></row>{' ' * 2**22}")
    again = "".join(f'<sheet name="s{i}" sheetId="1" r:id="rId1"/>' for i in range(5000))
    links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    return books.rewritten(data, "<sheets>", f'<sheets xmlns:r="{links}">{again}', "xl/workbook.xml")


FULL = f"{MAX_CLASSES} classes, {MAX_EDGES} edges"

# Each input, and what the answer must say.
CASES = {
    "full edge list": (lambda: "\n".join(f"{i} {j} 1.5" for i, j in pairs(MAX_EDGES)), FULL),
    "full scenario": (lambda: scenario(MAX_EDGES).ljust(MAX_BYTES), FULL),
    "full graphml": (lambda: graphml(MAX_EDGES), FULL),
    "full matrix": (lambda: ring_matrix(MAX_CLASSES), f"{MAX_CLASSES} classes, {MAX_CLASSES} edges"),
    "a byte more": (lambda: b" " * (MAX_BYTES + 1), "limit is 10 MB"),
    "an edge more": (lambda: scenario(MAX_EDGES + 1), "Too many edges"),
    "an xml edge more": (lambda: graphml(MAX_EDGES + 1), "Too many edges"),
    "a class more": (lambda: "\n".join(f"0 {i}" for i in range(MAX_CLASSES + 1)), "Too many classes"),
    "dense matrix": (lambda: ("1," * 1999 + "1\n") * 2000, "Too many edges"),
    "repeated edge": (lambda: filled("1 2\n"), "Too many lines"),
    "blank lines": (lambda: filled("\n"), "empty"),
    "comments": (lambda: filled("#\n"), "Too many lines"),
    "commas": (lambda: filled(","), "Too many columns"),
    "one long row": (lambda: filled("12 "), "Too many"),
    "one long word": (lambda: filled("a", after=" b"), "longer than 200"),
    "quotes": (lambda: filled('"a '), "Too many"),
    "long name in a table": (lambda: filled("a", "source,target\nb,"), "too long"),
    "accents": (lambda: filled("\u0301\u0316", "a b"), "longer than 200"),
    "long number": (lambda: filled("9", "a b "), "too many digits"),
    "long json integer": (lambda: filled("9", '{"nodes": [{"id": 1, "rate": ', "}]}"), "too many digits"),
    "long json decimal": (lambda: filled("9", '{"nodes": [{"id": 1, "rate": 0.', "}]}"), "too many digits"),
    "huge exponent": (lambda: '{"nodes": [{"id": 1, "rate": 1e999999999}]}', "out of range"),
    "huge grid value": (lambda: '{"nodes": [], "policies": [{"name": "a", "grid": [1e999999999]}]}', "range"),
    "deep json": (lambda: "[" * 500_000, "nested too deeply"),
    "deep xml": (lambda: filled("<a>", "<graphml>"), "nested too deeply"),
    "deep gml": (lambda: filled("a [ ", "graph [ "), "nested too deeply"),
    "json lists": (lambda: filled("[],", '{"nodes": [', "[]]}"), "Too many"),
    "json numbers": (lambda: filled("1.5,", '{"nodes": [], "view": {"a": [', "1]}}"), "Too many"),
    "xml nodes": (lambda: filled("<node/>", "<graphml><graph>"), "Too many classes"),
    "xml endpoints": (lambda: filled("<endpoint/>", "<graphml><graph><hyperedge>"), "An edge takes"),
    "gml edges": (lambda: filled("edge [ ] ", "graph [ "), "Too many edges"),
    "xml elements": (lambda: filled("<a/>", "<gexf>"), "Too many XML elements"),
    "open xml comments": (lambda: filled("<!-- >"), "not valid XML"),
    "full gexf": (lambda: gexf(MAX_EDGES), FULL),
    "gexf entity bomb": (lambda: entity_bomb().replace("graphml", "gexf"), "entities"),
    "full dot": (lambda: dot(MAX_EDGES), FULL),
    "long dot default": (lambda: dot(MAX_EDGES, f'edge [label="{"a " * 4_000_000}"]'), FULL),
    "deep dot": (lambda: filled("{", "graph "), "nested too deeply"),
    "dot signs": (lambda: filled(";", "graph {"), "Too many words"),
    "dot product": (lambda: "graph {{S} -- {S}}".replace("S", str([*range(2000)])[1:-1]), "Too many edges"),
    "open dot comments": (lambda: filled("/* ", "graph {"), "never closed"),
    "full pajek": (lambda: pajek(MAX_EDGES), FULL),
    "pajek matrix": (
        lambda: f"*Vertices {MAX_CLASSES}\n*Matrix\n" + ring_matrix(MAX_CLASSES).replace(",", " "),
        f"{MAX_CLASSES} classes, {MAX_CLASSES} edges",
    ),
    "pajek vertices": (lambda: "*Vertices 1000000000", "Too many classes"),
    "long pajek list": (lambda: filled("1 ", "*Vertices 2\n*Edgeslist\n"), "Too many"),
    "wide edge": (lambda: filled("a ", "[edges]\n"), "at most 16"),
    "link bomb": (link_bomb, "limit is 10 MB"),
    "entity bomb": (entity_bomb, "entities"),
    "full python list": (lambda: str([(i, j, {"weight": 1.5}) for i, j in pairs(MAX_EDGES)]), FULL),
    "full numpy print": (
        lambda: "[[" + ring_matrix(MAX_CLASSES).replace(",", " ").replace("\n", "]\n [") + "]]",
        f"{MAX_CLASSES} classes, {MAX_CLASSES} edges",
    ),
    "python tuples": (lambda: filled("(1, 2), ", "[", "]"), "Too many"),
    "deep calls": (lambda: filled("array(", "A = "), "nested too deeply"),
    "matlab blocks": (lambda: filled("Column 1\n1\n", "A =\n"), "Too many"),
    "latex rows": (lambda: filled("1\\\\", "\\begin{matrix}", "\\end{matrix}"), "Too many"),
    "latex openings": (lambda: filled("\\begin{array}{"), "nested too deeply"),
    "full workbook": (lambda: sheet_rows(MAX_EDGES), FULL),
    "workbook bomb": (workbook_bomb, "too large once unpacked"),
    "workbook that lies about its size": (lambda: workbook_bomb(declared=100), "damaged"),
    "workbook entities": (lambda: books.zipped({"xl/workbook.xml": entity_bomb()}), "entities"),
    "workbook's far corner": (lambda: books.with_rows('<row><c r="XFD99999"><v>1</v></c></row>'), "Too many"),
    "workbook's far row": (lambda: books.with_rows(f'<row r="{10**12}"><c><v>1</v></c></row>'), "Too many"),
    "workbook's styles": (lambda: books.zipped({"xl/styles.xml": filled("<xf/>", "<a>")}), "Too many"),
    "workbook's repeated string": (repeated_string, "limit is 10 MB"),
    "workbook's repeated sheet": (repeated_sheet, "damaged"),
}


def main():
    import resource

    import psutil

    room = psutil.Process().memory_info().vms + MEGABYTES * 2**20
    resource.setrlimit(resource.RLIMIT_AS, (room, room))
    for name, (make, _) in CASES.items():
        data, usage = make(), resource.getrusage(resource.RUSAGE_SELF)
        started = usage.ru_utime + usage.ru_stime
        resource.setrlimit(resource.RLIMIT_CPU, (int(started) + SECONDS, resource.RLIM_INFINITY))
        try:
            problem = read(data).scenario.problem
            answer = f"{problem.n} classes, {problem.m} edges"
        except InputError as error:
            answer = str(error)
        usage = resource.getrusage(resource.RUSAGE_SELF)
        print(json.dumps([name, answer, round(usage.ru_utime + usage.ru_stime - started, 2)]), flush=True)


if __name__ == "__main__":
    main()
