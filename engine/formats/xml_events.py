"""XML as a stream of elements, with line numbers, within the limits and with no entities."""

from xml.parsers import expat

from engine.errors import InputError
from engine.formats.json_values import too_deep
from engine.inputs.limits import MAX_NESTING
from engine.work.cancel import checkpoint

MAX_ELEMENTS = 500_000


class XmlReader:
    """Subclasses are told of each element. `open` holds its ancestors' tags, in lower case with no prefix."""

    def parse(self, text: str) -> None:
        self.open: list[str] = []
        self._texts: list[list[str]] = [[]]
        self._elements = 0
        body = text.lstrip()
        self._skipped = text.count("\n", 0, len(text) - len(body))
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda piece: self._texts[-1].append(piece)
        parser.StartDoctypeDeclHandler = self._doctype
        parser.SkippedEntityHandler = self._refuse_entities
        try:
            parser.Parse(body.encode(), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise InputError(f"Line {error.lineno + self._skipped} is not valid XML: {cause}.") from None

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str, text: str) -> None:
        """`text` is the element's own, without its children's."""
        raise NotImplementedError

    def _doctype(self, name: str, system: str | None, public: str | None, has_definitions: bool) -> None:
        if has_definitions:
            self._refuse_entities()

    def _refuse_entities(self, *_: object) -> None:
        raise InputError(f"Line {self.line}: XML entities and DOCTYPE definitions are not accepted.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        checkpoint()
        if len(self.open) >= MAX_NESTING:
            raise too_deep()
        self._elements += 1
        if self._elements > MAX_ELEMENTS:
            raise InputError(f"Too many XML elements: the limit is {MAX_ELEMENTS:,}.")
        tag = name.rpartition(":")[2].lower()
        self.start(tag, attributes)
        self.open.append(tag)
        self._texts.append([])

    def _end(self, name: str) -> None:
        self.end(self.open.pop(), "".join(self._texts.pop()).strip())
