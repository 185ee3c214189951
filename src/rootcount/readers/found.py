"""What every reader returns: a graph with all that its source says of it."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.labels import label_array
from rootcount.readers.attributes import (
    NO_ATTRIBUTES,
    Attributes,
    Lookup,
    Values,
    chained,
    of_columns,
    side_by_side,
)
from rootcount.readers.layout import Layout
from rootcount.system.values import as_text

#: The sides of a two-mode graph, where no header names them.
SIDES = ("row", "column")
#: The attribute that holds types which came without the name of one.
UNNAMED = ""


class Member(NamedTuple):
    """A source in a collection. It is read in its turn."""

    #: None if the collection's graphs go by their positions.
    name: str | None
    #: What a message calls it.
    title: str
    source: Any


@dataclass(frozen=True)
class Pending:
    """A source that lies within another: a file in an archive, or a matrix in a stack."""

    #: As `Layout.name`.
    name: str | None
    find: Callable[[Layout], "Found"]


@dataclass(frozen=True)
class Paths:
    """Several paths as one source. Unlike a list, it names its graphs and sorts them."""

    paths: Sequence[str | os.PathLike[str]]

    @property
    def name(self) -> str:
        return f"{os.fspath(self.paths[0])} and {len(self.paths) - 1:,} more"


@dataclass(eq=False)
class Found:
    labels: NDArray[Any]
    #: Shape (k, 2): positions in `labels`, as written.
    pairs: NDArray[np.int64]
    #: What the source declares, for all pairs or for each. None if it does not say.
    directed: bool | NDArray[np.bool_] | None = None
    weights: Values | None = None
    vertex_data: Attributes = NO_ATTRIBUTES
    edge_data: Attributes = NO_ATTRIBUTES
    #: As in `RawGraph`.
    parts: NDArray[np.int64] | None = None
    indexed: bool = False
    two_mode: bool = False
    hints: tuple[tuple[str, str], ...] = ()
    #: What is kept unasked: the attributes that are a molecule's types, or a Graph's own marks.
    vertex_types: str | None = None
    edge_types: str | None = None
    keeps_directions: bool = False
    keeps_weights: bool = False
    #: As in `RawGraph`.
    sides: NDArray[np.bool_] | None = None
    names: tuple[str, ...] | None = None
    #: Whether the pairs are the entries of a matrix, whose mirror images may be no repeats.
    is_matrix: bool = False
    #: Whether the source is a Graph. An arc then comes again only to give it another type.
    is_read_again: bool = False
    #: If there are these, the source holds nothing else.
    members: Sequence[Member] | None = None


def of_members(members: Sequence[Member]) -> Found:
    return Found(numbered(0), as_pairs([]), members=members)


def as_pairs(ends: Any) -> NDArray[np.int64]:
    return np.array(ends, np.int64).reshape(-1, 2)


def numbered(n: int, first: int = 0) -> NDArray[np.int64]:
    return np.arange(first, first + n, dtype=np.int64)


def with_sides(found: Found, sides: Sequence[str], second: str = SIDES[1]) -> Found:
    """A two-mode graph, given the name of each vertex's side, and which of them is the second."""
    own, added = found.vertex_data, of_columns({UNNAMED: sides})
    both = Lookup(own.names, lambda name: (added if name == UNNAMED else own).get(name))
    own_labels = map(as_text, found.labels.tolist())
    labels = label_array([f"{side}:{label}" for side, label in zip(sides, own_labels, strict=True)])
    if len(set(labels)) < len(labels):
        raise InputError(
            "two vertices of one side are written alike, as 1 and '1' are. Rename one."
        )
    is_second = np.array([side == second for side in sides], bool)
    return replace(
        found, labels=labels, vertex_data=both, vertex_types=UNNAMED, two_mode=True, sides=is_second
    )


def sides_of(found: Found) -> NDArray[np.bool_] | None:
    if not found.two_mode:
        return None
    return np.zeros(len(found.labels), bool) if found.sides is None else found.sides


def with_ends_apart(found: Found, names: tuple[str, str] = SIDES) -> Found:
    """The two-mode graph of a bare list of edges. The first ends come first."""
    is_used = np.zeros((2, len(found.labels)), bool)
    is_used[0, found.pairs[:, 0]] = is_used[1, found.pairs[:, 1]] = True
    is_used[0] |= ~is_used[1]
    positions = (np.cumsum(is_used) - 1).reshape(is_used.shape)
    sides, vertices = np.nonzero(is_used)
    apart = replace(found, labels=found.labels[vertices], pairs=positions[(0, 1), found.pairs])
    return with_sides(apart, [names[side] for side in sides.tolist()], names[1])


def join(graphs: Sequence[Found], unsaid: bool = False) -> Found:
    """Lay graphs side by side as one collection. A collection among them adds all its graphs.

    `unsaid` is whether pairs are directed in a graph that does not say.
    """
    if not graphs:
        return Found(numbered(0), as_pairs([]), parts=numbered(1))
    sizes = [len(graph.labels) for graph in graphs]
    lengths = [len(graph.pairs) for graph in graphs]
    starts = np.cumsum([0, *sizes])
    pairs = np.concatenate([graph.pairs for graph in graphs])
    pairs += np.repeat(starts[:-1], lengths)[:, None]

    parts = [0]
    for graph, start in zip(graphs, starts.tolist(), strict=False):
        ends = [len(graph.labels)] if graph.parts is None else graph.parts[1:].tolist()
        parts.extend(start + end for end in ends)

    directed = np.zeros(len(pairs), bool)
    stop = 0
    for graph, length in zip(graphs, lengths, strict=True):
        stop += length
        directed[stop - length : stop] = unsaid if graph.directed is None else graph.directed

    sides = [own for graph in graphs if (own := sides_of(graph)) is not None]
    return Found(
        labels=np.concatenate([graph.labels for graph in graphs]),
        pairs=pairs,
        directed=directed,
        weights=chained([graph.weights for graph in graphs], lengths),
        vertex_data=side_by_side([graph.vertex_data for graph in graphs], sizes),
        edge_data=side_by_side([graph.edge_data for graph in graphs], lengths),
        parts=np.array(parts, np.int64),
        indexed=all(graph.indexed for graph in graphs),
        two_mode=all(graph.two_mode for graph in graphs),
        hints=tuple({loss: hint for graph in graphs for loss, hint in graph.hints}.items()),
        vertex_types=_shared({graph.vertex_types for graph in graphs}),
        edge_types=_shared({graph.edge_types for graph in graphs}),
        keeps_directions=all(graph.keeps_directions for graph in graphs),
        keeps_weights=all(graph.keeps_weights for graph in graphs),
        sides=np.concatenate(sides) if len(sides) == len(graphs) else None,
        is_read_again=all(graph.is_read_again for graph in graphs),
    )


def _shared(attributes: set[str | None]) -> str | None:
    return attributes.pop() if len(attributes) == 1 else None
