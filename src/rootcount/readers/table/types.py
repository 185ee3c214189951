"""A table of vertices and their types. The graph's labels show how it is laid out."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from rootcount.errors import InputError
from rootcount.readers.formats.recognise import open_text
from rootcount.readers.layout import Layout
from rootcount.readers.options import ReadOptions
from rootcount.readers.source import StrPath, display_name, open_source
from rootcount.readers.table.delimiter import DELIMITERS, hinted_delimiter
from rootcount.readers.table.names import plain_name
from rootcount.readers.table.rows import SPACE, Dialect, Row, rows
from rootcount.readers.text import Text
from rootcount.system.notes import shown

_TYPE_NAMES = ("type", "vertextype", "nodetype", "class", "category", "kind", "group")
_VERTEX_NAMES = ("vertex", "node", "id", "nodeid", "name")
_MAX_COLUMNS = 20
_SAMPLE = 2000


class _Labels(NamedTuple):
    """The graph's labels, in the spelling by which a cell is compared with them."""

    spelled: set[str]
    spell: Callable[[str], str]

    def among(self, cells: Iterable[str]) -> set[str]:
        return self.spelled.intersection(map(self.spell, cells))


def read_types(path: StrPath, labels: list[str], graph: Layout) -> list[str | None]:
    layout = Layout(
        display_name(path), ReadOptions(encoding=graph.options.encoding), {}, graph.notes
    )
    text = open_text(open_source(path, layout), layout)
    text.note_control_characters()
    spell: Callable[[str], str] = str.casefold if graph.options.ignore_case else str
    known = _Labels(set(map(spell, labels)), spell)
    table = list(rows(text, dialect := _dialect(text, known)))
    names, body, key = _parts(table, known)
    if not body and graph.options.two_mode and labels:
        raise text.error(
            None,
            f"no row has a vertex of the graph. With two modes, labels are like "
            f"{shown(labels[0])}, "
            "and the side is the type unless a table of such labels gives another.",
        )
    column = _type_column(text, names, body, key)
    usual = max(len(names), min((len(row.filled) for row in body), default=2), column + 1)

    types: dict[str, Row] = {}
    for row in body:
        label, kind = row.cell(key), row.cell(column)
        if any(row.cells[usual:]) and (names or dialect.delimiter == SPACE or usual == 2):
            raise text.error(
                row.line,
                f"expected {usual} cells, but found {shown(dialect.delimiter.join(row.cells))}. "
                "Give a vertex one type, in quotes if it holds the delimiter.",
            )
        first = types.setdefault(spell(label), row)
        if first.cell(column) != kind:
            raise text.error(
                row.line,
                f"the vertex {shown(label)} has two types: {shown(kind)} here, and "
                f"{shown(first.cell(column))} on line {first.line}. Keep one.",
            )
    graph.choose("vertex types", text.name, f"columns {key + 1} and {column + 1}")
    return [types[label].cell(column) if label in types else None for label in map(spell, labels)]


def _dialect(text: Text, known: _Labels) -> Dialect:
    """The delimiter under which most vertices are found, each with something beside it."""

    def matches(dialect: Dialect) -> int:
        found: set[str] = set()
        with suppress(InputError):
            for row in islice(rows(text, dialect), _SAMPLE):
                found |= known.among(row.cells if len(row.filled) > 1 else ())
        return len(found)

    hashtags = any(label.startswith("#") for label in known.spelled)
    tried = [hint] if (hint := hinted_delimiter(text)) else DELIMITERS
    return max((Dialect(delimiter, hashtags) for delimiter in tried), key=matches)


def _parts(table: list[Row], known: _Labels) -> tuple[list[str], list[Row], int]:
    """The header, the rows of the graph's vertices, and the column that names them."""
    width = min(max((len(row.cells) for row in table), default=1), _MAX_COLUMNS)
    header = next((row for row in table[:20] if _is_header(row)), None)
    names = header.cells if header else []
    if header and all(len(row.cells) == len(names) + 1 for row in table[-3:]):
        names = ["", *names]  # R does not name its column of row names.
    table = [row for row in table if header is None or row.line > header.line]

    def fitness(column: int) -> tuple[int, bool, bool]:
        # Row numbers can cover a graph's labels as well as the vertices do, but have no name.
        name = plain_name(names[column]) if column < len(names) else ""
        covered = known.among(row.cell(column) for row in table)
        return len(covered), name in _VERTEX_NAMES, bool(name) and name not in _TYPE_NAMES

    key = max(range(width), key=fitness)
    return names, [row for row in table if known.among([row.cell(key)])], key


def _is_header(row: Row) -> bool:
    names = [plain_name(cell) for cell in row.cells]
    has_type = not set(names).isdisjoint(_TYPE_NAMES)
    has_vertex = not set(names).isdisjoint(_VERTEX_NAMES)
    if len(names) > 2:
        return has_vertex or has_type or (not names[0] and all(names[1:]))
    return len(names) > 1 and (has_vertex or (has_type and not names[0]))


def _type_column(text: Text, names: list[str], body: list[Row], key: int) -> int:
    width = min(max((len(row.cells) for row in body), default=0), _MAX_COLUMNS)
    others = [i for i in range(width) if i != key and any(row.cell(i) for row in body)]
    others = [i for i in others if names[i : i + 1] != [""]]
    if not others:
        raise text.error(None, "no row has a vertex of the graph and its type, in two columns.")
    plain = {plain_name(names[i]): i for i in others if i < len(names)}
    named = next((plain[name] for name in _TYPE_NAMES if name in plain), None)
    if named is not None:
        return named
    column = next((i for i in others if i > key), others[-1])
    if len(others) > 1:
        text.note(
            None,
            f"took the vertices from column {key + 1} and their types from column {column + 1}. "
            "For others, head them 'vertex' and 'type'.",
        )
    return column
