"""Work out how many rows a thread solves at once, and the memory that this takes."""

from rootcount.kernels.contract.encoding import Encoded, block_rows
from rootcount.kernels.contract.program import Program

#: The most cells that a thread solves at once: few enough that Ctrl-C is soon handled.
_SHARE_CELLS = 1 << 25
#: The most cells that it holds outside the result, and the fewest that are worth a thread.
OWN_CELLS = 1 << 16


def most_rows(recipe: Encoded, bits: int) -> int:
    """The most rows that a thread solves at once, within the limits on cells."""
    own = recipe.spare + recipe.columns * (bits > 64)
    rows = min(_SHARE_CELLS // recipe.columns, OWN_CELLS // own if own else _SHARE_CELLS)
    return max(rows // block_rows(bits), 1) * block_rows(bits)


def scratch_bytes(recipe: Encoded, bits: int, rows: int) -> list[int]:
    """The bytes of the solve's scratch for `rows` rows: its registers, and its spare columns."""
    return [
        recipe.registers * block_rows(bits) * bits // 8,
        recipe.spare * rows * max(bits // 8, 8),
    ]


def solving_bytes(program: Program, rows: int, threads: int, parked: bool) -> int:
    """The bytes needed to solve `rows` rows, beyond the tables and the result."""
    recipe, bits = program.recipe, program.target.bits
    share, cells = min(rows, most_rows(recipe, bits)), 0
    if bits > 64:
        cells += min(rows, share * threads) * program.columns
    if parked:
        cells += rows * sum(program.tables[table].lanes for table, _ in recipe.sources)
    return sum(scratch_bytes(recipe, bits, share)) * threads + program.cell * cells + 32 * rows
