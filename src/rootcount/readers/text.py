"""A file's content in one form, UTF-8 with plain line ends, and messages that point into it."""

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from rootcount.errors import InputError
from rootcount.readers.layout import ASKED, Layout
from rootcount.readers.options import ReadOptions
from rootcount.readers.source import Source
from rootcount.system.notes import shown

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)")
_BLANK = re.compile(rb"\s++")
_BINARY = re.compile(rb"[\x00-\x08\x0e-\x19]")
_CONTROLS = [bytes([code]) for code in (*range(1, 9), *range(11, 32), 127)]
# Those past ASCII, and as JSON writes the others.
_LONG_CONTROLS = re.compile(rb"\xc2[\x80-\x9f]"), re.compile(rb"\\u00[01][0-9a-fA-F]")


class Place(NamedTuple):
    """The start of a line."""

    line: int = 1
    offset: int = 0


START = Place()


@dataclass(frozen=True)
class Text:
    layout: Layout
    suffix: str
    data: bytes

    @property
    def name(self) -> str:
        return self.layout.where(None)

    @property
    def options(self) -> ReadOptions:
        return self.layout.options

    def lines(self, start: Place = START) -> Iterator[tuple[Place, str]]:
        """Every line from `start` on, without its line end."""
        number, offset = start
        stream = io.BytesIO(self.data)
        stream.seek(offset)
        for line in stream:
            yield Place(number, offset), line.decode().removesuffix("\n")
            number, offset = number + 1, offset + len(line)

    def filled_lines(self, start: Place = START) -> Iterator[tuple[Place, str]]:
        """As `lines`, without those that are blank. A run of them is passed in one step."""
        number, offset = start
        stream = io.BytesIO(self.data)
        stream.seek(offset)
        for line in stream:
            if line.isspace() and (blank := _BLANK.match(self.data, offset)):
                end = self.data.rfind(b"\n", offset, blank.end()) + 1 or blank.end()
                number, offset = number + self.data.count(b"\n", offset, end), stream.seek(end)
                continue
            yield Place(number, offset), line.decode().removesuffix("\n")
            number, offset = number + 1, offset + len(line)

    def content(
        self, comment: str | tuple[str, ...] = (), start: Place = START
    ) -> Iterator[tuple[Place, str]]:
        """The lines that are neither blank nor a comment, trimmed."""
        for place, line in self.filled_lines(start):
            if (line := line.strip()) and not line.startswith(comment):
                yield place, line

    def line_at(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    def where(self, line: int | None) -> str:
        return self.layout.where(line)

    def error(self, line: int | None, message: str) -> InputError:
        return self.layout.error(line, message)

    def note(self, line: int | None, message: str) -> None:
        self.layout.note(line, message)

    def note_control_characters(self) -> None:
        """They cannot be seen, so a label with one looks like another."""
        delimiter = (self.options.delimiter or "").encode()
        offsets = [self.data.find(control) for control in _CONTROLS if control != delimiter]
        patterns = _LONG_CONTROLS if self.suffix in (".json", ".cyjs") else _LONG_CONTROLS[:1]
        offsets += [match.start() for each in patterns if (match := each.search(self.data))]
        if (offset := min((at for at in offsets if at >= 0), default=-1)) >= 0:
            start = max(self.data.rfind(b"\n", 0, offset) + 1, offset - 20)
            near = self.data[start : offset + 20].partition(b"\n")[0].decode(errors="ignore")
            message = f"a control character in {shown(near)}. Remove it, unless a label needs it."
            self.note(self.line_at(offset), message)

    def whole_number(self, word: str, line: int, meaning: str) -> int:
        if not (word.isascii() and word.isdigit() and len(word) < 40):
            raise self.error(line, f"expected {meaning}, but found {shown(word)}.")
        return int(word)

    def vertex(self, word: str, n: int, line: int) -> int:
        """The position of a vertex in a format that numbers them from 1 to n."""
        number = self.whole_number(word, line, "the number of a vertex")
        if not 1 <= number <= n:
            raise self.error(line, f"there is no vertex {number}; they are numbered 1 to {n}.")
        return number - 1

    def check_count(self, line: int, declared: int, found: int, things: str) -> None:
        if declared != found:
            raise self.error(
                line,
                f"the file declares {declared:,} {things}, but holds {found:,}. "
                "Get a complete copy, or correct this line.",
            )


def decode(source: Source, layout: Layout) -> Text:
    data = _to_utf8(source.data, layout)
    if b"\r" in data:
        # Python's csv module, used carelessly on Windows, ends lines with two returns.
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data.isascii():
        # Files joined end to end have marks in the middle, too.
        data = data.replace(codecs.BOM_UTF8, b"")
    text = Text(layout, source.suffix, data.removesuffix(b"\x1a"))
    if (offset := data.find(b"\x00")) >= 0:
        raise text.error(
            text.line_at(offset), "the control character NUL: this is a damaged or a binary file."
        )
    return text


def _to_utf8(data: bytes, layout: Layout) -> bytes:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or layout.options.encoding or _evident_encoding(data)
    if encoding is None and _is_binary(data[:4096]):
        control = _BINARY.search(data)
        raise layout.error(
            data.count(b"\n", 0, control.start() if control else 0) + 1,
            "a control character. This is a binary file of a kind that cannot be read. "
            "Export the graph as an edge table (.csv or .xlsx) or as GraphML.",
        )
    evidence = "it starts with the mark" if marked else ASKED if layout.options.encoding else ""
    layout.choose("encoding", encoding or "utf-8", evidence)
    if encoding in (None, "utf-8") and data.isascii():
        return data
    try:
        return data.decode(encoding or "utf-8").encode()
    except LookupError:
        raise layout.error(None, f"unknown encoding {encoding!r}. Give --encoding.") from None
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)]
    line = max(before.count(0x0A), before.count(0x0D)) + 1
    # In a file of two encodings, one name could be read as two vertices.
    if encoding is None and not _has_utf8(data):
        try:
            data = data.decode("cp1252").encode()
        except UnicodeError:
            pass
        else:
            layout.choose("encoding", "cp1252", "it is not UTF-8")
            layout.note(line, "not UTF-8, so read as Windows-1252. Give --encoding for another.")
            return data
    raise layout.error(
        line,
        f"the text is not valid {encoding or 'utf-8'}. "
        "Save the file as UTF-8, or name its encoding with --encoding.",
    )


def _is_binary(start: bytes) -> bool:
    """Whether there are more control characters than a slip would leave, or any in other bytes."""
    controls = len(_BINARY.findall(start))
    is_text = "\ufffd" not in start.decode(errors="replace")[:-1]
    return controls > max(len(start) // 10, 4) or (controls > 0 and not is_text)


def _has_utf8(data: bytes) -> bool:
    """Whether much of what is not ASCII is sound UTF-8, as when two encodings were mixed."""
    sound = data.decode(errors="ignore")
    ascii_bytes = len(sound.encode("ascii", errors="ignore"))
    return 3 * (len(sound.encode()) - ascii_bytes) > len(data) - ascii_bytes


def _evident_encoding(data: bytes) -> str | None:
    """UTF-16 that lacks its mark, or the encoding that an XML file declares."""
    half = len(data[:4096]) // 2
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > half // 4 and min(even, odd) <= half // 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARED.match(data)
    # A declaration that can be read as ASCII is wrong if it says UTF-16.
    if declared and not declared[1].lower().startswith((b"utf-16", b"utf-32")):
        return declared[1].decode().lower()
    return None
