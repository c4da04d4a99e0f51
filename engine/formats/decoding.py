"""From a file's bytes to its text, whatever program saved it."""

import codecs
import re

from engine.errors import InputError, quoted
from engine.inputs.checks import check_type
from engine.inputs.limits import MAX_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OFFICE = b"\xd0\xcf\x11\xe0"
_PACKED = {
    b"PK\x03\x04": "a workbook or a zip archive, not text",
    _OFFICE: "an old Excel workbook (.xls); save it as an Excel workbook (.xlsx), or the sheet as CSV",
    b"\x1f\x8b": "a gzip archive; unpack it first",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w-]{1,30})[\"']")
_LEGACY = re.compile(r"(cp|iso8859|mac-|koi8|shift_jis|euc_|gb|big5).*")
_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
# Western words hold an accent here and there; whole words of high bytes are another alphabet.
_OTHER_ALPHABET = re.compile(rb"[\x80-\xff]{4}|(?:[\x81-\x84][\x40-\xfc]){3}")
_OTHER_PAGES = ["cp1251", "cp932", "cp949", "gb18030", "big5", "cp1253", "cp1255", "cp1256"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")


def check_length(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"The input is too large: the limit is {MAX_BYTES // 2**20} MB.")


def decode(data: bytes | str) -> tuple[str, list[str]]:
    """The text, with plain line ends and no byte-order mark, and a note if its encoding was a guess."""
    check_type(data, str | bytes | bytearray | memoryview, "A file's contents", "text or bytes")
    check_length(len(data))
    notes: list[str] = []
    if isinstance(data, str):
        data = data.encode(errors="replace")
        check_length(len(data))
    text = characters(bytes(data), notes)
    # DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        raise InputError(f"Line {line_at(text, control.start())} holds binary data, not text.")
    return _FENCE.sub("", text) if text.lstrip().startswith("```") else text, notes


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def characters(data: bytes, notes: list[str]) -> str:
    if data.startswith(_OFFICE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("This workbook is encrypted. Save a copy without the password, or the sheet as CSV.")
    for magic, kind in _PACKED.items():
        if data.startswith(magic):
            raise InputError(f"This is {kind}.")
    if marked := _marked_encoding(data):
        try:
            return data.decode(marked)
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(marked, "replace").count("\n") + 1
            raise InputError(f"Line {line} is damaged: it is not valid {marked.upper()} text.") from None
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        foreign = error.start
    if declared := _declared_encoding(data):
        return data.decode(declared, "replace")
    line = data.count(b"\n", 0, foreign) + 1
    lenient = data.decode(errors="replace")
    if len(lenient) - len(lenient.encode("ascii", "ignore")) > 2 * lenient.count("\ufffd"):
        raise InputError(f"Line {line} holds a byte that is not UTF-8, unlike the rest of the file.")
    page = _code_page(data)
    sample = data[data.rfind(b"\n", 0, foreign) + 1 :][:200].decode(page, "replace").partition("\n")[0]
    notes.append(
        f"The file is not UTF-8, so its code page was guessed, as {page}: line {line} reads "
        f"{quoted(sample.strip())}. If that looks wrong, save it as UTF-8."
    )
    return data.decode(page, "replace")


def _code_page(data: bytes) -> str:
    if not _OTHER_ALPHABET.search(data):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", data)[:2000])[:20_000]
    best = from_bytes(words, cp_isolation=_OTHER_PAGES, preemptive_behaviour=False).best()
    return best.encoding if best else "cp1252"


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows in the zero byte beside each ASCII character.
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 5 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _declared_encoding(data: bytes) -> str | None:
    match = _DECLARED.match(data[:1000])
    try:
        name = codecs.lookup(match[1].decode()).name if match else ""
    except LookupError:
        return None
    # Python's codecs also hold escapes and compressions, which a file must not be able to choose.
    return name if _LEGACY.fullmatch(name) else None
