"""`Parsed`, the result of every parser: vertices and edges, with all their attributes.

No option has been applied to it yet. The functions here split it into two modes, or join several.
"""

import os
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.building.values import Values, as_list
from rootcount.graph.labels import label_array
from rootcount.readers.column_names import named_column
from rootcount.readers.state import ReadState
from rootcount.system.values import as_text

#: The sides of a two-mode graph, where no header names them.
SIDES = ("row", "column")
#: The name of the attribute for types that the source gives without naming them.
UNNAMED = ""
#: One column of an attribute, as in "x[0]".
COLUMN_OF = re.compile(r"(.+)\[([0-9]{1,9})\]")


class Attributes(Protocol):
    """The attributes of all vertices, or of all edges. Each is gathered only when it is needed."""

    def names(self) -> Iterable[Any]: ...

    def get(self, name: str, /) -> Values | None: ...


class Lookup(NamedTuple):
    """`Attributes` made of two functions: one lists the names, and one gets an attribute."""

    names: Callable[[], Iterable[Any]]
    get: Callable[[str], Values | None]


class Records(NamedTuple):
    """`Attributes` stored as one dict for each vertex or edge."""

    records: Collection[Mapping[str, Any]]

    def names(self) -> Iterable[Any]:
        return dict.fromkeys(chain.from_iterable(self.records))

    def get(self, name: str) -> Values | None:
        values = [record.get(name) for record in self.records]
        return values if any(value is not None for value in values) else None


def of_columns(columns: Mapping[str, Values]) -> Attributes:
    return Lookup(columns.keys, columns.get)


def attribute(data: Attributes, name: str) -> Values | None:
    """Look an attribute up by its exact name, as a column such as "x[0]", or ignoring case."""
    if (values := data.get(name)) is not None:
        return values
    if (column := COLUMN_OF.fullmatch(name)) and (rows := data.get(column[1])) is not None:
        at = int(column[2])
        is_vector = (isinstance(row, list | tuple | np.ndarray) and len(row) > at for row in rows)
        return [row[at] if has else None for row, has in zip(rows, is_vector, strict=True)]
    names = list(data.names())
    index = named_column(name, [str(each) for each in names])
    return None if index is None else data.get(names[index])


class Member(NamedTuple):
    """One source of a collection, not yet parsed."""

    #: None if the collection's graphs go by their positions.
    name: str | None
    #: Its name in messages.
    title: str
    source: Any


@dataclass(frozen=True)
class NestedSource:
    """A source that lies within another: a file in an archive, or a matrix in a stack."""

    name: str | None
    parse: Callable[[ReadState], "Parsed"]


@dataclass(frozen=True)
class Paths:
    """Several paths read as one collection, whose graphs are named after the files and sorted."""

    paths: Sequence[str | os.PathLike[str]]

    @property
    def name(self) -> str:
        return f"{os.fspath(self.paths[0])} and {len(self.paths) - 1:,} more"


@dataclass(eq=False)
class Parsed:
    """A graph as its source has it. The fields without a comment are as in `RawGraph`."""

    labels: NDArray[Any]
    pairs: NDArray[np.int64]
    #: Whether the source declares the pairs directed: all, or each. None if it does not say.
    directed: bool | NDArray[np.bool_] | None = None
    weights: Values | None = None
    vertex_data: Attributes = of_columns({})  # noqa: RUF009 (it never changes)
    edge_data: Attributes = of_columns({})  # noqa: RUF009
    parts: NDArray[np.int64] | None = None
    indexed: bool = False
    sides: NDArray[np.bool_] | None = None
    names: tuple[str, ...] | None = None
    #: These four keep types, directions and weights with no option, for a molecule or a `Graph`.
    vertex_types: str | None = None
    edge_types: str | None = None
    keeps_directions: bool = False
    keeps_weights: bool = False
    #: "table" if a row of weight 0 may be no edge; "dense" or "sparse" for a matrix; "graph" for a
    #: `Graph`, which repeats an arc only to give it another type; and otherwise empty.
    kind: str = ""
    #: The name of the weights in a suggested `--where`.
    weight_name: str = "weight"
    #: Whether the labels were typed into a file or a table, so that spellings may differ.
    is_written: bool = False
    #: Set if the source is a collection of unread members. The other fields are then empty.
    members: Sequence[Member] | None = None

    @property
    def is_matrix(self) -> bool:
        return self.kind in ("dense", "sparse")

    def with_rows(self, rows: NDArray[Any] | slice) -> "Parsed":
        """Keep only these rows of `pairs`, with their attributes, and all the vertices."""
        data, directed = self.edge_data, self.directed
        return replace(
            self,
            pairs=self.pairs[rows],
            directed=directed[rows] if isinstance(directed, np.ndarray) else directed,
            weights=taken(self.weights, rows),
            edge_data=Lookup(data.names, lambda name: taken(data.get(name), rows)),
            indexed=False,
        )


def taken(values: Values | None, rows: NDArray[Any] | slice) -> NDArray[Any] | None:
    if values is None or isinstance(values, np.ndarray):
        return None if values is None else values[rows]
    return np.fromiter(values, object, len(values))[rows]


def of_members(members: Sequence[Member]) -> Parsed:
    return Parsed(numbered(0), as_pairs([]), members=members)


def as_pairs(ends: Any) -> NDArray[np.int64]:
    return np.array(ends, np.int64).reshape(-1, 2)


def numbered(n: int, first: int = 0) -> NDArray[np.int64]:
    return np.arange(first, first + n, dtype=np.int64)


def with_sides(parsed: Parsed, is_second: Any, names: Sequence[str] = SIDES) -> Parsed:
    """Make the graph two-mode, with labels "side:label". `is_second` gives each vertex's side."""
    sides = [names[side] for side in np.asarray(is_second, int).tolist()]
    own_labels = map(as_text, parsed.labels.tolist())
    labels = label_array([f"{side}:{label}" for side, label in zip(sides, own_labels, strict=True)])
    if len(set(labels)) < len(labels):
        raise InputError("two vertices of one side are written alike, as 1 and '1' are.")
    own = parsed.vertex_data
    data = Lookup(own.names, lambda name: sides if name == UNNAMED else own.get(name))
    is_second = np.array(is_second, bool)
    return replace(parsed, labels=labels, vertex_data=data, vertex_types=UNNAMED, sides=is_second)


def with_ends_apart(parsed: Parsed, names: Sequence[str] = SIDES) -> Parsed:
    """Make an edge list two-mode: a label in both columns is two vertices. An end of -1 stays."""
    is_used = np.zeros((2, len(parsed.labels) + 1), bool)
    is_used[0, parsed.pairs[:, 0]] = is_used[1, parsed.pairs[:, 1]] = True
    is_used[0] |= ~is_used[1]
    is_used[:, -1] = False
    positions = (np.cumsum(is_used) - 1).reshape(is_used.shape)
    sides, vertices = np.nonzero(is_used)
    apart = replace(parsed, labels=parsed.labels[vertices], pairs=positions[(0, 1), parsed.pairs])
    return with_sides(apart, sides, names)


def join(graphs: Sequence[Parsed], unsaid: bool = False) -> Parsed:
    """Lay graphs side by side as one collection. A collection among them adds all its graphs.

    `unsaid` is whether the edges are directed in a graph whose source does not say.
    """
    if not graphs:
        return Parsed(numbered(0), as_pairs([]), parts=numbered(1))
    sizes = [len(graph.labels) for graph in graphs]
    lengths = [len(graph.pairs) for graph in graphs]
    starts = np.cumsum([0, *sizes])
    pairs = np.concatenate([graph.pairs for graph in graphs])
    pairs += np.repeat(starts[:-1], lengths)[:, None]
    parts, directed, stop = [0], np.zeros(len(pairs), bool), 0
    for graph, start, length in zip(graphs, starts.tolist(), lengths, strict=False):
        ends = [len(graph.labels)] if graph.parts is None else graph.parts[1:].tolist()
        parts.extend(start + end for end in ends)
        directed[stop : (stop := stop + length)] = (
            unsaid if graph.directed is None else graph.directed
        )
    sides = [graph.sides for graph in graphs if graph.sides is not None]

    def shared(name: str, otherwise: Any = None) -> Any:
        values = {getattr(graph, name) for graph in graphs}
        return values.pop() if len(values) == 1 else otherwise

    flags = ("indexed", "keeps_directions", "keeps_weights", "is_written")
    return Parsed(
        np.concatenate([graph.labels for graph in graphs]),
        pairs,
        directed,
        _chained([graph.weights for graph in graphs], lengths),
        _side_by_side([graph.vertex_data for graph in graphs], sizes),
        _side_by_side([graph.edge_data for graph in graphs], lengths),
        np.array(parts, np.int64),
        sides=np.concatenate(sides) if len(sides) == len(graphs) else None,
        vertex_types=shared("vertex_types"),
        edge_types=shared("edge_types"),
        kind=shared("kind", ""),
        weight_name=shared("weight_name", "weight"),
        **{name: shared(name, False) for name in flags},
    )


def _side_by_side(parts: Sequence[Attributes], lengths: Sequence[int]) -> Attributes:
    """The attributes of a collection. A graph that lacks one has missing values for it."""
    return Lookup(
        lambda: dict.fromkeys(name for part in parts for name in part.names()),
        lambda name: _chained([part.get(name) for part in parts], lengths),
    )


def _chained(parts: Sequence[Values | None], lengths: Sequence[int]) -> Values | None:
    if all(part is None for part in parts):
        return None
    each = zip(parts, lengths, strict=True)
    return [
        v for part, length in each for v in ([None] * length if part is None else as_list(part))
    ]
