"""Facts about a graph's source that the graph itself does not show.

The reader records them. Analyses need them to choose a null model or to read further graphs in the
same way, and writers need them to protect the input.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Moments(NamedTuple):
    """The mean and variance of a matrix off its diagonal, before any option of weights."""

    mean: float
    variance: float


@dataclass(frozen=True)
class Origin:
    #: The keywords of `rootcount.read` that were given.
    options: Mapping[str, Any] = field(default_factory=dict)
    #: The absolute paths of the files, folders and globs that were read.
    paths: tuple[str, ...] = ()
    #: Set if the source is one symmetric matrix in which nine tenths of the pairs are not zero.
    full_symmetric: Moments | None = None
    #: Whether the source is one undirected table whose two columns of ends share no label.
    has_disjoint_ends: bool = False
    #: Whether the graphs came from edge lists, which omit isolated vertices, and the option
    #: `vertices` did not say whether they share their vertices.
    may_omit_vertices: bool = False
