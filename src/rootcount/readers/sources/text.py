"""Decodes a file into `Text`: UTF-8 with plain line ends, whose errors name their lines."""

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from rootcount.errors import InputError
from rootcount.graph.building.log import ASKED
from rootcount.readers.options import ReadOptions
from rootcount.readers.sources.files import Source
from rootcount.readers.sources.unsupported import refuse_unsupported
from rootcount.readers.state import ReadState
from rootcount.system.notes import shown

_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"'](?!(?i:utf))([\w.-]+)")
_BLANK = re.compile(rb"\s++")


class Place(NamedTuple):
    """The start of a line: its number, and its offset in bytes."""

    line: int = 1
    offset: int = 0


START = Place()


@dataclass(frozen=True)
class Text:
    state: ReadState
    suffix: str
    data: bytes

    @property
    def name(self) -> str:
        return self.state.where()

    @property
    def options(self) -> ReadOptions:
        return self.state.options

    def lines(self, start: Place = START, with_blank: bool = False) -> Iterator[tuple[Place, str]]:
        """The lines from `start` on, without line ends. A run of blank lines is skipped at once."""
        number, offset = start
        stream = io.BytesIO(self.data)
        stream.seek(offset)
        for line in stream:
            if line.isspace() and not with_blank and (blank := _BLANK.match(self.data, offset)):
                end = self.data.rfind(b"\n", offset, blank.end()) + 1 or blank.end()
                number, offset = number + self.data.count(b"\n", offset, end), stream.seek(end)
                continue
            yield Place(number, offset), line.decode().removesuffix("\n")
            number, offset = number + 1, offset + len(line)

    def content(
        self, comment: str | tuple[str, ...] = (), start: Place = START
    ) -> Iterator[tuple[Place, str]]:
        """The lines that are neither blank nor a comment, trimmed."""
        for place, line in self.lines(start):
            if (line := line.strip()) and not line.startswith(comment):
                yield place, line

    def line_at(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    def where(self, line: int | None) -> str:
        return self.state.where(line)

    def error(self, line: int | None, message: str) -> InputError:
        return self.state.error(message, line)

    def whole_number(self, word: str, line: int, meaning: str) -> int:
        if not (word.isascii() and word.isdigit() and len(word) < 40):
            raise self.error(line, f"expected {meaning}, but found {shown(word)}.")
        return int(word)

    def vertex(self, word: str, n: int, line: int) -> int:
        """Parse the number of a vertex, from 1 to n, into its position from 0."""
        number = self.whole_number(word, line, "the number of a vertex")
        if not 1 <= number <= n:
            raise self.error(line, f"there is no vertex {number}; they are numbered 1 to {n}.")
        return number - 1

    def check_not_short(self, line: int | None, declared: str, found: int, things: str) -> None:
        """As `check_count`, for an optional count that may be absent or too low."""
        if re.fullmatch("[0-9]{1,18}", declared):
            self.check_count(line, max(int(declared), found), found, things)

    def check_count(self, line: int | None, declared: int, found: int, things: str) -> None:
        if declared != found:
            fault = f"the file declares {declared:,} {things}, but holds {found:,}"
            advice = "It is cut short: get a complete copy, or" if found < declared else "Please"
            raise self.error(line, f"{fault}. {advice} correct the number.")


def open_text(source: Source, state: ReadState) -> Text:
    """Decode a text file, or turn a workbook's sheet into a table with tabs."""
    if source.suffix == ".xlsx" and source.members:
        from rootcount.readers.sources.workbook import sheet_text

        data = sheet_text(source, state)
        state.options = replace(state.options, delimiter="\t", sheet=None)
        return Text(state, source.suffix, data)
    data = _to_utf8(source, state)
    if b"\r" in data:
        # Python's csv module, used carelessly on Windows, ends lines with two returns.
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if (offset := data.find(b"\x00")) >= 0:
        refuse_unsupported(source.name, source.data[:4096], source.suffix)
        fault = "the control character NUL: this is a damaged or a binary file"
        advice = "If it is text, name its encoding, as in --encoding utf-16-le."
        raise state.error(f"{fault}. {advice}", line=data.count(b"\n", 0, offset) + 1)
    return Text(state, source.suffix, data.removesuffix(b"\x1a"))


def _to_utf8(source: Source, state: ReadState) -> bytes:
    data, asked = source.data, state.options.encoding
    declared = _DECLARED.match(data)
    name = asked or (declared[1].decode() if declared else "utf-8")
    state.decide("encoding", name, ASKED if asked else "")
    if name == "utf-8" and data.isascii():
        return data
    import webencodings

    try:
        if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):  # The web has no UTF-32.
            return data.decode("utf-32").encode()
        given = webencodings.Encoding(name, codecs.lookup(name))
        text, used = webencodings.decode(data, given, errors="strict")
        state.decide("encoding", used.name, ASKED if used is given and asked else "")
        return bytes(text.replace("\ufeff", "").encode())  # Files joined end to end have several.
    except (LookupError, UnicodeError) as error:
        refuse_unsupported(source.name, data[:4096], source.suffix)
        before = data[: getattr(error, "start", 0)]
        raise state.error(
            f"the text is not valid {getattr(error, 'encoding', name)}. Save it as UTF-8, or name "
            "its encoding: --encoding cp1252 is usual on Windows in Western languages.",
            max(before.count(b"\n"), before.count(b"\r")) + 1,
        ) from None
