"""The limits that keep a small or damaged file from filling the memory, and their checks."""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

from rootcount.errors import InputError, LimitError
from rootcount.system.notes import shown

MAX_LINE = 64 << 20
MAX_JSON = 256 << 20
#: Of XML's elements and GML's lists. Groups within groups reach a few dozen.
MAX_NESTING = 1000
MAX_UNPACKED = 16 << 30
#: Past `FREE_UNPACKED` bytes, a file may unpack to this many times its size. Graphs reach about
#: 20; a file made to fill the memory reaches 1,000 or more, and is stopped early by this.
MAX_RATIO = 200
FREE_UNPACKED = 64 << 20
IN_PYTHON = "load it in Python and pass the object"

JSON_OPENING = rb'\s*+(\{\s*+("[^"\n]*+"\s*+:|\}\s*+\Z)|\[\s*+[\[{])'
_CHUNK = 1 << 20
_MARKS = b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"
# XML is often written without line ends, and arrays and archives have none.
_WITHOUT_LINES = re.compile(rb"<|\x93NUMPY|MATLAB|PAR1|PK\x03\x04|.{257}ustar", re.DOTALL)


def drain(stream: IO[bytes], name: str, consumed: Callable[[], int] | None = None) -> bytes:
    """Read a stream to its end within the limits. `consumed` gives the packed bytes read so far."""
    content = io.BytesIO()
    open_line = 0
    is_json = has_lines = False
    while chunk := stream.read(_CHUNK):
        if not content.tell():
            opening = chunk.lstrip(_MARKS)
            is_json = bool(re.match(JSON_OPENING, opening[:4096].replace(b"\x00", b"")))
            has_lines = not is_json and not _WITHOUT_LINES.match(opening)
        breaks = [at for at in (chunk.find(b"\n"), chunk.find(b"\r")) if at >= 0]
        open_line += min(breaks, default=len(chunk))
        if has_lines and open_line > MAX_LINE:
            before = content.getvalue()
            line = max(before.count(b"\n"), before.count(b"\r")) + 1
            fault = f"the line is longer than the limit of {MAX_LINE >> 20} MiB"
            raise LimitError(f"{name}, line {line}: {fault}. Check that this is a graph file.")
        if breaks:
            open_line = len(chunk) - 1 - max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
        content.write(chunk)
        if is_json:
            check_json_size(content.tell(), name)
        if consumed:
            check_unpacked(content.tell(), consumed(), name)
    return content.getvalue()


def check_json_size(size: int, name: str) -> None:
    if size > MAX_JSON:
        fault = f"the JSON is larger than the limit of {MAX_JSON >> 20} MiB"
        raise LimitError(f"{name}: {fault}. Save the graph as an edge table.")


def check_unpacked(size: int, packed: int, name: str, way_out: str = "unpack it first") -> None:
    if size > MAX_UNPACKED:
        limit = f"{MAX_UNPACKED >> 30} GiB"
    elif size > FREE_UNPACKED + MAX_RATIO * packed:
        limit = f"{MAX_RATIO} times its size"
    else:
        return
    raise LimitError(
        f"{name}: it unpacks to more than the limit of {limit}. If you trust it, {way_out}."
    )


@contextmanager
def library_errors(name: str, fault: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged file into an `InputError`, and hide warnings."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, LimitError):
        raise
    except MemoryError:
        raise LimitError(f"{name}: it unpacks to more than the memory holds.") from None
    except Exception as error:  # These libraries have no one exception for a broken file.
        reason = shown(str(error).partition("\n")[0], 100)
        raise InputError(f"{name}: {fault} ({reason}). Get a sound copy.") from None


def too_deep(where: str) -> LimitError:
    return LimitError(f"{where}: it is nested deeper than the limit of {MAX_NESTING:,} levels.")
