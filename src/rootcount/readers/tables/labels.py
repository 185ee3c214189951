"""Turns the two columns of ends into numbered vertices.

It asks about cells that may be no single label: words for a missing value, lists and footers.
"""

import re
from dataclasses import replace
from decimal import Decimal
from itertools import filterfalse, islice, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph import labels as vertices
from rootcount.graph.building.values import MISSING_WORDS
from rootcount.graph.labels import Numbered, is_integer, label_array
from rootcount.graph.raw import EXACT_FLOATS
from rootcount.readers.parsed import Parsed, as_pairs
from rootcount.readers.state import ReadState
from rootcount.readers.tables.table import Column, Table
from rootcount.system.notes import shown
from rootcount.system.values import as_text

_PLACEHOLDERS = {*MISSING_WORDS, "(null)", "(blank)", "missing", "unknown", "undefined"}
_PLACEHOLDERS |= {"#ref!", "#value!", "#name?", "#div/0!", "#num!", "#null!", "#nv", "#n/d"}
#: The cells that may stand for a missing end. "Na" and "Nan" are more likely to be names.
_NOTHING = {None, "NaN", *(x for w in _PLACEHOLDERS for x in (w, w.upper(), w.capitalize()))}
_NOTHING -= {"Na", "Nan"}
_WHOLE = re.compile(r"-?(0|[1-9][0-9]{0,17})(\.0*)?|-?[0-9](\.[0-9]+[eE]|e)\+[01][0-9]")
#: A long integer after a spreadsheet has rounded it, such as 7.20576E+17.
_ROUNDED = re.compile(r"(?m)^[1-9][.,][0-9]{1,9}E\+[12][0-9]$")


def numbered_ends(sides: list[Column], table: Table, state: ReadState) -> Numbered:
    """Return the labels and the edges. Integers are sorted, and others in order of appearance."""
    if all(x.dtype.kind in "iu" and np.can_cast(x.dtype, np.int64) for x, _ in sides):
        ends = np.column_stack([values for values, _ in sides]).astype(np.int64, copy=False)
        if len(ends) < 100_000 or vertices.is_compact(ends):
            return vertices.number_integers(ends)
        from rootcount.readers.tables.bulk import number_scattered

        return number_scattered(ends)
    (a, a_codes), (b, b_codes) = (_encoded(side, table, state) for side in sides)
    # A data frame may hold 3 in one column and "3" in the other.
    kinds = [set(map(type, own)) - {type(None)} for own in (a, b)]
    is_mixed = {str} in kinds and any(own <= {int, float} for own in kinds)
    if is_mixed := is_mixed and not set(map(as_text, a)).isdisjoint(map(as_text, b)):
        a, b = list(map(as_text, a)), list(map(as_text, b))
    place: dict[Any, int] = {}
    places = [np.array([place.setdefault(x, len(place)) for x in own], int) for own in (a, b)]
    pairs = np.column_stack([places[0][a_codes], places[1][b_codes]])
    first = np.full(len(place), pairs.size)
    np.minimum.at(first, pairs.ravel(), np.arange(pairs.size))
    nothing = {word: int(first[place[word]]) // 2 for word in place.keys() & _NOTHING}
    order = np.argsort(first)
    order = order[~np.isin(order, [place[word] for word in _skipped(nothing, table, state)])]
    own = np.fromiter(place, object, len(place))[order].tolist()
    labels = vertices.written_labels(own) if table.is_text or is_mixed else label_array(own)
    labels, ranks = vertices.ascending_if_integers(labels, np.arange(len(labels)))
    positions = np.full(len(place), -1)
    positions[order] = ranks
    return labels, positions[pairs]


def _encoded(column: Column, table: Table, state: ReadState) -> tuple[list[Any], NDArray[Any]]:
    """Return a column's distinct labels and each row's index among them. "2.0" may become "2"."""
    labels, codes = column.values.tolist(), column.codes
    if codes is None:
        place: dict[Any, int] = {}
        try:
            codes = np.array([place.setdefault(x, len(place)) for x in labels], int)
        except TypeError:
            raise state.error("labels must be hashable, as text and tuples are.") from None
        labels = [None if label != label else label for label in place]
    are_whole = all(x is None or (type(x) is float and x.is_integer()) for x in labels)
    if are_whole:
        rounded = [label for label in labels if label and abs(label) > EXACT_FLOATS]
    else:
        rounded = _ROUNDED.findall("\n".join(labels)) if table.is_text else []
    if rounded:
        fault = f"the label {rounded[0]} is a rounded number, so different ids may have become one"
        raise state.error(f"{fault}. Export the ids again, as text or as integers.")
    if are_whole:
        return [None if label is None else int(label) for label in labels], codes
    if table.is_text and all(x in _NOTHING or _WHOLE.fullmatch(x) for x in labels):
        whole = {x: Decimal(x) for x in labels if ("." in x or "+" in x) and x not in _NOTHING}
        if whole and not any(number % 1 for number in whole.values()):
            labels = [str(int(whole[x])) if x in whole else x for x in labels]
    return labels, codes


def _skipped(rows: dict[Any, int], table: Table, state: ReadState) -> list[Any]:
    """Decide which words such as "NA" mean a missing end. `rows` has the first row of each."""
    words, choice = sorted(rows, key=lambda word: (bool(word), rows[word])), state.options.missing
    if not words or choice == "skip" or (not choice and table.is_biogrid and words == ["-"]):
        return words
    if choice == "keep" and words[0]:
        return []
    row, skip = replace(state, name=table.where(rows[words[0]])), ({"missing": "skip"}, "")
    if words[0]:
        doubt = f"does the end {shown(words[0])} stand for nothing, or for a vertex?"
        raise row.ask(doubt, skip, ({"missing": "keep"}, ""))
    fault = "expected the two ends of an edge, but one is empty."
    raise row.error(fault) if choice else row.ask(fault, skip)


def with_plain_labels(parsed: Parsed, table: Table, state: ReadState) -> Parsed:
    """Give each label of an end such as "bob;cy" its own edge. Ask about lists and footers."""
    labels, choice = parsed.labels.tolist(), state.options.lists
    words = [label for label in labels if isinstance(label, str)]
    is_free = table.is_text and not state.options.given("format", "ends")
    odd = list(islice(filterfalse(is_integer, words), 5)) if is_free else []
    if 0 < len(odd) < min(5, len(labels) - 2):  # A footer among numbers has words at both ends.
        is_word = np.isin(parsed.labels, odd)[parsed.pairs]
        if (is_word[:, 0] == is_word[:, 1]).all():
            row = replace(state, name=table.where(int(is_word[:, 0].argmax())))
            doubt = f"expected the numbers of two vertices, but found {shown(odd[0])}."
            raise row.ask(f"{doubt} Remove the line, or keep it:", ({"format": "edges"}, ""))
    text = "\n".join(words) + "\n"
    if choice == "keep" or not any(mark in text for mark in (";", ",", "|", "///", ":\n")):
        return parsed
    parts = {x: re.split(r"[;,|]|///|:$", x) for x in words if not x.startswith("(")}
    lists = {
        x: [p for part in own if (p := part.strip(" []'\""))] for x, own in parts.items() if own[1:]
    }
    if choice is None:
        for label, own in lists.items():
            if own and (any if ";" in label else all)(part in parts for part in own):
                doubt = f"is {shown(label)} a list of labels, or one label?"
                raise state.ask(doubt, ({"lists": "split"}, ""), ({"lists": "keep"}, ""))
        return parsed
    place: dict[Any, int] = {}
    each = [[place.setdefault(x, len(place)) for x in lists.get(own) or [own]] for own in labels]
    each.append([-1])
    pairs = [list(product(each[a], each[b])) for a, b in parsed.pairs.tolist()]
    rows = parsed.with_rows(np.repeat(np.arange(len(pairs)), list(map(len, pairs))))
    return replace(rows, labels=label_array(place), pairs=as_pairs([p for ps in pairs for p in ps]))
