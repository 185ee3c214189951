"""Parse the text of a pattern: walks such as `a-b-c-a c:kinase-[binds]->d a!-d`."""

import re
from collections import defaultdict
from typing import Any

from rootcount.errors import InputError
from rootcount.patterns.names import is_shape
from rootcount.patterns.pattern import MAX_ORDER, Pattern

_QUOTED = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'"""
_GAP = re.compile(r"[\s,]*")
_END = re.compile(r"[\s,]|\Z")
_NAME = re.compile(r"\w+")
_VERTEX_TYPE = re.compile(rf"\w+|{_QUOTED}", re.DOTALL)
_EDGE_TYPE = re.compile(rf"""\[(\s*(?:{_QUOTED})\s*|[^\[\]"']*)\]""", re.DOTALL)

_FORBIDDEN = re.compile(r"(?:!->?|<-!)(?=\w)")
_ANY_FORBIDDEN = re.compile(r"[<>-]*!")


def read_walks(text: str) -> Pattern:
    """Parse walks into an unrooted pattern. Vertices are numbered as they first appear.

    >>> read_walks('y<-x:"T cell" x-[binds]-z')
    <Pattern y<-x:"T cell"-[binds]-z>
    """
    return _Reader(text).pattern()


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0
        #: The type of each vertex so far, or None.
        self.vertices: dict[str, str | None] = {}
        #: The links so far, under the name of the field of `Pattern` that takes them.
        self.links: dict[str, Any] = defaultdict(list, edges=[])

    def pattern(self) -> Pattern:
        while self._take(_GAP) and self.at < len(self.text):
            self._walk()
        names, types = tuple(self.vertices), tuple(self.vertices.values())
        return Pattern(len(names), vertices=names, vertex_types=types, **self.links)

    def _walk(self) -> None:
        word = _NAME.match(self.text, self.at)
        if word and is_shape(word[0]) and _END.match(self.text, word.end()):
            raise self._fault(f"the name {word[0]} cannot be combined with more")
        u = self._vertex(None)
        while not _END.match(self.text, self.at):
            u = self._forbidden(u) if _ANY_FORBIDDEN.match(self.text, self.at) else self._needed(u)

    def _needed(self, u: int) -> int:
        """Parse a link such as `->` that follows vertex u. Returns the next vertex."""
        left, kind, right = self._link()
        v = self._vertex(u)
        arcs = [arc for arc, is_written in (((u, v), right), ((v, u), left)) if is_written]
        self.links["edges"].append((u, v))
        self.links["arcs"] += arcs
        if kind is not None:
            self.links["edge_types"].append((u, v, kind))
            self.links["arc_types"] += [(*arc, kind) for arc in arcs]
        return v

    def _forbidden(self, u: int) -> int:
        """Parse a forbidden link such as `!-` that follows vertex u. Returns the next vertex."""
        if not (link := self._take(_FORBIDDEN)):
            raise self._fault(
                "forbid an edge as a!-b, and an arc as a!->b or b<-!a, with no type and no spaces; "
                "in a shell, put the pattern in single quotes"
            )
        v = self._vertex(u)
        pairs = self.links["non_edges" if link[0] == "!-" else "non_arcs"]
        pairs.append((v, u) if link[0] == "<-!" else (u, v))
        return v

    def _vertex(self, before: int | None) -> int:
        start = self.at
        if not (word := self._take(_NAME)):
            raise self._no_vertex()
        name = word[0]
        known = self.vertices.setdefault(name, None)
        number = list(self.vertices).index(name)
        if number == before:
            raise self._fault(f"a loop at {name!r}; patterns must be simple", start)
        if number == MAX_ORDER:
            raise self._fault(f"a pattern can have at most {MAX_ORDER} vertices", start)
        if self._skip(":"):
            if not (written := self._take(_VERTEX_TYPE)):
                self._check_quote()
                raise self._fault('a type is missing; write a:kinase, or a:"T cell" in quotes')
            kind = self.vertices[name] = _unquoted(written[0])
            if known not in (None, kind):
                raise self._fault(
                    f"the pattern contradicts itself: {name} has the types {known!r} and "
                    f"{kind!r}, and a vertex has one type",
                    start,
                )
        return number

    def _link(self) -> tuple[bool, str | None, bool]:
        """Parse a link such as `<-[t]->` into: has a left arrow, its type, has a right arrow."""
        start, left = self.at, self._skip("<")
        if not self._skip("-"):
            self.at = start
            raise self._unexpected()
        kind = None
        if self.text.startswith("[", self.at):
            written = self._take(_EDGE_TYPE)
            if not written or not written[1].strip() or not self._skip("-"):
                raise self._fault(
                    "write an edge's type as a-[binds]-b or a-[binds]->b, "
                    "in quotes if it holds a bracket or a quote",
                    start,
                )
            kind = _unquoted(written[1].strip())
        return left, kind, self._skip(">")

    def _take(self, form: re.Pattern[str]) -> re.Match[str] | None:
        if found := form.match(self.text, self.at):
            self.at = found.end()
        return found

    def _skip(self, character: str) -> bool:
        found = self.text.startswith(character, self.at)
        self.at += found
        return found

    def _check_quote(self) -> None:
        if self.text.startswith(('"', "'"), self.at):
            raise self._fault("the quote is not closed")

    def _no_vertex(self) -> InputError:
        if not (_END.match(self.text, self.at) or self.text.startswith(("-", "<-"), self.at)):
            return self._unexpected()
        problem = "a vertex is missing; write edges as a-b or a->b, with no spaces"
        if self.at == len(self.text) and self.text.endswith("-"):
            problem += ". A shell takes > as a redirection, so quote a pattern with arrows: 'a->b'"
        return self._fault(problem)

    def _unexpected(self) -> InputError:
        problem = f"unexpected {self.text[self.at]!r}; join names of letters and digits with '-'"
        if re.search(r":\w+\Z", self.text[: self.at]):
            problem += ', and quote a type that has other characters, as in a:"CD4+"'
        return self._fault(problem)

    def _fault(self, problem: str, at: int | None = None) -> InputError:
        text, at = self.text, self.at if at is None else at
        shown = text if len(text) <= 60 else f"...{text[max(at - 25, 0) : at + 25]}..."
        return InputError(f"in the pattern {shown!r} at character {at + 1}: {problem}")


def _unquoted(written: str) -> str:
    if written[0] not in "\"'":
        return written
    return re.sub(r"""\\(["'\\])""", r"\1", written[1:-1])
