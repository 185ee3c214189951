"""The input of the table writers: columns of labels and of counts, as plain arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Key(NamedTuple):
    """A key column, whose entries are `labels[at]`. Writers format each label only once."""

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
    """Split a block into runs of rows of about `cells` cells, to bound memory and Ctrl-C's wait."""
    step = max(1, cells // len(block.names))
    for start in range(0, len(block), step):
        rows = slice(start, start + step)
        keys = [Key(key.labels, key.at[rows]) for key in block.keys]
        yield Columns(block.names, keys, [column[rows] for column in block.counts])


def typed(key: Key) -> Key:
    """The key with int64 labels if every label is such an integer, and with strings if not."""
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
    """Each number as text. A float gets the fewest digits that read back as it."""
    return list(map(str, column.tolist()))
