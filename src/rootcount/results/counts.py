"""The public `Counts`: a table of exact counts, with the meaning of its rows and columns."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from rootcount.patterns.pattern import Pattern
from rootcount.results.block import Block
from rootcount.results.labelled import LabelledTable
from rootcount.results.preview import as_floats, as_html, as_text
from rootcount.results.rows import Rows
from rootcount.system.atomic import PathName
from rootcount.write.columns import Key

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Counts(LabelledTable):
    """A table of exact counts, with a column for each pattern.

    `census`, `count` and `cycles` return one. A row stands for a vertex, an edge, an arc, a graph
    or a tuple of vertices. `counts["o3"]` is one column, `values` is the whole table, `to_pandas`
    gives a DataFrame, and `write` saves a file. After a weighted count, it holds sums over the
    copies: exact integers for the product of integer weights, and otherwise floats.

    >>> import networkx as nx, rootcount as rc
    >>> counts = rc.census(nx.path_graph("abc"), order=3)
    >>> counts.rows, counts.columns, counts.induced
    (['a', 'b', 'c'], ('o0', 'o1', 'o2', 'o3'), False)
    >>> counts["o0"].tolist()
    [1, 2, 1]
    """

    #: The pattern of each column.
    patterns: tuple[Pattern, ...]

    def __init__(self, block: Block) -> None:
        self._block, self.columns, self.patterns = block, block.columns, block.patterns

    @property
    def induced(self) -> bool:
        """Whether only induced copies were counted."""
        return self._block.counting.induced

    @property
    def weighted(self) -> str | None:
        """How copies were weighted: "product", "intensity", "probability", or None if not."""
        return self._block.counting.weighted

    @property
    def homomorphisms(self) -> bool:
        """Whether homomorphisms were counted in place of copies."""
        return self._block.counting.homomorphisms

    @cached_property
    def values(self) -> NDArray[Any]:
        """All counts as a NumPy array of rows by columns.

        It holds int64, Python ints if any count exceeds that, or float64 for most weighted sums.
        """
        if not self._block.wide:
            return self._block.table
        values = self._block.table.astype(object)
        for j, column in self._block.wide.items():
            values[:, j] = column
        return values

    @cached_property
    def rows(self) -> list[Any]:
        """The label, or the tuple of labels, of each row."""
        return self._block.rows.labels()

    def __len__(self) -> int:
        return len(self._block.table)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def _column(self, j: int) -> NDArray[Any]:
        return self._block.column(j)

    def _keys(self) -> Iterable[tuple[str, Key]]:
        return zip(self._block.key_names, self._block.rows.key_columns(), strict=True)

    def _write(self, path: PathName, raw_labels: bool) -> None:
        self._block.write(path, raw_labels=raw_labels)

    def split(self) -> list["Counts"]:
        """Split the counts of a collection into a list with one `Counts` for each graph.

        >>> import networkx as nx, rootcount as rc
        >>> counts = rc.census([nx.path_graph(2), nx.path_graph(3)], order=3)
        >>> [part["o0"].tolist() for part in counts.split()]
        [[1, 1], [1, 2, 1]]
        """
        return [Counts(self._block.take(rows, place)) for rows, place in self._block.rows.split()]

    def in_edge_index_order(self) -> "Counts":
        """Return these counts with a row for each column of PyTorch Geometric's `edge_index`.

        The counts must be those of a `Data` object, per arc, per edge or at two roots. A self-loop
        gets a row of zeros.

        >>> import numpy as np, rootcount as rc
        >>> class Data:
        ...     edge_index, num_nodes = np.array([[0, 1, 1, 2], [1, 2, 0, 1]]), 3
        >>> data = Data()
        >>> rc.census(data, order=3, per="arc").in_edge_index_order().rows
        [(0, 1), (1, 2), (1, 0), (2, 1)]
        """
        block = self._block
        pairs, place = block.rows.of_edge_index()
        found = place >= 0
        table = np.zeros((len(place), len(self.columns)), block.table.dtype, order="F")
        table[found] = block.table[place[found]]
        wide = {j: np.where(found, column[place], 0) for j, column in block.wide.items()}
        rows = Rows(block.rows.graph, "arc", pairs, block.rows.names)
        return Counts(replace(block, table=table, wide=wide).take(rows, slice(None)))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each column's total as a bar on a log scale, and return the Matplotlib axes.

        It draws on `ax`, or in a new figure, and needs the `plot` extra.

        >>> import networkx as nx, rootcount as rc
        >>> rc.census(nx.wheel_graph(9), order=4).plot().get_yscale()
        'log'
        """
        from rootcount.draw.chart import plot_counts

        sums = {
            name: float(as_floats(self._column(j)).sum()) for j, name in enumerate(self.columns)
        }
        orders, counting = [pattern.order for pattern in self.patterns], self._block.counting
        title, unit = str(counting).capitalize(), counting.unit
        title = "Copies, not necessarily induced" if counting.could_be_induced else title
        label = unit if len(self) == 1 else f"{unit}, summed over {len(self):,} rows"
        return plot_counts(sums, orders, title, label, ax)

    def __repr__(self) -> str:
        return as_text(self._block)

    def _repr_html_(self) -> str:
        return as_html(self._block)
