"""The input of the table writers: columns of labels and of counts, as plain arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Key(NamedTuple):
    """A column that labels the rows. Row i has `labels[at[i]]`, so each label is stored once."""

    labels: NDArray[Any]
    at: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Columns:
    """Consecutive rows of a table, held as key columns and count columns."""

    #: The names of the keys, and then those of the counts.
    names: tuple[str, ...]
    keys: list[Key]
    #: Each is int64 or float64, or holds Python ints.
    counts: list[NDArray[Any]]

    def __len__(self) -> int:
        return len(self.counts[0] if self.counts else self.keys[0].at)


def pieces(block: Columns, cells: int) -> Iterator[Columns]:
    """Split a block by rows into pieces of about `cells` cells, to limit memory while writing."""
    step = max(1, cells // len(block.names))
    for start in range(0, len(block), step):
        rows = slice(start, start + step)
        keys = [Key(key.labels, key.at[rows]) for key in block.keys]
        yield Columns(block.names, keys, [column[rows] for column in block.counts])


def storable(key: Key) -> Key:
    """Convert a key's labels to one storable type: int64 if all of them fit, and otherwise text."""
    if key.labels.dtype == np.int64:
        return key
    labels = key.labels.tolist()
    if all_int64(key.labels):
        return Key(np.array(labels, dtype=np.int64), key.at)
    return Key(np.array([text_of(label) for label in labels], dtype=object), key.at)


def all_int64(labels: NDArray[Any]) -> bool:
    return labels.dtype == np.int64 or all(map(_is_int64, labels))


def _is_int64(label: object) -> bool:
    if isinstance(label, bool) or not isinstance(label, int | np.integer):
        return False
    return -(2**63) <= int(label) < 2**63


def text_of(label: object) -> str:
    """A label as text, with lone surrogates escaped so that UTF-8 can encode it."""
    text = str(label)
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def digits(column: NDArray[Any]) -> list[str]:
    """Format each number as text. A float gets the fewest digits that identify it exactly."""
    return list(map(str, column.tolist()))
