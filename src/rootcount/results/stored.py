"""Read back a Parquet or NPZ result, of this release or an earlier one."""

import json
import os
import zlib
from collections.abc import Callable
from typing import Any, BinaryIO
from zipfile import BadZipFile

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.graph import trusted
from rootcount.graph.marks import Marks
from rootcount.patterns.counting import Counting
from rootcount.patterns.pattern import MARK_FIELDS, Pattern
from rootcount.results.block import FORMAT, Block
from rootcount.results.counts import Counts
from rootcount.results.rows import Rows
from rootcount.system.integers import packed
from rootcount.system.notes import shown
from rootcount.write.columns import text_of

Array = NDArray[Any]
#: The description, the key columns, and the columns of counts.
Stored = tuple[dict[str, Any], list[Array], list[Array]]

_ROOTS = {"graph": 0, "vertex": 1, "edge": 2, "arc": 2}
#: What a damaged file, or a description that is not ours, can raise.
_DAMAGE = (
    ValueError,
    LookupError,
    TypeError,
    OSError,
    EOFError,
    RuntimeError,
    BadZipFile,
    zlib.error,
)


def load(path: str | os.PathLike[str]) -> Counts:
    """Load the `Counts` that `write`, or the command's `-o`, saved as Parquet or NPZ at `path`.

    It opens the files of this release and of every earlier one. Labels come back as integers if all
    were integers, and otherwise as text.

    >>> import pathlib, tempfile, networkx as nx, rootcount as rc
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "counts.npz")
    ...     rc.census(nx.path_graph("abc"), order=3).write(path)
    ...     counts = rc.load(path)
    >>> counts.rows, counts["o0"].tolist(), counts.patterns[0]
    (['a', 'b', 'c'], [1, 2, 1], <Pattern o0: a-b at a>)
    """
    if not isinstance(path, str | os.PathLike) or "\0" in os.fspath(path):
        raise InputError(f"load takes the path of a file, not {shown(path)}")
    name = os.fspath(path)
    try:
        with open(os.path.expanduser(name), "rb") as file:
            return _read(file)
    except InputError as error:
        raise InputError(f"cannot load {name}: {error}") from None
    except OSError as error:
        raise InputError(f"cannot load {name}: {error.strerror or error}") from None


def _read(file: BinaryIO) -> Counts:
    readers: dict[bytes, Callable[[BinaryIO], Stored]] = {b"PAR1": _parquet, b"PK\3\4": _npz}
    if not (reader := readers.get(file.read(4))):
        raise InputError("it is not a Parquet or NPZ file, and only those say what was counted")
    file.seek(0)
    try:
        return _counts(*reader(file))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"it is damaged, or was changed since it was written ({error})") from None


def _description(text: str | bytes | None) -> dict[str, Any]:
    if text is None:
        raise InputError("it is not a result of rootcount; rootcount.read reads graphs")
    found: dict[str, Any] = json.loads(text)
    if "analysis" in found:
        raise InputError("it holds an analysis, not a table of counts; pandas or NumPy reads it")
    if found["format"] not in range(1, FORMAT + 1):
        raise InputError(
            f"it has format {shown(found['format'])}, and this release reads up to "
            f"{FORMAT}; upgrade rootcount"
        )
    return found


def _parquet(file: BinaryIO) -> Stored:
    import pyarrow.parquet as pq

    stored = pq.ParquetFile(file)
    description = _description((stored.schema_arrow.metadata or {}).get(b"rootcount"))
    table = stored.read()

    def column(name: str) -> Array:
        cells = table[text_of(name)]
        if cells.null_count:
            raise ValueError(f"{name} has empty cells")
        return np.asarray(cells.to_numpy())

    names = [each["name"] for each in description["columns"]]
    return description, list(map(column, description["keys"])), list(map(column, names))


def _npz(file: BinaryIO) -> Stored:
    with np.load(file, allow_pickle=False) as stored:
        description = _description(str(stored["metadata"]) if "metadata" in stored else None)
        keys, values, names = stored["rows"], stored["values"], stored["columns"].tolist()
    if names != [each["name"] for each in description["columns"]]:
        raise ValueError("its columns are not the described ones")
    if values.shape != (len(keys), len(names)) or keys.shape[1:] != (len(description["keys"]),):
        raise ValueError("its arrays do not fit together")
    return description, list(keys.T), list(values.T)


def _counts(description: dict[str, Any], keys: list[Array], columns: list[Array]) -> Counts:
    patterns = tuple(map(_pattern, description["columns"]))
    counting = Counting.from_stored(description)
    floats = counting.weighted and all(column.dtype == np.float64 for column in columns)
    table, wide = packed(columns if floats else list(map(_integers, columns)))
    rows = _rows(description, keys, len(table), len(patterns[0].roots))
    names = tuple(pattern.name for pattern in patterns)
    return Counts(Block(rows, names, patterns, counting, table, wide))


def _pattern(column: dict[str, Any]) -> Pattern:
    plain = (column[field] for field in ("order", "edges", "roots", "per_edge", "name"))
    return Pattern(*plain, **{field: column[field] for field in MARK_FIELDS if field in column})


def _integers(column: Array) -> Array:
    """Convert a stored column to int64 or Python ints. A fraction raises instead of rounding."""
    if column.dtype == np.int64:
        return column
    cells = column.tolist()
    return np.array([int(c if isinstance(c, bytes) else str(c)) for c in cells], dtype=object)


def _owners(column: Array, names: tuple[str, ...] | None) -> NDArray[np.int64]:
    """The index of each row's graph in the collection, from the stored `graph` column."""
    if names is None:
        return _integers(column).astype(np.int64)
    places = {name: place for place, name in enumerate(names)}
    return np.array([places[name] for name in column.tolist()], np.int64)


def _rows(description: dict[str, Any], keys: list[Array], length: int, roots: int) -> Rows:
    """Rebuild the row labels of a loaded table from its key columns.

    The file has no edges, so the labels are put in a graph that has none.
    """
    per, names, parts = description["per"], tuple(description["keys"]), None
    graph_names = tuple(description["graph_names"]) if "graph_names" in description else None
    roots = roots if per == "tuple" else _ROOTS[per]
    # A matrix with a repeated root named "graph" has the keys graph and graph_, in one graph.
    repeats = per == "tuple" and "graphs" not in description and "graph_" in names
    if names[:1] == ("graph",) and len(names) == roots + 1 and not repeats:
        owners, keys, names = _owners(keys[0], graph_names), keys[1:], names[1:]
        graphs = max(description.get("graphs", 0), int(owners.max(initial=-1)) + 1)
        if (np.diff(owners, prepend=0) < 0).any() or (
            per == "graph" and np.any(owners != np.arange(length))
        ):
            raise ValueError("its rows are not in the order of their graphs")
        graphs = length if per == "graph" else graphs
        parts = np.searchsorted(owners, np.arange(graphs + 1)) * len(keys)
        if graph_names is not None and len(graph_names) != graphs:
            raise ValueError("its graphs are not the described ones")
    elif per == "graph" and length != 1:
        raise ValueError("it has other than one row of totals")
    labels = np.column_stack(keys).ravel() if keys else np.zeros(0, np.int64)
    if labels.dtype != np.int64:
        labels = labels.astype(np.int64 if description.get("integer_labels") else object)
    marks = Marks(len(labels), 0, np.zeros(0, bool) if description.get("directed") else None)
    graph = trusted(labels, np.zeros((0, 2), np.int64), parts, marks=marks, names=graph_names)
    tuples = np.arange(len(labels), dtype=np.int64).reshape(length, len(keys))
    return Rows(graph, per, None if per == "graph" else tuples, names)
