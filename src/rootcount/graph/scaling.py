"""Convert weights to fixed-point integers and back, so that weighted sums are exact.

Each root of the weights that is needed is multiplied by a power of two, and rounded. That leaves
the smallest with enough digits, and only the last step, from a whole sum to a float, rounds again.
"""

from collections.abc import Mapping
from math import ceil, log2
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import LimitError
from rootcount.graph.bounds import integer_bits
from rootcount.graph.graph import Graph, arc_name

#: The relative error that a product may have. Half of the stated bound is kept in reserve.
ERROR = 0.5e-6
#: Wider integers would take minutes to compile, and hundreds of times as long to multiply.
_MOST_BITS = 1024
#: With this many binary digits for the smallest weight, every float is held exactly.
_DIGITS = 53


class Scale(NamedTuple):
    #: The bits of every integer in a table.
    bits: int
    #: For each root of the weights, the power of two that multiplies it. None for whole weights.
    shifts: Mapping[int, int] | None


def _extreme(graph: Graph, arc: int) -> str:
    assert graph.marks.weights is not None
    return f"{graph.marks.weights[arc]} (of {arc_name(graph, arc)})"


def _too_wide(graph: Graph, factors: int) -> LimitError:
    assert graph.marks.weights is not None
    sizes = np.abs(graph.marks.weights.astype(np.float64))
    least = int(np.where(sizes > 0, sizes, np.inf).argmin())
    return LimitError(
        f"the weights run from {_extreme(graph, least)} to {_extreme(graph, int(sizes.argmax()))}, "
        f"so sums of products of {factors} would need more than {_MOST_BITS} bits; drop the "
        "smallest with --min-weight (min_weight=), round the weights, or count smaller patterns"
    )


def scale_for(graph: Graph, how: str, factors: Mapping[int, int], count_bits: int) -> Scale:
    """Choose a fixed-point scale for summing products of up to `factors[m]` m-th roots."""
    weights = graph.marks.weights
    assert weights is not None
    if how == "product" and weights.dtype.kind == "i":
        largest = max(-int(weights.min(initial=0)), int(weights.max(initial=1)))
        bits = count_bits + (largest ** max(factors.values(), default=0)).bit_length()
        if bits > _MOST_BITS:
            raise _too_wide(graph, max(factors.values()))
        return Scale(integer_bits(max(bits, 64)), None)
    sizes = np.abs(weights.astype(np.float64))
    if how == "probability":
        sizes = np.concatenate([sizes, 1 - sizes, [1.0]])
    sizes = sizes[sizes > 0] if sizes.any() else np.ones(1)
    high, low = log2(sizes.max()), log2(sizes.min())
    tops = {root: ceil(high / root) + 1 for root in factors}
    spans = {root: tops[root] - low / root for root in factors}
    needs = {
        root: count * ceil(spans[root] + log2(count / ERROR)) for root, count in factors.items()
    }
    bits = integer_bits(max(count_bits + max(needs.values(), default=0), 128))
    if bits > _MOST_BITS:
        raise _too_wide(graph, factors[max(needs, key=needs.__getitem__)])
    # The bits that are left over buy further digits.
    lengths = {
        r: min((bits - count_bits) // n, ceil(spans[r]) + _DIGITS) for r, n in factors.items()
    }
    return Scale(bits, {root: length - tops[root] for root, length in lengths.items()})


def scaled(weights: NDArray[Any], root: int, scale: Scale) -> NDArray[np.uint32]:
    """The `root`-th root of each weight in fixed point, as a row of 32-bit words, lowest first."""
    words = np.empty((len(weights), scale.bits // 32), np.uint32)
    if scale.shifts is None:
        words[:, :2] = np.ascontiguousarray(weights, "<i8").view("<u4").reshape(-1, 2)
        words[:, 2:] = (weights < 0)[:, None] * np.uint32(2**32 - 1)
        return words
    digits, exponents = np.frexp(np.abs(weights.astype(np.float64)) ** (1 / root))
    exponents += scale.shifts[root]
    short = np.minimum(exponents, _DIGITS)
    whole, exponents = np.rint(np.ldexp(digits, short)), exponents - short
    # Two's complement: each word is inverted, and one is added, which the zero words pass on.
    negative = weights < 0
    carry = negative.copy()
    for place in range(words.shape[1]):
        moved = np.ldexp(whole, np.clip(exponents - 32 * place, -64, 32))
        word = (moved - np.floor(moved / 2**32) * 2**32).astype(np.uint32)
        words[:, place] = np.where(negative, ~word, word) + carry
        carry &= word == 0
    return words


def as_floats(words: NDArray[np.uint64], shifts: NDArray[np.int64]) -> NDArray[np.float64]:
    """Convert multi-word fixed-point sums to floats, dividing each column by 2**shift."""
    negative = words[:, :, -1].view(np.int64) < 0
    sizes = negative.astype(np.float64)
    for place in range(words.shape[2]):
        word = words[:, :, place]
        sizes += np.ldexp(np.where(negative, ~word, word).astype(np.float64), 64 * place)
    with np.errstate(over="ignore"):
        values = np.ldexp(sizes, -shifts[:, None].astype(np.int32))
    if ((sizes > 0) & ((values < np.finfo(np.float64).tiny) | np.isinf(values))).any():
        raise LimitError(
            "a weighted sum lies outside what a float holds, about 1e-308 to 1e308; multiply all "
            "weights by one number that brings them nearer to 1, or use --weighted intensity"
        )
    return np.where(negative, -values, values)
