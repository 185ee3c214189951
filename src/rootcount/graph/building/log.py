"""The record of how one source was read, and the wording of its notes, errors and questions.

Every stage of reading writes to the source's `Log`, so that each message names the file and line,
and `info` can show each decision with its evidence.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rootcount.errors import AmbiguityError, Choice, InputError
from rootcount.system.notes import note

#: The evidence for a decision that an option has settled.
ASKED = "as asked"
#: One answer to a question: keywords of `rootcount.read`, and a few words on what they mean.
Answer = tuple[Mapping[str, object], str]


class Decision(NamedTuple):
    """How one aspect of a source was read, and the evidence for reading it so."""

    what: str
    evidence: str = ""

    def __str__(self) -> str:
        return f"{self.what} ({self.evidence})" if self.evidence else self.what


@dataclass
class Log:
    """The decisions and notes about one source. A `line` of None means the source as a whole."""

    #: The file, as messages call it. An object in memory has no name.
    name: str | None
    decisions: dict[str, Decision] = field(default_factory=dict, kw_only=True)
    notes: list[str] = field(default_factory=list, kw_only=True)
    #: Whether leaving out any part of the source is an error.
    strict: bool = field(default=False, kw_only=True)

    def __str__(self) -> str:
        return "\n".join(f"{aspect}: {decision}" for aspect, decision in self.decisions.items())

    def decide(self, aspect: str, what: str, evidence: str = "") -> None:
        self.decisions[aspect] = Decision(what, evidence)

    def note(self, message: str, line: int | None = None) -> None:
        self.notes.append(self.located(message, line))

    def drop(self, what: str, line: int | None = None) -> None:
        """Note that a part of the source is left out, or refuse that under `--strict`."""
        if self.strict:
            advice = "Mend the source, or read it without that option."
            raise self.error(f"--strict (strict=True) refuses to leave out {what}. {advice}", line)
        self.note(f"left out {what}.", line)

    def tell(self) -> None:
        """Give the pending notes as warnings, each distinct one once."""
        for message in dict.fromkeys(self.notes):
            note(message)
        self.notes.clear()

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(self.located(message, line))

    def ask(self, doubt: str, *choices: Answer, line: int | None = None) -> AmbiguityError:
        """Make a question about the source, for the caller to raise."""
        return AmbiguityError(self.located(doubt, line), (Choice(*each) for each in choices))

    def where(self, line: int | None = None) -> str:
        return (self.name or "the graph") + ("" if line is None else f", line {line}")

    def located(self, message: str, line: int | None = None) -> str:
        return message if self.name is None else f"{self.where(line)}: {message}"

    def option(self, name: str, value: str | None = None) -> str:
        """Spell an option for a message: as a flag for a file, and as a keyword for an object."""
        keyword = f"{name}={True if value is None else value!r}"
        if self.name is None:
            return f"rc.read(..., {keyword})"
        return f"--{name.replace('_', '-')} {value or f'({keyword})'}"
