"""Merges vertices whose labels are spelled differently but look the same.

Labels that differ only in letter case or a final period raise a question, unless an option decides.
"""

import unicodedata
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.log import Log
from rootcount.graph.building.values import is_number, to_value
from rootcount.graph.collection import on_vertices
from rootcount.graph.labels import label_array
from rootcount.graph.raw import RawGraph, Types
from rootcount.system.notes import counted, shown


def comparable(label: str) -> str:
    r"""A label in Unicode's NFC form, without invisible characters, and with single spaces.

    >>> comparable("Jose\u0301  \u200bLi") == "Jos\xe9 Li"
    True
    """
    if not label.isprintable():
        seen = (c for c in label if c.isspace() or unicodedata.category(c) not in ("Cc", "Cf"))
        label = "".join(seen)
    return " ".join(unicodedata.normalize("NFC", label).split())


def _loosely(label: str) -> str:
    """A label without its letter case, the width of its letters, or a final period."""
    return unicodedata.normalize("NFKC", label).casefold().removesuffix(".")


def _keys(labels: NDArray[Any], fold: Callable[[str], str] | None) -> list[Any] | None:
    """The key by which each label is compared, or None if a quick test shows that none merge."""
    own = labels.tolist() if labels.dtype == object else []
    text = "|".join(["", *(label for label in own if isinstance(label, str)), ""])
    is_padded = any(pad in text for pad in ("  ", " |", "| "))
    is_plain = text.isprintable() and not is_padded and unicodedata.is_normalized("NFC", text)
    is_folded = text.isascii() and text in (text.lower(), text.upper()) and ".|" not in text
    if is_plain and (is_folded or not fold):
        return None
    own = own if is_plain else [comparable(x) if isinstance(x, str) else x for x in own]
    return [fold(x) if isinstance(x, str) else x for x in own] if fold else own


def _firsts(raw: RawGraph, fold: Callable[[str], str] | None) -> NDArray[np.int64] | None:
    """For each vertex, the first with the same key, graph and side. None if all keys differ."""
    if (keys := _keys(raw.labels, fold)) is None:
        return None
    if raw.parts is not None:
        owners = np.searchsorted(raw.parts, np.arange(len(keys)), "right")
        keys = list(zip(keys, owners.tolist(), strict=True))
    if raw.sides is not None:
        keys = list(zip(keys, raw.sides.tolist(), strict=True))
    if len(set(keys)) == len(keys):
        return None
    seen: dict[Any, int] = {}
    return np.array([seen.setdefault(key, place) for place, key in enumerate(keys)], np.int64)


def with_one_spelling(raw: RawGraph, log: Log, ignore_case: bool | None) -> RawGraph:
    """Merge the vertices whose labels compare equal, under the first one, made plain."""
    if (firsts := _firsts(raw, str.casefold if ignore_case else None)) is not None:
        kept, positions = np.unique(firsts, return_inverse=True)
        log.decide("spellings", f"merged {counted(len(firsts) - len(kept), 'label')} with others")
        if raw.vertex_types is not None:
            raw = replace(raw, vertex_types=_one_type_each(raw, raw.vertex_types, firsts, log))
        parts = None if raw.parts is None else np.searchsorted(kept, raw.parts)
        raw = on_vertices(raw, kept, positions[raw.pairs], parts)
        for place in np.flatnonzero(np.bincount(positions) > 1).tolist():
            label = raw.labels[place]
            raw.labels[place] = comparable(label) if isinstance(label, str) else label
    if ignore_case is None and (firsts := _firsts(raw, _loosely)) is not None:
        later = np.flatnonzero(firsts != np.arange(len(firsts)))
        pairs = raw.labels[np.column_stack([firsts[later], later])].tolist()
        cased = [(a, b) for a, b in pairs if comparable(a).casefold() == comparable(b).casefold()]
        (a, b), *rest = cased or pairs
        more = f", as do {counted(len(rest), 'more label')}" if rest else ""
        doubt = f"in case{more}. Are they one vertex?"
        choices = [({"ignore_case": True}, "one vertex"), ({"keep_case": True}, "two vertices")]
        if not cased:
            doubt = f"in a period or the form of letters{more}. For one vertex, spell them alike."
        raise log.ask(f"{shown(a)} and {shown(b)} differ only {doubt}", *choices[not cased :])
    return raw


def _one_type_each(raw: RawGraph, types: Types, firsts: NDArray[np.int64], log: Log) -> Types:
    codes = types.codes.copy()
    np.maximum.at(codes, firsts, types.codes)
    for odd in np.flatnonzero((types.codes >= 0) & (types.codes != codes[firsts]))[:1]:
        both = " and ".join(shown(types.names[c]) for c in (types.codes[odd], codes[firsts[odd]]))
        vertex = shown(raw.labels[firsts[odd]])
        raise log.error(f"in its two spellings, the vertex {vertex} has the types {both}.")
    return types._replace(codes=codes)


def spelled_alike(labels: NDArray[Any], ignore_case: bool) -> NDArray[Any]:
    """Respell a collection's labels, so that each has the spelling of its first occurrence."""
    if (keys := _keys(labels, str.casefold if ignore_case else None)) is None:
        return labels
    seen: dict[Any, Any] = {}
    return label_array(list(map(seen.setdefault, keys, labels)))


def note_like_types(types: tuple[str, ...], log: Log) -> None:
    """Note types that look like spellings of one type, since they are still counted apart."""
    spellings: dict[Any, list[str]] = {}
    for name in types:
        plain = unicodedata.normalize("NFKC", name).rstrip(".,;").casefold()
        spellings.setdefault(to_value(plain) if is_number(plain) else plain, []).append(name)
    for key, names in spellings.items():
        if len(names) > 1:
            listed = f"{', '.join(map(shown, names[:-1][:5]))} and {shown(names[-1])}"
            why = ", though they spell one number" if isinstance(key, float) else ""
            if len({name.casefold() for name in names}) == 1:
                why = ", though they differ only in case"
            many = "two" if len(names) == 2 else len(names)
            return log.note(f"{listed} are {many} types{why}; types compare as written.")
