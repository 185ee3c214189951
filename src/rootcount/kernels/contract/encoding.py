"""Encode a recipe as arrays of numbers, which the one compiled solve interprets."""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, groupby
from typing import NamedTuple

from rootcount.kernels.contract.frame import Target
from rootcount.plan.recipe import Operand, Recipe
from rootcount.plan.tables import Kind, Table

LINE_BITS = 512
#: A register is five cache lines of rows, so that registers do not share a set of the cache.
_LINES = 5

#: A table to read, and the positions among a row's roots at which it is read.
_Source = tuple[int, tuple[int, ...]]


def block_rows(bits: int) -> int:
    """How many rows the solve computes at once, with integers of this many bits."""
    return _LINES * LINE_BITS // min(bits, 64)


class Encoded(NamedTuple):
    sources: tuple[_Source, ...]
    #: Indices of 32 bits, and constants of the solve's size.
    code: bytes
    numbers: bytes
    registers: int
    columns: int
    #: The columns that gathering needs beyond the result's.
    spare: int


def _pieces(lanes: list[int], pairs: bool) -> Iterator[tuple[int, int]]:
    """Group lanes into single copies of one lane, or two if `pairs`. Yields (first, count)."""
    while lanes:
        count = 2 if pairs and lanes[1:2] == [lanes[0] + 1] else 1
        yield lanes[0], count
        lanes = lanes[count:]


def _encode_operands(
    operands: Sequence[Operand], tables: Sequence[Table], target: Target, bits: int
) -> tuple[list[_Source], list[int], list[int], int]:
    """Encode the reading of operands: (sources, gather code, load code, columns filled)."""
    sources, loads = list[_Source](), list[int]()
    gathers, column = defaultdict[int, list[tuple[int, ...]]](list), 0
    for (number, at), own in groupby(operands, lambda operand: (operand.table, operand.at)):
        kind, lanes, _ = tables[number]
        cell, is_edge = target.bits_of(kind) // 8, kind is Kind.EDGE
        for lane, count in _pieces([o.lane for o in own], pairs=cell == 4 and not is_edge):
            size = min(count * cell, max(bits // 8, 8))
            gathers[number].append((len(sources), lanes * cell, lane * cell, size, column))
            # A table of edges holds twice its counts.
            loads += chain(*((column, 32 * half + is_edge) for half in range(count)))
            column += 1
        sources.append((number, at))
    code = [len(gathers)]
    for pieces in gathers.values():
        code += [len(pieces), *chain(*pieces)]
    return sources, code, [len(operands), *loads], column


def encode(recipe: Recipe, tables: Sequence[Table], target: Target, bits: int) -> Encoded:
    """Encode a recipe for a solve in `bits` bits, which may be fewer than the tables have."""
    sources, gathers, loads, filled = _encode_operands(recipe.operands, tables, target, bits)
    code = [len(recipe.columns), *gathers, *loads, len(recipe.products), *chain(*recipe.products)]
    modulus, numbers = 1 << bits, []
    done, base = 0, 1 + len(recipe.operands) + len(recipe.products)
    # A column is written as soon as it is known, so that memory is busy during the arithmetic.
    for column in recipe.columns:
        totals = recipe.totals[done : column - base + 1]
        done += len(totals)
        code.append(len(totals))
        for addends, divisor in totals:
            scaled = [(register, times) for register, times in addends if abs(times) != 1]
            for own in *([a for a in addends if a[1] == sign] for sign in (1, -1)), scaled:
                code += [len(own), *(register for register, _ in own)]
            numbers += [times % modulus for _, times in scaled]
            code.append(divisor > 1)
            if divisor > 1:
                shift = (divisor & -divisor).bit_length() - 1
                numbers += [shift, pow(divisor >> shift, -1, modulus)]
        code.append(column)
    return Encoded(
        tuple(sources),
        array("i", code).tobytes(),
        b"".join(number.to_bytes(bits // 8, "little") for number in numbers),
        registers=1 + len(recipe.operands) + len(recipe.products) + len(recipe.totals),
        columns=len(recipe.columns),
        spare=max(filled - len(recipe.columns), 0),
    )
