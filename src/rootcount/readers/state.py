"""`ReadState`, which every parser receives: the options, and the `Log` of one source."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from rootcount.graph.building.log import Log
from rootcount.readers.options import ReadOptions

#: A source of more bytes or cells is not read again in full to show what each answer gives.
TRIAL_SIZE = 2 << 20
#: The decisions in a summary, which say what part of the file the edges came from.
_IN_SUMMARY = "format,member,sheet,matrix,stack,size line,ends,where,weights,windows,filter,density"


@dataclass
class ReadState(Log):
    options: ReadOptions
    #: The function that reads the source again with other options, and the state to start from.
    retry: "tuple[Callable[[ReadState], Any], ReadState] | None" = None
    #: Whether this is a trial on only the first rows of a large table.
    is_sample: bool = False
    #: Whether an edge list gave the vertices, so that those without an edge may be absent.
    may_omit_vertices: bool = False
    #: With `vertices="all"`, the numbers of vertices and of second-mode vertices in the collection.
    sizes: tuple[int, int] | None = None

    def __post_init__(self) -> None:
        self.strict = self.options.strict

    @property
    def format(self) -> str:
        return self.decisions["format"].what

    @property
    def summary(self) -> str:
        """The main decisions, for the line in which a command says what it read."""
        is_weighed = self.options.weighs and self.options.uses_weights
        named = [aspect for aspect in _IN_SUMMARY.split(",") if aspect in self.decisions]
        named = [aspect for aspect in named if is_weighed or aspect != "weights"]
        return "; ".join(f"{aspect}: {self.decisions[aspect].what}" for aspect in named)

    def changed(self, **options: Any) -> "ReadState":
        """A copy with these options changed and no notes, for a trial reading."""
        own = replace(self.options, **options) if options else self.options
        kept = self.is_sample, self.may_omit_vertices, self.sizes
        return ReadState(self.name, own, None, *kept, decisions=dict(self.decisions))

    def retry_with(
        self, reader: "Callable[[ReadState], Any] | None", is_sample: bool = False
    ) -> None:
        """Set the function that reads the source again for a question. None if that is too slow."""
        self.retry = reader and (reader, self.changed())
        if self.retry:
            self.retry[1].is_sample = is_sample
