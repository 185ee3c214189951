"""The options of weights: getting the numbers, refusing bad ones, and saying what was done."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph import weights as steps
from rootcount.graph.raw import EXACT_FLOATS, RawGraph, pair_name
from rootcount.readers.attributes import Values, as_list, as_number, as_numbers
from rootcount.readers.found import Found
from rootcount.readers.layout import Layout
from rootcount.system.notes import counted, shown
from rootcount.system.values import as_text

_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2},[0-9]{3}")


def with_numbers(raw: RawGraph, found: Found, layout: Layout) -> RawGraph:
    """The graph with the weights of its source."""
    raw = replace(raw, weights=_numbers(found, layout))
    return steps.as_entries(raw) if found.is_matrix and layout.options.weighs else raw


def weighed(raw: RawGraph, found: Found, layout: Layout) -> RawGraph:
    """The graph after repeats, signs, absolute values, the least weight and the density."""
    options = layout.options
    keeps = options.weighted or found.keeps_weights
    if options.weighs or keeps:
        raw = _one_weight_each(raw, found, layout, keeps or options.density is not None)
    if options.signs:
        raw = steps.signed(raw)
        layout.choose("edge types", "the signs of the weights")
    if options.absolute:
        raw = steps.absolute(raw)
    if options.min_weight is not None:
        before, raw = len(raw.pairs), steps.at_least(raw, options.min_weight)
        kept = f"{len(raw.pairs):,} of {before:,}"
        layout.choose("filter", f"{kept} weights are at least {options.min_weight}")
    if options.density is not None:
        raw = _heaviest(raw, layout)
    if options.signs and raw.edge_types is not None:
        raw = replace(raw, edge_types=raw.edge_types.in_use())
    if keeps:
        return raw
    is_used = options.signs or options.given("min_weight", "density")
    unused = 0 if is_used else int(np.count_nonzero(steps.weights_of(raw) != 1))
    return replace(raw, weights=None, dropped_weights=unused)


def _numbers(found: Found, layout: Layout) -> NDArray[Any]:
    """A weight for each pair: int64, or floats with NaN where one is missing."""
    options, values = layout.options, found.weights
    is_entries = found.is_matrix and values is not None
    if not len(found.pairs) or (options.repeats == "count" and not is_entries):
        return np.ones(len(found.pairs), np.int64)
    if values is None:
        raise layout.error(None, _no_weights(found, layout))
    weights = as_numbers(values)
    if weights is not values:
        for value in (values[row] for row in np.flatnonzero(np.isnan(weights)).tolist()):
            if as_number(value) is None:
                raise layout.error(None, f"the weight {shown(value)} is not a number. Mend it.")
        check_written_weights(layout, values)
        weights = _with_long_integers(weights, values)
    if options.min_weight is not None and (missing := int(np.count_nonzero(weights != weights))):
        layout.note(None, f"left out {counted(missing, 'edge')} without a weight.")
    if weights.dtype.kind == "f":
        return weights
    fits = int(weights.min()) > -(2**63) and int(weights.max()) < 2**63
    return weights.astype(np.int64 if fits else float)


def _with_long_integers(weights: NDArray[Any], values: Values) -> NDArray[Any]:
    """Integers that floats have rounded, read again."""
    if (np.abs(weights) >= EXACT_FLOATS).any() and (weights == weights.round()).all():
        cells = zip(as_list(values), weights.tolist(), strict=True)
        with suppress(ValueError, OverflowError):
            exact = [int(cell if abs(near) >= EXACT_FLOATS else near) for cell, near in cells]
            return np.array(exact, np.int64)
    return weights


def _no_weights(found: Found, layout: Layout) -> str:
    least = layout.options.min_weight
    purpose = "" if least is None else f" to compare with {least}"
    names = ", ".join(map(shown, filter(None, list(found.edge_data.names())[:30])))
    others = f" There are {names}." if names else ""
    return (
        f"found no weights{purpose}. If an attribute or a column holds them, use "
        f"{layout.option('weight', 'NAME')}.{others} To weigh each pair by its number of rows, "
        f"use {layout.option('repeats', 'count')}."
    )


def check_written_weights(layout: Layout, values: Values) -> None:
    """Refuse weights whose decimal sign is in doubt."""
    words = [value for value in values if isinstance(value, str)]
    commas = [word for word in words if "," in word]
    if commas and (points := [word for word in words if "." in word[1:]]):
        raise layout.error(
            None,
            f"the weights {shown(commas[0])} and {shown(points[0])} have different decimal "
            "signs, or one of them marks thousands. Write all with a decimal point only.",
        )
    if commas and all(map(_THOUSANDS.fullmatch, commas)):
        layout.note(
            None,
            f"took the comma in {shown(commas[0])} as a decimal sign. If it marks thousands, "
            "save the weights without it.",
        )


def _one_weight_each(raw: RawGraph, found: Found, layout: Layout, must_agree: bool) -> RawGraph:
    how = layout.options.repeats
    if layout.options.min_weight is not None:
        raw = steps.keeping(raw, ~np.isnan(steps.weights_of(raw)))
    if how != "count":
        _check_finite(raw, layout)
    raw = steps.as_arcs(raw)
    if how is not None:
        _note_mixed_types(raw, layout)
        raw = steps.merged(raw, how, found.is_read_again)
        layout.choose("repeats", f"a pair's weight is the {how} of its rows")
        _check_finite(raw, layout)
    elif must_agree and (conflict := steps.conflict(raw)):
        raise layout.error(None, _two_weights(raw, conflict, layout))
    elif layout.options.signs and (conflict := steps.conflict(_as_signs(raw))):
        layout.note(
            None,
            f"both signs are on {counted(conflict.links, 'pair')}, such as "
            f"{pair_name(raw, conflict.rows[0])}. For one, use {layout.option('repeats', 'sum')}.",
        )
    return raw


def _note_mixed_types(raw: RawGraph, layout: Layout) -> None:
    if not layout.options.edge_types or raw.edge_types is None:
        return
    if mixed := steps.conflict(replace(raw, weights=raw.edge_types.codes)):
        layout.note(
            None,
            f"rows of different types were made one weight for {counted(mixed.links, 'pair')}, "
            f"such as {pair_name(raw, mixed.rows[0])}. It holds for each of their types.",
        )


def _as_signs(raw: RawGraph) -> RawGraph:
    signs = replace(raw, weights=np.sign(steps.weights_of(raw)))
    return steps.keeping(signs, steps.weights_of(signs) != 0)


def _check_finite(raw: RawGraph, layout: Layout) -> None:
    """Loops are dropped anyway, so the diagonal of a matrix may hold anything."""
    weights = steps.weights_of(raw)
    odd = np.flatnonzero(~np.isfinite(weights))
    odd = odd[raw.pairs[odd, 0] != raw.pairs[odd, 1]]
    if not len(odd):
        return
    others = f", and {len(odd) - 1:,} more are infinite or missing" if len(odd) > 1 else ""
    if np.isnan(weights[odd[0]]):
        fault = "missing"
        way_out = f"Fill it in, or leave such edges out with {layout.option('min_weight', 'X')}."
    else:
        fault, way_out = "infinite", "Replace it with a finite number, or remove that edge."
    raise layout.error(
        None, f"the weight of {pair_name(raw, odd[0])} is {fault}{others}. {way_out}"
    )


def _two_weights(raw: RawGraph, conflict: steps.Conflict, layout: Layout) -> str:
    row, other = conflict.rows
    first, second = map(as_text, steps.weights_of(raw)[[row, other]])
    is_turned = raw.pairs[row, 0] != raw.pairs[other, 0]
    as_arcs = f" To keep each direction, use {layout.option('directed')}." if is_turned else ""
    # The halves of a correlation matrix, once it is a table, differ in their last digits.
    is_rounding = math.isclose(float(first), float(second))
    usual, others = ("mean", "sum") if is_rounding else ("sum", "mean")
    return (
        f"{counted(conflict.links, 'pair has', 'pairs have')} two different weights, such as "
        f"{pair_name(raw, row)} with {first} and {second}. To make them one, use "
        f"{layout.option('repeats', usual)}, or {others}, max or count.{as_arcs}"
    )


def _heaviest(raw: RawGraph, layout: Layout) -> RawGraph:
    density = layout.options.density
    raw, cuts = steps.heaviest(raw, density)
    noun = "arc" if raw.keeps_directions else "edge"
    percent = f"{float(density * 100):g}%"
    layout.choose("density", f"the heaviest {percent} of the possible {noun}s")
    ties = [cut for cut in cuts if cut.kept > cut.wanted]
    short = [cut for cut in cuts if cut.kept < cut.wanted]
    for some, outcome in (ties, "ties with the last make it"), (short, "the graph has only"):
        if some:
            wanted, kept = some[0]
            many = f" This holds for {counted(len(some), 'graph')}." if len(cuts) > 1 else ""
            asked = f"a density of {percent} is {counted(wanted, noun)}"
            layout.note(None, f"{asked}, but {outcome} {kept:,}.{many}")
    return raw
