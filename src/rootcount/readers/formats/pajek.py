"""Reads Pajek: `*Vertices n`, then sections of edges, arcs, lists or a matrix."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import dropwhile, pairwise
from typing import NamedTuple

import numpy as np

from rootcount.graph.building.values import is_number, is_value, to_value
from rootcount.graph.raw import check_vertex_count
from rootcount.readers.formats.declarations import Record, names_as_labels, unescaped
from rootcount.readers.parsed import Parsed, Records, as_pairs, numbered, with_sides
from rootcount.readers.sources.text import Text
from rootcount.system.notes import shown

_VERTEX = re.compile(r'(\S+)\s*(?:"((?:[^"\\]++|\\"(?=[^"]*+")|\\)*+)"|(\S*))')
_WORD = re.compile(r'"[^"]*"|\S+')
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
# A project file goes on with data about the vertices, under `*Vertices` lines of their own.
_VERTEX_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")


class _Section(NamedTuple):
    line: int
    kind: str
    #: What follows the kind on its line.
    words: list[str]
    lines: list[tuple[int, str]]


def read_pajek(text: Text) -> Parsed:
    sections = _sections(text)
    first, *rest = list(_of_network(sections)) or [_Section(1, "", [], [])]
    if first.kind != "*vertices" or not first.words:
        raise text.error(first.line, "expected '*Vertices' and their number.")
    n = text.whole_number(first.words[0], first.line, "the number of vertices")
    # A second number says how many of the vertices are of the first mode.
    rows = (
        int(first.words[1])
        if first.words[1:] and re.fullmatch(r"[0-9]{1,18}", first.words[1])
        else 0
    )
    if rows > n:
        raise text.error(first.line, f"the first mode has {rows:,} of only {n:,} vertices.")
    rows %= max(n, 1)
    if not rest and 0 < len(first.lines) < n:
        text.check_count(first.line, n, len(first.lines), "vertices")

    parsed = _edges(text, rest, n, rows, first.line)
    records = _vertices(text, first, n)
    if text.options.given("vertex_types", "labels"):
        records = _with_vertex_data(sections, records or [{} for _ in range(n)])
    parsed.vertex_data = Records(records)
    names = [record.get("label") for record in records]
    spans = [(0, rows), (rows, n)] if rows else [(0, n)]
    labels = [names_as_labels(text, names[a:b]) if any(names) else None for a, b in spans]
    if all(each is not None for each in labels):
        parsed.labels = np.concatenate([each for each in labels if each is not None])
    return with_sides(parsed, numbered(n) >= rows) if rows else parsed


def _sections(text: Text) -> list[_Section]:
    sections: list[_Section] = []
    for (number, _), line in text.content("%"):
        if line.startswith("*") or not sections:
            kind, *words = _words(line)
            sections.append(_Section(number, kind.lower(), words, []))
        else:
            sections[-1].lines.append((number, line))
    return sections


def _words(line: str) -> list[str]:
    return [word.strip('"') for word in _WORD.findall(line)] if '"' in line else line.split()


def _of_network(sections: list[_Section]) -> Iterator[_Section]:
    in_network = True
    for section in sections:
        if section.kind == "*network" or section.kind in _VERTEX_DATA:
            in_network = section.kind == "*network"
        elif in_network:
            yield section


def _parameters(words: list[str]) -> Record:
    """The keys and values that follow the numbers of a line, such as `ic Red`."""
    words = list(dropwhile(is_number, words))
    shape = {"shape": words.pop(0)} if words and words[0].lower() in _SHAPES else {}
    return shape | dict(zip(words[::2], words[1::2], strict=False))


def _is_parameter(words: list[str]) -> bool:
    """Whether these words start with coordinates, a shape, or one of Pajek's keys and its value."""
    is_keyed = re.fullmatch(
        r"[ibl]c|[xys]_(fact|size)|bw|l[ar]|lphi|fos|font|url|phi|\[.*", words[0]
    )
    return words[0].lower() in _SHAPES or (len(words) > 1 and bool(is_keyed or is_number(words[0])))


def _vertices(text: Text, section: _Section, n: int) -> list[Record]:
    nothing: Record = {}
    records = [nothing] * n if section.lines else []
    for number, line in section.lines:
        match = next(_VERTEX.finditer(line))
        word, quoted, bare = match.groups()
        vertex = text.vertex(word, n, number)
        if records[vertex]:
            raise text.error(number, f"vertex {word} is listed twice. Is an *Edges line missing?")
        name = bare if quoted is None else unescaped(quoted.replace('\\"', '"'))
        words = _words(line[match.end() :])
        while quoted is None and words and not _is_parameter(words):  # A name without its quotes.
            name += " " + words.pop(0)
        records[vertex] = {"id": word, "label": name} | _parameters(words)
        records[vertex]["label"] = name
    return records


def _with_vertex_data(sections: list[_Section], records: list[Record]) -> list[Record]:
    """Add partitions and vectors as attributes, by name. The first is also called "partition"."""
    for heading, section in pairwise(sections):
        if heading.kind in ("*partition", "*vector") and section.kind == "*vertices":
            values = [word for _, line in section.lines for word in line.split()]
            if len(values) == len(records):
                names = {heading.kind[1:], " ".join(heading.words)} - {""}
                pairs = zip(values, records, strict=True)
                records = [dict.fromkeys(sorted(names), value) | record for value, record in pairs]
    return records


def _edges(text: Text, sections: list[_Section], n: int, rows: int, line: int) -> Parsed:
    ends: list[tuple[int, int]] = []
    directed: list[bool] = []
    weights: list[str] = []
    records: list[Record] = []
    wants_data = text.options.given("edge_types", "weight", "window")
    names = {
        _relation(each): unescaped(each.words[-1])
        for each in sections
        if len(each.words) > 1 and each.words[-1] != _relation(each)
    }
    if is_dense := [section.kind for section in sections] == ["*matrix"]:
        text.state.decide("matrix", f"{rows or n:,} by {n - rows:,}")
    for section in sections:
        if section.kind not in _LINKS:
            raise text.error(
                section.line,
                f"expected *Edges or *Arcs, not {shown(section.kind)}. Keep one network in a file.",
            )
        if section.kind in ("*edges", "*arcs"):
            text.check_not_short(section.line, " ".join(section.words), len(section.lines), "edges")
        is_matrix = section.kind == "*matrix"
        is_directed = not section.kind.startswith("*edges") and not (
            is_matrix and rows and not text.options.directed
        )
        key = _relation(section)
        relation = {"relation": names.get(key, key)} if key else {}
        for source, target, words in (
            _matrix(text, section, n, rows) if is_matrix else _links(text, section, n)
        ):
            ends.append((source, target))
            directed.append(is_directed)
            weights.append(words[0] if words and is_value(words[0]) else "1")
            if wants_data:
                records.append(relation | _parameters(words))
    check_vertex_count(n, len(ends), text.where(line))
    parsed = Parsed(numbered(n, 1), as_pairs(ends), np.array(directed, bool), weights)
    return replace(parsed, edge_data=Records(records), kind="dense" * is_dense)


def _relation(section: _Section) -> str:
    """The number of a section's relation, such as 1 in `*Arcs :1 "likes"`, or an empty string."""
    match = re.match(r": ?(\S+)", " ".join(section.words))
    return match[1] if match else ""


def _links(text: Text, section: _Section, n: int) -> Iterator[tuple[int, int, list[str]]]:
    for number, line in section.lines:
        first, *rest = _words(line)
        source = text.vertex(first, n, number)
        if section.kind.endswith("list"):
            # Pajek and igraph ignore a minus sign here.
            yield from (
                (source, text.vertex(word.removeprefix("-"), n, number), []) for word in rest
            )
        elif rest:
            yield source, text.vertex(rest[0], n, number), rest[1:]
        else:
            raise text.error(number, f"expected two vertices, but found {shown(line)}.")


def _matrix(
    text: Text, section: _Section, n: int, rows: int
) -> Iterator[tuple[int, int, list[str]]]:
    cells = [(number, word) for number, line in section.lines for word in line.split()]
    first = 0 if len(cells) == n * n else rows
    text.check_count(section.line, (first or n) * (n - first), len(cells), "matrix entries")
    for index, (number, word) in enumerate(cells):
        if not is_number(word):
            raise text.error(number, f"expected a number, but found {shown(word)}.")
        if to_value(word):
            row, column = divmod(index, n - first)
            yield row, first + column, [word]
