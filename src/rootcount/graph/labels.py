"""Stores vertex labels as arrays, and numbers the vertices of a source that only lists edges."""

import re
from collections.abc import Collection, Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: The labels of the vertices, and the edges as pairs of positions among them.
Numbered = tuple[NDArray[Any], NDArray[np.int64]]

# The bound is Python's own: it refuses to convert much longer digit strings.
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,3999}")


def is_integer(text: str) -> bool:
    """Whether the text is an integer that prints back as written: `7`, but not `007` or `+7`."""
    return _INTEGER.fullmatch(text) is not None


def label_array(labels: Collection[Any]) -> NDArray[Any]:
    """The labels as int64 if they are all integers that fit, and otherwise as objects."""
    if _all_integers(labels):
        try:
            return np.fromiter(map(int, labels), np.int64, len(labels))
        except OverflowError:
            pass
    # np.array would turn tuples into rows, and 1 beside "1" into two equal strings.
    return np.fromiter(labels, object, len(labels))


def written_labels(labels: Collection[str]) -> NDArray[Any]:
    """Labels from a file: integers if all of them are, and otherwise the text as written."""
    if all(map(is_integer, labels)):
        return label_array([int(label) for label in labels])
    return label_array(labels)


def is_compact(ends: NDArray[np.int64]) -> bool:
    """Whether the integers are small enough to be numbered through a lookup table."""
    return bool(ends.size and ends.min() >= 0 and ends.max() < 4 * ends.size)


def number_integers(ends: NDArray[np.int64]) -> Numbered:
    """Number the integers of an edge list of shape (k, 2) in ascending order."""
    if is_compact(ends):
        present = np.zeros(ends.max() + 1, bool)
        present[ends] = True
        labels = np.flatnonzero(present)
        return labels, ends if present.all() else (np.cumsum(present) - 1).take(ends)
    labels, positions = np.unique(ends, return_inverse=True)
    return labels, positions.reshape(-1, 2)


def number_objects(ends: Sequence[Hashable]) -> Numbered:
    """Number the ends of a bare edge list, given as source, target, source, target, ..."""
    labels, pairs = _by_first_appearance(ends)
    return ascending_if_integers(label_array(labels), pairs)


def number_written(ends: Sequence[str], vertices: Sequence[str] = ()) -> Numbered:
    """As `number_objects` for text from a file, which may also list `vertices` by themselves."""
    labels, pairs = _by_first_appearance(ends, vertices)
    return ascending_if_integers(written_labels(labels), pairs)


def _by_first_appearance(
    ends: Sequence[Any], vertices: Sequence[Any] = ()
) -> tuple[list[Any], NDArray[np.int64]]:
    labels = list(dict.fromkeys([*vertices, *ends] if vertices else ends))
    position = {label: index for index, label in enumerate(labels)}
    pairs = np.fromiter(map(position.__getitem__, ends), np.int64, len(ends))
    return labels, pairs.reshape(-1, 2)


def ascending_if_integers(labels: NDArray[Any], pairs: NDArray[np.int64]) -> Numbered:
    if labels.dtype == object and not _all_integers(labels):
        return labels, pairs
    order = np.argsort(labels)
    return labels[order], np.argsort(order)[pairs]


def _all_integers(labels: Collection[Any]) -> bool:
    kinds = set(map(type, labels))
    return all(issubclass(kind, int | np.integer) and kind is not bool for kind in kinds)
