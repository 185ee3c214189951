"""Issue notes, which are `RootcountWarning`s about a user's input, and format their parts.

When many graphs are read, notes of the same kind are merged, so that each kind is given once.
"""

import inspect
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from rootcount.errors import RootcountWarning

_QUOTED = r"""(?<!\w)('[^']*'|"[^"]*")"""
#: What differs between the notes of one kind: lists of quoted input, numbers, and the plural.
_PARTICULARS = rf"{_QUOTED}((, | or | and ){_QUOTED})*|[0-9]([0-9,.]*[0-9])?|s\b"


def kind_of(message: str) -> str:
    """A warning's text without its numbers and quoted input, by which similar ones are grouped."""
    return re.sub(_PARTICULARS, "", message)


class Summable(NamedTuple):
    """The numbers in a warning and a function to word it, so that warnings can be added up."""

    numbers: Mapping[str, int]
    wording: Callable[[Mapping[str, int]], str]


class Gathering:
    """A buffer for the warnings about many graphs, which merges similar warnings into one."""

    def __init__(self) -> None:
        self._graph: tuple[int, str] | None = None
        self._seen = 0
        #: For each kind, a message for each graph that it applies to.
        self._kinds: dict[str, dict[object, tuple[str, Summable | None]]] = {}

    @contextmanager
    def about(self, name: str) -> Iterator[None]:
        """Attribute the notes that are issued inside this block to the graph called `name`."""
        self._seen += 1
        before, self._graph = self._graph, (self._seen, name)
        try:
            yield
        finally:
            self._graph = before

    def hold(self, message: str, summable: Summable | None) -> None:
        if self._graph is None:
            self._kinds[message] = {None: (message, None)}
            return
        name = self._graph[1]
        message = message if message.startswith(name) else f"{name}: {message}"
        said = message.removeprefix(name).partition(": ")[2]
        graphs = self._kinds.setdefault("" if summable else kind_of(said), {})
        if self._graph in graphs:  # Two notes on one graph say different things.
            graphs = self._kinds.setdefault(said, {})
        graphs[self._graph] = message, summable

    def messages(self) -> Iterator[str]:
        for graphs in self._kinds.values():
            message, first = next(iter(graphs.values()))
            if len(graphs) == 1:
                yield message
            elif first is None:
                yield f"in {len(graphs):,} graphs, such as {message}"
            else:
                total = Counter[str]()
                for _, summable in graphs.values():
                    total.update(summable.numbers if summable else {})
                yield f"in {len(graphs):,} graphs together: {first.wording(total)}"


_GATHERING = ContextVar[Gathering | None]("gathering", default=None)


@contextmanager
def gathering() -> Iterator[Gathering]:
    """Buffer all notes inside this block, and issue them merged when the outermost block ends."""
    if (notes := _GATHERING.get()) is not None:
        yield notes
        return
    token = _GATHERING.set(notes := Gathering())
    try:
        yield notes
    finally:
        _GATHERING.reset(token)
    for message in notes.messages():
        note(message)


@contextmanager
def silenced() -> Iterator[None]:
    """Discard this thread's notes inside the block, as when a file is read only as a trial."""
    token = _GATHERING.set(Gathering())
    try:
        yield
    finally:
        _GATHERING.reset(token)


def note(message: str, summable: Summable | None = None) -> None:
    """Issue a `RootcountWarning` that points at the user's call, and not at this package."""
    if (notes := _GATHERING.get()) is not None:
        return notes.hold(message, summable)
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("rootcount.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RootcountWarning, stacklevel=level)


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """A number with its noun, such as "1 loop" or "2,000 loops"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def one_of(words: Sequence[str]) -> str:
    """The words as alternatives, such as "a, b or c"."""
    return " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def shown(value: object, width: int = 50) -> str:
    """Quote a user's value for a message, cut to `width` and with control characters escaped."""
    if isinstance(value, str):
        return repr(value if len(value) <= width else value[:width] + "...")
    text = " ".join(repr(value).split())
    return text if len(text) <= width else text[:width] + "..."


def duration(seconds: float) -> str:
    """Format a number of seconds for people, in seconds, minutes, hours, days or years.

    >>> duration(90), duration(7200), duration(1e20)
    ('90 s', '2.0 h', '3e+12 years')
    """
    for unit, length in (("years", 365 * 86400), ("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:{',.1f' if seconds < 1e6 * length else '.0e'}} {unit}"
    return f"{seconds:.2g} s" if seconds < 10 else f"{seconds:.0f} s"
