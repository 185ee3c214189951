"""From all that a source holds to the graph that the options ask for.

`screened` keeps the rows that meet the conditions, and asks if some may be no edges. Then
`apply_options` takes labels, directions, types, windows and weights, and gives a `RawGraph`.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph import weights as steps
from rootcount.graph.building import weighing
from rootcount.graph.building.log import ASKED
from rootcount.graph.building.spellings import with_one_spelling
from rootcount.graph.building.values import Values, as_list, as_numbers, as_types, exact_numbers
from rootcount.graph.labels import label_array, written_labels
from rootcount.graph.raw import RawGraph, Types, of_graph, pair_name
from rootcount.readers.found import UNNAMED, Attributes, Found, attribute
from rootcount.readers.layout import Layout
from rootcount.readers.names import named_column
from rootcount.readers.vertex_types import check_typed, is_types_file, listed_types
from rootcount.system.notes import counted, shown
from rootcount.system.values import as_text

_TIMES = ("time", "timestamp", "datetime", "date", "year", "t")


def screened(found: Found, layout: Layout) -> Found:
    """The source with the weights that were named, and only the rows that meet the conditions."""
    options = layout.options
    if options.weight is not None:
        weights = _of_edges(found, layout, options.weight)
        found = replace(found, weights=weights, weight_name=options.weight)
    if options.conditions:
        from rootcount.graph.building.conditions import meets

        before = len(found.pairs)
        for name, sign, value in options.conditions:
            values = _of_edges(found, layout, name)
            keep = meets(values, sign, value, layout, options.decimal, options.folds_case)
            found = found.with_rows(np.flatnonzero(keep))
        layout.decide("where", f"kept {len(found.pairs):,} of {before:,}")
    if found.kind in ("table", "dense") and found.weights is not None:
        _ask_about_weights(found, as_numbers(found.weights), layout)
    return found


def is_full(found: Found) -> bool:
    """Whether a matrix is written cell by cell, and nine tenths of its pairs are not zero."""
    n, (rows, columns) = len(found.labels), found.pairs.T
    if found.kind != "dense" or 2 * len(rows) < 0.9 * (n - 1) * (n if found.sides is None else 1):
        return False
    if found.sides is not None:
        return bool(len(rows) >= 0.9 * found.sides.sum() * (~found.sides).sum())
    above, below = int((rows < columns).sum()), int((rows > columns).sum())
    return above + below >= 0.9 * n * (n - 1) / (1 if above and below else 2)


def _ask_about_weights(found: Found, weights: NDArray[Any], layout: Layout) -> None:
    """Ask if the weights suggest that not every row or entry is an edge, and no option says."""
    options, name = layout.options, found.weight_name
    named = [condition.name for condition in options.conditions] + [options.edge_types or ""]
    is_named = any(named_column(each, named) is not None for each in (name, "weight"))
    if is_named or options.given("unweighted", "weighted", "signs", "min_weight", "density"):
        return
    every = {"unweighted": True}, ""
    is_proper = found.pairs[:, 0] != found.pairs[:, 1]
    if found.kind == "table" and (is_empty := is_proper & ~(np.abs(weights * 1.0) > 0)).any():
        row = int(is_empty.argmax())
        is_flag = str(found.weights[row] if found.weights is not None else "").lower() == "false"
        condition = "=TRUE" if is_flag else "!=0" if (weights < 0).any() else ">0"
        pair = pair_name(RawGraph(found.labels, found.pairs), row)
        raise layout.ask(
            None,
            f"the weight is 0, FALSE or missing in {counted(int(is_empty.sum()), 'row')}, such as "
            f"{pair}. Are these edges? To count with the weights, give --weighted.",
            ({"where": [name + condition]}, ""),
            every,
        )
    # Three vertices are too few to be told from a weighted triangle.
    if len(found.labels) > 3 and is_full(found) and np.ptp(weights[is_proper] * 1.0):
        least = float(f"{np.quantile(weights[is_proper] * 1.0, 0.75):.2g}")
        raise layout.ask(
            None,
            "nearly all pairs of this matrix have an entry, and the entries differ. Which are "
            "edges? To count with the weights, give --weighted.",
            ({"density": "10%"}, ""),
            ({"min_weight": least}, ""),
            every,
        )


def apply_options(found: Found, layout: Layout, is_member: bool = False) -> RawGraph:
    """A member of a collection leaves vertex types from a table to the whole collection."""
    options = layout.options
    keeps = found.keeps_directions if options.directed is None else options.directed
    raw = RawGraph(
        found.labels if options.labels is None else _labels(found, layout, options.labels),
        found.pairs,
        directed=keeps if found.directed is None else found.directed,
        parts=found.parts,
        indexed=found.indexed,
        keeps_directions=keeps,
        edge_types=_edge_types(found, layout),
        sides=found.sides,
        names=found.names,
        is_matrix=found.is_matrix,
    )
    if found.vertex_types is not None or options.vertex_types is not None:
        raw = replace(raw, vertex_types=_vertex_types(found, raw, layout, is_member))
    if keeps and len(raw.pairs) and not np.any(raw.directed):
        layout.decide("directions", "each edge is an arc each way", "the source is undirected")
    if options.weighs or options.min_weight is not None or found.keeps_weights:
        raw = replace(raw, weights=_numbers(found, layout))
        raw = steps.as_entries(raw) if found.is_matrix and options.weighs else raw
    elif found.weights is not None and not options.unweighted:
        raw = replace(raw, dropped_weights=_unused_weights(found, found.weights, layout))
    if found.is_written or options.ignore_case:
        raw = with_one_spelling(raw, layout, options.folds_case)
    check_typed(raw, layout)
    if options.window is not None:
        from rootcount.graph.building.windows import in_windows

        raw = in_windows(raw, _times(found, layout), options.span, options.time_format, layout)
    return raw if raw.weights is None else _weighed(raw, found, layout)


def _weighed(raw: RawGraph, found: Found, layout: Layout) -> RawGraph:
    """The graph after repeats, signs, absolute values, the least weight and the density."""
    options = layout.options
    keeps = options.weighted or found.keeps_weights
    if options.repeats != "count":
        weighing.check_present(raw, layout, found.weight_name, not (options.weighs or keeps))
    if options.weighs or keeps:
        raw = steps.as_arcs(raw)
    if options.repeats is not None:
        raw = weighing.merged(raw, options.repeats, layout, found.kind == "graph", keeps)
        weighing.check_present(raw, layout, found.weight_name, may_be_infinite=False)
    elif keeps or options.density is not None:
        weighing.check_one_weight_each(raw, layout)
    raw = weighing.signed(raw, layout) if options.signs else raw
    raw = steps.absolute(raw) if options.absolute else raw
    if options.min_weight is not None:
        before, raw = len(raw.pairs), steps.at_least(raw, options.min_weight)
        kept = f"{len(raw.pairs):,} of {before:,}"
        layout.decide("filter", f"{kept} weights are at least {options.min_weight}")
    if options.density is not None:
        raw = weighing.heaviest(raw, options.share, layout, layout.sizes)
    if options.signs and raw.edge_types is not None:
        raw = replace(raw, edge_types=raw.edge_types.in_use())
    if keeps:
        return raw
    is_used = options.given("signs", "min_weight", "density", "unweighted")
    unused = 0 if is_used else int(np.count_nonzero(steps.weights_of(raw) != 1))
    return replace(raw, weights=None, dropped_weights=unused)


def _numbers(found: Found, layout: Layout) -> NDArray[Any]:
    """A weight for each pair: int64, or floats with NaN where one is missing."""
    options = layout.options
    is_entries = found.is_matrix and found.weights is not None
    if not len(found.pairs) or (options.repeats == "count" and not is_entries):
        return np.ones(len(found.pairs), np.int64)
    if found.weights is None:
        raise layout.error(
            None,
            f"found no weights. If an attribute or a column holds them, use "
            f"{layout.option('weight', 'NAME')}. There are {_listed(found.edge_data)}. To weigh "
            f"each pair by its number of rows, use {layout.option('repeats', 'count')}.",
        )
    numbers = exact_numbers(found.weights, layout, options.decimal, "weight")
    return weighing.as_weights(numbers, layout, must_be_exact=options.weighted)


def _unused_weights(found: Found, values: Values, layout: Layout) -> int:
    """The number of weights other than 1, unless they serve as types or in a condition."""
    weights, options = as_numbers(values), layout.options
    for name in filter(None, [options.edge_types, *(each.name for each in options.conditions)]):
        if np.array_equal(as_numbers(_of_edges(found, layout, name)), weights, equal_nan=True):
            return 0
    if found.is_matrix and (weights < 0).any():
        layout.note(None, "negative entries were taken as edges, and zeros were not.")
    return int(np.count_nonzero((weights != 1) & (weights == weights)))


def _listed(data: Attributes) -> str:
    return ", ".join([shown(each) for each in data.names() if each != UNNAMED][:30]) or "none"


def _unknown(data: Attributes, name: str, holders: str) -> str:
    return f"the {holders} have no attribute {shown(name)}. They have {_listed(data)}."


def _of_edges(found: Found, layout: Layout, name: str) -> Values:
    values = attribute(found.edge_data, name) if len(found.pairs) else []
    if values is None and name in ("weight", "value"):
        values = found.weights
    if values is None:
        raise layout.error(None, _unknown(found.edge_data, name, "edges"))
    return values


def _times(found: Found, layout: Layout) -> Values:
    from rootcount.graph.building.times import at_clocks

    if found.parts is not None:
        raise layout.error(None, "windows are cut from one graph, and this is a collection.")
    if layout.options.time is not None or not len(found.pairs):
        return _of_edges(found, layout, layout.options.time or "")
    named = {name: v for name in _TIMES if (v := attribute(found.edge_data, name)) is not None}
    if named and not {"date", "time"} <= named.keys():
        return next(iter(named.values()))
    if named and (moments := at_clocks(named["date"], named["time"])):
        return moments
    advice = f"Name it with {layout.option('time', 'COLUMN')}. There are {_listed(found.edge_data)}"
    raise layout.error(None, f"found no one column of times to cut into windows. {advice}.")


def _labels(found: Found, layout: Layout, name: str) -> NDArray[Any]:
    if (given := attribute(found.vertex_data, name) if len(found.labels) else []) is None:
        raise layout.error(None, _unknown(found.vertex_data, name, "vertices"))
    values, seen = as_list(given), set()
    owners = np.searchsorted(
        [] if found.parts is None else found.parts, range(len(values)), "right"
    )
    for position, (owner, text) in enumerate(zip(owners, map(as_text, values), strict=True)):
        if not text or (owner, text) in seen:
            vertex = shown(found.labels.item(position)) + of_graph(found.parts, None, position)
            fault = f"repeats the {shown(name)} {shown(text)}" if text else f"has no {shown(name)}"
            raise layout.error(None, f"the vertex {vertex} {fault}, so that cannot label the rows.")
        seen.add((owner, text))
    layout.decide("labels", f"the attribute {shown(name)}", ASKED)
    if layout.name is not None:
        return written_labels([as_text(value) for value in values])
    return label_array([tuple(value) if isinstance(value, list) else value for value in values])


def _vertex_types(found: Found, raw: RawGraph, layout: Layout, is_member: bool) -> Types | None:
    given = layout.options.vertex_types
    wanted = found.vertex_types if given is None else given
    if isinstance(wanted, str):
        if (values := attribute(found.vertex_data, wanted) if len(raw.labels) else []) is not None:
            layout.decide("vertex types", f"the attribute {shown(wanted)}" if wanted else "its own")
            return as_types(values, wanted or None)
        if not is_types_file(wanted):
            unknown = _unknown(found.vertex_data, wanted, "vertices")
            raise layout.error(None, f"{unknown} Nor is there a file of that name.")
    return None if is_member else listed_types(raw.labels, raw.parts, layout)


def _edge_types(found: Found, layout: Layout) -> Types | None:
    name = layout.options.edge_types or found.edge_types
    if name is None:
        return None
    types = as_types(_of_edges(found, layout, name), name or None)
    layout.decide("edge types", shown(name) if name else "its own")
    if layout.options.edge_types and (missing := int(np.count_nonzero(types.codes < 0))):
        edges = counted(missing, "edge")
        layout.note(None, f"no type for {edges}, whose {shown(name)} is missing.")
    return types
