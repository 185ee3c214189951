"""Applies each option of weights to a raw graph, with its refusals, questions and notes.

The arithmetic of each step is in `graph.weights`.
"""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph import weights as steps
from rootcount.graph.building.log import Answer, Log
from rootcount.graph.raw import RawGraph, pair_name
from rootcount.system.notes import counted
from rootcount.system.values import as_text

if TYPE_CHECKING:
    from fractions import Fraction


def check_present(raw: RawGraph, log: Log, column: str, may_be_infinite: bool) -> None:
    """Refuse missing and infinite weights. Loops are dropped anyway, so they may have any."""
    weights = steps.weights_of(raw)
    odd = np.flatnonzero(np.isnan(weights) if may_be_infinite else ~np.isfinite(weights))
    if not len(odd := odd[raw.pairs[odd, 0] != raw.pairs[odd, 1]]):
        return
    others = f", and {len(odd) - 1:,} more are infinite or missing" if len(odd) > 1 else ""
    start = f"the weight of {pair_name(raw, odd[0])} is"
    if np.isnan(weights[odd[0]]):
        leave_out = {"where": [f"{column}!="]}, "leave out the edges that have none"
        raise log.ask(f"{start} missing{others}. Fill it in, or leave it out:", leave_out)
    raise log.error(f"{start} infinite{others}. Make it finite, or remove that edge.")


def as_weights(numbers: NDArray[Any], log: Log, must_be_exact: bool) -> NDArray[Any]:
    """Convert to floats or int64. With `must_be_exact`, refuse an integer that does not fit."""
    if numbers.dtype.kind == "f":
        return numbers
    largest = max(int(numbers.max(initial=0)), -int(numbers.min(initial=0)))
    if largest >= 2**63 and must_be_exact:
        advice = "Scale the weights down, or write them as floats such as 1e19."
        raise log.error(f"a whole weight of {largest} is past 2**63 - 1. {advice}")
    return numbers.astype(np.int64 if largest < 2**63 else float)


def merged(raw: RawGraph, how: str, log: Log, each_arc_once: bool, is_kept: bool) -> RawGraph:
    """Apply `--repeats`: give all rows of a pair their "count", "sum", "mean" or "max"."""
    types = raw.edge_types
    if types and not each_arc_once and (mixed := steps.conflict(replace(raw, weights=types.codes))):
        pairs = f"{counted(mixed.links, 'pair')}, such as {pair_name(raw, mixed.rows[0])}"
        log.note(f"rows of different types were made one weight for {pairs}.")
    log.decide("repeats", f"a pair's weight is the {how} of its rows")
    before, raw = steps.weights_of(raw).dtype.kind, steps.merged(raw, how, each_arc_once)
    if is_kept and how == "sum" and before == "i" and steps.weights_of(raw).dtype.kind == "f":
        raise log.error("a sum of whole weights is past 2**63 - 1. Scale the weights down.")
    return raw


def check_one_weight_each(raw: RawGraph, log: Log) -> None:
    """Ask for `--repeats` if some pair of vertices has two different weights."""
    if not (conflict := steps.conflict(raw)):
        return
    row, other = conflict.rows
    first, second = map(as_text, steps.weights_of(raw)[[row, other]])
    # The halves of a correlation matrix, once it is a table, differ in their last digits.
    ways = ["mean", "sum"] if math.isclose(float(first), float(second)) else ["sum", "mean"]
    choices: list[Answer] = [({"repeats": w}, "") for w in (*ways, "max")]
    if raw.pairs[row, 0] != raw.pairs[other, 0]:
        choices.append(({"directed": True}, "each direction keeps its weight"))
    raise log.ask(
        f"{counted(conflict.links, 'pair has', 'pairs have')} two different weights, such as "
        f"{pair_name(raw, row)} with {first} and {second}. How do they become one?",
        *choices,
    )


def signed(raw: RawGraph, log: Log) -> RawGraph:
    signs = replace(raw, weights=np.sign(steps.weights_of(raw)))
    if both := steps.conflict(signs := steps.keeping(signs, steps.weights_of(signs) != 0)):
        pairs = f"{counted(both.links, 'pair')}, such as {pair_name(signs, both.rows[0])}"
        log.note(f"both signs are on {pairs}. For one, use {log.option('repeats', 'sum')}.")
    log.decide("edge types", "the signs of the weights")
    return steps.signed(raw)


def at_least(raw: RawGraph, least: float, log: Log) -> RawGraph:
    """Apply `--min-weight`, with a warning if it leaves no edge."""
    kept = steps.at_least(raw, least)
    log.decide("filter", f"{len(kept.pairs):,} of {len(raw.pairs):,} weights are at least {least}")
    if len(raw.pairs) and not len(kept.pairs):
        log.note(f"no edge is left, since no weight is at least {as_text(least)}.")
    return kept


def heaviest(
    raw: RawGraph, density: "Fraction", log: Log, sizes: tuple[int, int] | None
) -> RawGraph:
    raw, cutoffs = steps.heaviest(raw, density, sizes)
    noun = "arc" if raw.keeps_directions else "edge"
    percent = f"{float(density * 100):g}%"
    log.decide("density", f"the heaviest {percent} of the possible {noun}s")
    ties = [each for each in cutoffs if each.kept > each.wanted]
    short = [each for each in cutoffs if each.kept < each.wanted]
    for some, outcome in (ties, "ties with the last make it"), (short, "the graph has only"):
        if some:
            many = f" This holds for {counted(len(some), 'graph')}." if len(cutoffs) > 1 else ""
            asked = f"a density of {percent} is {counted(some[0].wanted, noun)}"
            log.note(f"{asked}, but {outcome} {some[0].kept:,}.{many}")
    return raw
