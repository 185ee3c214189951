"""How a source was understood: each choice with its evidence, and the notes on what is in doubt."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rootcount.errors import InputError
from rootcount.readers.options import ReadOptions
from rootcount.system.notes import note

#: The evidence for what an option has settled.
ASKED = "as asked"
#: What a summary names: which part of the file the edges came from.
_IN_SUMMARY = (
    "member",
    "sheet",
    "matrix",
    "stack",
    "ends",
    "weights",
    "windows",
    "filter",
    "density",
)


class Choice(NamedTuple):
    what: str
    evidence: str = ""

    def __str__(self) -> str:
        return f"{self.what} ({self.evidence})" if self.evidence else self.what


@dataclass
class Layout:
    """It starts from what the user said, and the readers fill in the rest.

    >>> layout = Layout("links.csv", ReadOptions())
    >>> layout.choose("format", "edges")
    >>> layout.choose("ends", "columns 1 and 2", "there are no others")
    >>> print(layout)
    format: edges
    ends: columns 1 and 2 (there are no others)
    """

    #: The file, as messages call it. An object has no name.
    name: str | None
    options: ReadOptions
    choices: dict[str, Choice] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    is_edge_table: bool = False

    def __str__(self) -> str:
        return "\n".join(f"{aspect}: {choice}" for aspect, choice in self.choices.items())

    @property
    def format(self) -> str:
        return self.choices["format"].what

    @property
    def summary(self) -> str:
        is_weighed = self.options.weighs and self.options.uses_weights
        named = [aspect for aspect in ("format", *_IN_SUMMARY) if aspect in self.choices]
        named = [aspect for aspect in named if is_weighed or aspect != "weights"]
        return "; ".join(f"{aspect}: {self.choices[aspect].what}" for aspect in named)

    def choose(self, aspect: str, what: str, evidence: str = "") -> None:
        self.choices[aspect] = Choice(what, evidence)

    def note(self, line: int | None, message: str) -> None:
        self.notes.append(self.located(line, message))

    def tell(self) -> None:
        """Give the notes so far as warnings. The graphs of one file may all have said the same."""
        for message in dict.fromkeys(self.notes):
            note(message)
        self.notes.clear()

    def error(self, line: int | None, message: str) -> InputError:
        return InputError(self.located(line, message))

    def where(self, line: int | None) -> str:
        return (self.name or "the graph") + ("" if line is None else f", line {line}")

    def located(self, line: int | None, message: str) -> str:
        return message if self.name is None else f"{self.where(line)}: {message}"

    def option(self, name: str, value: str | None = None) -> str:
        """An option as this user would write it, for the way out of a message."""
        keyword = f"{name}={True if value is None else value!r}"
        if self.name is None:
            return f"rc.read(..., {keyword})"
        return f"--{name.replace('_', '-')} {value or f'({keyword})'}"

    def trial(self) -> "Layout":
        """A copy, for a reading that may be given up."""
        return replace(self, choices=dict(self.choices), notes=list(self.notes))

    def adopt(self, trial: "Layout") -> None:
        self.choices, self.notes = trial.choices, trial.notes
