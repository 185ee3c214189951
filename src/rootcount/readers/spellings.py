"""Labels and types that are spelled in two ways, and could be one."""

import unicodedata
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.collection import on_vertices
from rootcount.graph.labels import label_array
from rootcount.graph.marks import Marks
from rootcount.graph.raw import RawGraph, Types
from rootcount.readers.layout import Layout
from rootcount.readers.numbers import is_number, to_value
from rootcount.system.notes import counted, shown


def _folded(label: Any) -> Any:
    return label.casefold() if isinstance(label, str) else label


def _firsts(raw: RawGraph) -> NDArray[np.int64] | None:
    """For each vertex, the first of its graph and side with that label in any case; or None."""
    if raw.labels.dtype != object:
        return None
    labels = raw.labels.tolist()
    text = "".join(label for label in labels if isinstance(label, str))
    if text.isascii() and text in (text.lower(), text.upper()):
        return None
    keys = list(map(_folded, labels))
    if raw.parts is not None:
        owners = np.searchsorted(raw.parts, np.arange(len(keys)), "right")
        keys = list(zip(keys, owners.tolist(), strict=True))
    if raw.sides is not None:
        keys = list(zip(keys, raw.sides.tolist(), strict=True))
    if len(set(keys)) == len(keys):
        return None
    seen: dict[Any, int] = {}
    return np.array([seen.setdefault(key, place) for place, key in enumerate(keys)], np.int64)


def note_cases(raw: RawGraph, layout: Layout) -> None:
    if (firsts := _firsts(raw)) is None:
        return
    later = np.flatnonzero(firsts != np.arange(len(firsts)))
    first, second = raw.labels[[firsts[later[0]], later[0]]]
    more = f", as do {counted(len(later) - 1, 'more label')}" if len(later) > 1 else ""
    layout.note(
        None,
        f"{shown(first)} and {shown(second)} differ only in case{more}, and are read as two "
        f"vertices. If they are one, use {layout.option('ignore_case')}.",
    )


def without_case(raw: RawGraph, layout: Layout) -> RawGraph:
    """The graph with one vertex for the labels that differ only in case."""
    if (firsts := _firsts(raw)) is not None:
        kept, positions = np.unique(firsts, return_inverse=True)
        layout.choose(
            "case", f"ignored, for {counted(len(firsts) - len(kept), 'vertex', 'vertices')} less"
        )
        if raw.vertex_types is not None:
            raw = replace(raw, vertex_types=_one_type_each(raw, raw.vertex_types, firsts, layout))
        parts = None if raw.parts is None else np.searchsorted(kept, raw.parts)
        raw = on_vertices(raw, kept, positions[raw.pairs], parts)
    return raw if raw.parts is None else replace(raw, labels=spelled_alike(raw.labels))


def _one_type_each(raw: RawGraph, types: Types, firsts: NDArray[np.int64], layout: Layout) -> Types:
    codes = types.codes.copy()
    np.maximum.at(codes, firsts, types.codes)
    if len(odd := np.flatnonzero((types.codes >= 0) & (types.codes != codes[firsts]))):
        both = " and ".join(
            shown(types.names[c]) for c in (types.codes[odd[0]], codes[firsts[odd[0]]])
        )
        raise layout.error(
            None,
            f"in its two spellings, the vertex {shown(raw.labels[firsts[odd[0]]])} has the types "
            f"{both}. Give it one, or leave {layout.option('ignore_case')} out.",
        )
    return types._replace(codes=codes)


def spelled_alike(labels: NDArray[Any]) -> NDArray[Any]:
    """The labels of a collection, each in the spelling that comes first in any of its graphs."""
    if labels.dtype != object:
        return labels
    seen: dict[Any, Any] = {}
    spelled = (seen.setdefault(s.casefold(), s) if isinstance(s, str) else s for s in labels)
    return label_array(list(spelled))


def note_like_types(marks: Marks, layout: Layout) -> None:
    """Types compare as written, so a slip makes one more. Those that came unasked are trusted."""
    for option in layout.options.given("vertex_types", "edge_types"):
        _note_first_alike(getattr(marks, option) or (), layout)


def _note_first_alike(types: tuple[str, ...], layout: Layout) -> None:
    spellings: dict[Any, list[str]] = {}
    for name in types:
        plain = unicodedata.normalize("NFKC", name).rstrip(".,;").casefold()
        spellings.setdefault(to_value(plain) if is_number(plain) else plain, []).append(name)
    for key, names in spellings.items():
        if len(names) > 1:
            listed = f"{', '.join(map(shown, names[:-1][:5]))} and {shown(names[-1])}"
            many = "two" if len(names) == 2 else len(names)
            why = ", though they spell one number" if isinstance(key, float) else ""
            is_case = len({name.casefold() for name in names}) == 1
            why = ", though they differ only in case" if is_case else why
            return layout.note(
                None, f"{listed} are {many} types{why}. If they are one, spell them alike."
            )
