"""Applies the options of reading to a `Parsed` source, and gives a `RawGraph`.

`select_rows` keeps the edges that meet `--where`, and asks if some rows may be no edges.
`apply_options` then picks labels, directions and types, cuts windows, and filters by weight.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph import weights as steps
from rootcount.graph.building import weight_options
from rootcount.graph.building.log import ASKED
from rootcount.graph.building.spellings import with_one_spelling
from rootcount.graph.building.values import Values, as_list, as_numbers, as_types, exact_numbers
from rootcount.graph.collection import common_sizes
from rootcount.graph.labels import label_array, written_labels
from rootcount.graph.raw import RawGraph, Types, of_graph, pair_name
from rootcount.readers.column_names import named_column
from rootcount.readers.parsed import UNNAMED, Attributes, Parsed, attribute
from rootcount.readers.state import ReadState
from rootcount.readers.vertex_types import check_typed, is_types_file, listed_types
from rootcount.system.notes import counted, shown
from rootcount.system.values import as_text

_TIMES = ("time", "timestamp", "datetime", "date", "year", "t")
_USE_WEIGHTS = "To use the weights, count with --weighted, or give clustering a --method."


def select_rows(parsed: Parsed, state: ReadState) -> Parsed:
    """Apply `--weight` and `--where`, and ask if the weights leave it unclear what is an edge."""
    options = state.options
    if options.weight is not None:
        weights = _of_edges(parsed, state, options.weight)
        parsed = replace(parsed, weights=weights, weight_name=options.weight)
    if options.conditions:
        from rootcount.graph.building.conditions import Notation, meets

        before = len(parsed.pairs)
        notation = Notation(options.decimal, options.time_format, options.folds_case)
        for name, sign, value in options.conditions:
            values = _of_edges(parsed, state, name)
            keep = meets(values, sign, value, notation, state)
            parsed = parsed.with_rows(np.flatnonzero(keep))
        state.decide("where", f"kept {len(parsed.pairs):,} of {before:,}")
        if before and not len(parsed.pairs):
            state.note("no edge is left, since none meets the conditions.")
    if parsed.kind in ("table", "dense") and parsed.weights is not None:
        _ask_about_weights(parsed, parsed.weights, state)
    return parsed


def is_full(parsed: Parsed) -> bool:
    """Whether the source is a dense matrix with at least nine tenths of its pairs non-zero."""
    n, (rows, columns) = len(parsed.labels), parsed.pairs.T
    if parsed.kind != "dense" or 2 * len(rows) < 0.9 * (n - 1) * (n if parsed.sides is None else 1):
        return False
    if parsed.sides is not None:
        return bool(len(rows) >= 0.9 * parsed.sides.sum() * (~parsed.sides).sum())
    above, below = int((rows < columns).sum()), int((rows > columns).sum())
    return above + below >= 0.9 * n * (n - 1) / (1 if above and below else 2)


def _ask_about_weights(parsed: Parsed, values: Values, state: ReadState) -> None:
    """Ask about zero weights in a table, or about a full matrix, unless an option has decided."""
    options, name = state.options, parsed.weight_name
    named = [condition.name for condition in options.conditions] + [options.edge_types or ""]
    is_named = any(named_column(each, named) is not None for each in (name, "weight"))
    if is_named or options.given("unweighted", "weighted", "signs", "min_weight", "density"):
        return
    weights, every = as_numbers(values), ({"unweighted": True}, "")
    is_proper = parsed.pairs[:, 0] != parsed.pairs[:, 1]
    if parsed.kind == "table" and (is_empty := is_proper & ~(np.abs(weights * 1.0) > 0)).any():
        row = int(is_empty.argmax())
        is_flag = weights[row] == 0 and str(values[row]).isalpha()
        condition = "=TRUE" if is_flag else "!=0" if (weights < 0).any() else ">0"
        pair = pair_name(RawGraph(parsed.labels, parsed.pairs), row)
        raise state.ask(
            f"the weight is 0, FALSE or missing in {counted(int(is_empty.sum()), 'row')}, such as "
            f"{pair}. Are these edges? {_USE_WEIGHTS}",
            ({"where": [name + condition]}, ""),
            every,
        )
    # Three vertices are too few to be told from a weighted triangle.
    if len(parsed.labels) > 3 and is_full(parsed) and np.ptp(weights[is_proper] * 1.0):
        least = float(f"{np.quantile(weights[is_proper] * 1.0, 0.75):.2g}")
        raise state.ask(
            "nearly all pairs of this matrix have an entry, and the entries differ. Which are "
            f"edges? {_USE_WEIGHTS}",
            ({"density": "10%"}, ""),
            ({"min_weight": least}, ""),
            every,
        )


def apply_options(parsed: Parsed, state: ReadState, is_member: bool = False) -> RawGraph:
    """Build the raw graph. With `is_member`, a table of vertex types is left to the collection."""
    options = state.options
    keeps = parsed.keeps_directions if options.directed is None else options.directed
    raw = RawGraph(
        parsed.labels if options.labels is None else _labels(parsed, state, options.labels),
        parsed.pairs,
        directed=keeps if parsed.directed is None else parsed.directed,
        parts=parsed.parts,
        indexed=parsed.indexed,
        keeps_directions=keeps,
        edge_types=_edge_types(parsed, state),
        sides=parsed.sides,
        names=parsed.names,
        is_matrix=parsed.is_matrix,
    )
    if parsed.vertex_types is not None or options.vertex_types is not None:
        raw = replace(raw, vertex_types=_vertex_types(parsed, raw, state, is_member))
    if keeps and len(raw.pairs) and not np.any(raw.directed):
        state.decide("directions", "each edge is an arc each way", "the source is undirected")
    if options.weighs or options.min_weight is not None or parsed.keeps_weights:
        raw = replace(raw, weights=_numbers(parsed, state))
        raw = steps.as_entries(raw) if parsed.is_matrix and options.weighs else raw
    elif parsed.weights is not None and not options.unweighted:
        raw = replace(raw, dropped_weights=_unused_weights(parsed, parsed.weights, state))
    if parsed.is_written or options.ignore_case:
        raw = with_one_spelling(raw, state, options.folds_case)
    check_typed(raw, state)
    if options.window is not None:
        from rootcount.graph.building.windows import in_windows

        raw = in_windows(raw, _times(parsed, state), options.span, options.time_format, state)
    return raw if raw.weights is None else _weighed(raw, parsed, state)


def _weighed(raw: RawGraph, parsed: Parsed, state: ReadState) -> RawGraph:
    """Apply `--repeats`, `--signs`, `--absolute`, `--min-weight` and `--density`, in that order."""
    options = state.options
    keeps = options.weighted or parsed.keeps_weights
    if options.repeats != "count":
        weight_options.check_present(raw, state, parsed.weight_name, not (options.weighs or keeps))
    if options.weighs or keeps:
        raw = steps.as_arcs(raw)
    if options.repeats is not None:
        raw = weight_options.merged(raw, options.repeats, state, parsed.kind == "graph", keeps)
        weight_options.check_present(raw, state, parsed.weight_name, may_be_infinite=False)
    elif keeps or options.density is not None:
        weight_options.check_one_weight_each(raw, state)
    raw = weight_options.signed(raw, state) if options.signs else raw
    raw = steps.absolute(raw) if options.absolute else raw
    if options.min_weight is not None:
        raw = weight_options.at_least(raw, options.min_weight, state)
    if options.density is not None:
        sizes = state.sizes
        if sizes is None and options.vertices == "all":
            sizes = common_sizes(raw.labels, raw.sides)
        raw = weight_options.heaviest(raw, options.share, state, sizes)
    if options.signs and raw.edge_types is not None:
        raw = replace(raw, edge_types=raw.edge_types.in_use())
    if keeps:
        return raw
    is_used = options.given("signs", "min_weight", "density", "unweighted")
    unused = 0 if is_used else int(np.count_nonzero(steps.weights_of(raw) != 1))
    return replace(raw, weights=None, dropped_weights=unused)


def _numbers(parsed: Parsed, state: ReadState) -> NDArray[Any]:
    """A weight for each pair: int64, or floats with NaN where one is missing."""
    options = state.options
    is_entries = parsed.is_matrix and parsed.weights is not None
    if not len(parsed.pairs) or (options.repeats == "count" and not is_entries):
        return np.ones(len(parsed.pairs), np.int64)
    if parsed.weights is None:
        raise state.error(
            f"found no weights. If an attribute or a column holds them, use "
            f"{state.option('weight', 'NAME')}; the edges have {_listed(parsed.edge_data)}. To "
            f"weigh each pair by its number of rows, use {state.option('repeats', 'count')}.",
        )
    numbers = exact_numbers(parsed.weights, state, options.decimal, "weight")
    return weight_options.as_weights(numbers, state, must_be_exact=options.weighted)


def _unused_weights(parsed: Parsed, values: Values, state: ReadState) -> int:
    """Count the weights other than 1 that are dropped. Types or a condition count as a use."""
    weights, options = as_numbers(values), state.options
    for name in filter(None, [options.edge_types, *(each.name for each in options.conditions)]):
        if np.array_equal(as_numbers(_of_edges(parsed, state, name)), weights, equal_nan=True):
            return 0
    if parsed.is_matrix and (weights < 0).any():
        state.note("negative entries were taken as edges, and zeros were not.")
    return int(np.count_nonzero((weights != 1) & (weights == weights)))


def _listed(data: Attributes) -> str:
    return ", ".join([shown(each) for each in data.names() if each != UNNAMED][:30]) or "none"


def _unknown(data: Attributes, name: str, holders: str) -> str:
    return f"the {holders} have no attribute {shown(name)}. They have {_listed(data)}."


def _of_edges(parsed: Parsed, state: ReadState, name: str) -> Values:
    values = attribute(parsed.edge_data, name) if len(parsed.pairs) else []
    if values is None and name in ("weight", "value"):
        values = parsed.weights
    if values is None:
        raise state.error(_unknown(parsed.edge_data, name, "edges"))
    return values


def _times(parsed: Parsed, state: ReadState) -> Values:
    from rootcount.graph.building.times import with_clock_times

    if parsed.parts is not None:
        raise state.error("windows are cut from one graph, and this is a collection.")
    if state.options.time is not None or not len(parsed.pairs):
        return _of_edges(parsed, state, state.options.time or "")
    named = {name: v for name in _TIMES if (v := attribute(parsed.edge_data, name)) is not None}
    if named and not {"date", "time"} <= named.keys():
        return next(iter(named.values()))
    if named and (moments := with_clock_times(named["date"], named["time"])):
        return moments
    advice = f"Name it with {state.option('time', 'COLUMN')}. There are {_listed(parsed.edge_data)}"
    raise state.error(f"found no one column of times to cut into windows. {advice}.")


def _labels(parsed: Parsed, state: ReadState, name: str) -> NDArray[Any]:
    if (given := attribute(parsed.vertex_data, name) if len(parsed.labels) else []) is None:
        raise state.error(_unknown(parsed.vertex_data, name, "vertices"))
    values, seen = as_list(given), set()
    owners = np.searchsorted(
        [] if parsed.parts is None else parsed.parts, range(len(values)), "right"
    )
    for position, (owner, text) in enumerate(zip(owners, map(as_text, values), strict=True)):
        if not text or (owner, text) in seen:
            vertex = shown(parsed.labels.item(position)) + of_graph(parsed.parts, None, position)
            fault = f"repeats the {shown(name)} {shown(text)}" if text else f"has no {shown(name)}"
            raise state.error(f"the vertex {vertex} {fault}, so that cannot label the rows.")
        seen.add((owner, text))
    state.decide("labels", f"the attribute {shown(name)}", ASKED)
    if state.name is not None:
        return written_labels([as_text(value) for value in values])
    return label_array([tuple(value) if isinstance(value, list) else value for value in values])


def _vertex_types(parsed: Parsed, raw: RawGraph, state: ReadState, is_member: bool) -> Types | None:
    given = state.options.vertex_types
    wanted = parsed.vertex_types if given is None else given
    if isinstance(wanted, str):
        if (values := attribute(parsed.vertex_data, wanted) if len(raw.labels) else []) is not None:
            state.decide("vertex types", f"the attribute {shown(wanted)}" if wanted else "its own")
            return as_types(values, wanted or None)
        if not is_types_file(wanted):
            unknown = _unknown(parsed.vertex_data, wanted, "vertices")
            raise state.error(f"{unknown} Nor is there a file of that name.")
    return None if is_member else listed_types(raw.labels, raw.parts, state)


def _edge_types(parsed: Parsed, state: ReadState) -> Types | None:
    name = state.options.edge_types or parsed.edge_types
    if name is None:
        return None
    types = as_types(_of_edges(parsed, state, name), name or None)
    state.decide("edge types", shown(name) if name else "its own")
    if state.options.edge_types and (missing := int(np.count_nonzero(types.codes < 0))):
        edges = counted(missing, "edge")
        state.note(f"no type for {edges}, whose {shown(name)} is missing.")
    return types
