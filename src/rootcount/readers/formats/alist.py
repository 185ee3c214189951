"""Reads MacKay's alist: a parity-check matrix, as each column's rows and each row's columns."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from rootcount.readers.parsed import Parsed, numbered
from rootcount.readers.sources.text import Text
from rootcount.readers.tables.matrices import from_entries

_SIZES = re.compile(r"([0-9]{1,9})\s+([0-9]{1,9})")


def is_alist(text: Text) -> bool:
    """Whether lines 1 and 2 give the lengths and the largest numbers of lines 3 and 4."""
    lines = [line for _, line in islice(text.content("#"), 4)]
    if len(lines) < 4 or not all(map(_SIZES.fullmatch, lines[:2])):
        return False
    sizes, largest, *degrees = (line.split() for line in lines)
    if [str(len(each)) for each in degrees] != sizes or max(map(len, degrees)) < 3:
        return False
    return [max(each, key=lambda word: (len(word), word)) for each in degrees] == largest


def read_alist(text: Text) -> Parsed:
    lines = [
        (place.line, [text.whole_number(word, place.line, "a number") for word in line.split()])
        for place, line in text.content("#")
    ]
    if len(lines) < 4 or len(lines[0][1]) != 2:
        raise text.error(1, "expected the numbers of columns and rows of a binary alist matrix.")
    (first, (width, height)), _, (_, of_columns), (_, of_rows), *lists = lines
    text.check_count(first, width, len(of_columns), "columns")
    text.check_count(first, height, len(of_rows), "rows")
    # Zeros pad the lists, and some writers leave them out.
    entries = [(line, number) for line, numbers in lists for number in numbers if number]
    half = sum(of_columns)
    text.check_count(lines[2][0], half + sum(of_rows), len(entries), "entries")
    for index, (line, number) in enumerate(entries):
        text.vertex(str(number), height if index < half else width, line)

    others = np.array([number - 1 for _, number in entries], np.int64)
    by_column = np.column_stack([others[:half], np.repeat(numbered(width), of_columns)])
    by_row = np.column_stack([np.repeat(numbered(height), of_rows), others[half:]])
    if sorted(by_column.tolist()) != sorted(by_row.tolist()):
        raise text.error(None, "the lists of the columns and of the rows give different matrices.")
    state = replace(text.state, options=replace(text.options, two_mode=True))
    entries_of = by_row, np.ones(len(by_row))
    return from_entries(state, numbered(height, 1), numbered(width, 1), entries_of, is_dense=False)
