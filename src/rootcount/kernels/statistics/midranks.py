"""A compiled routine that ranks the counts within short rows, with ties averaged.

NumPy takes longer to sort the rows of a small graph than the engine takes to count them.
"""

from functools import cache

from rootcount.kernels.llvm import jit
from rootcount.kernels.llvm.writer import Array, Function, Value

LANES = 16
_INTS, _FLOATS, _BITS = (f"<{LANES} x {type_}>" for type_ in ("i32", "float", "i1"))


def _signs(values: Value, other: Value) -> Value:
    """Compare a vector with one number: 1 where `values` is greater, -1 where it is less."""
    let, other = values.function.let, values.function.splat(other.to("i32"), LANES)
    below, above = (
        let(_INTS, f"sext {let(_BITS, f'icmp {test} {values}, {other.name}')} to {_INTS}")
        for test in ("slt", "sgt")
    )
    return below - above


@cache
def ranker() -> str:
    """Compile `rank(counts, scratch, ranks, rows, length, width)`, and return its cache key.

    Each int32 gets, as a float, the number of smaller ones in its row less that of larger ones.
    The rows of `counts` and `ranks`, and `scratch`, have `width` elements: a multiple of `LANES`.
    """
    function = Function("ptr", "ptr", "ptr", "i64", "i64", "i64")
    counts, scratch, ranks = (Array(pointer, "i32") for pointer in function.arguments[:3])
    rows, length, width = function.arguments[3:]
    with function.range(0, rows) as row:
        start, zero = row * width, function.constant(0)
        # Most counts of a sparse graph are 0, and those are compared all at once.
        others = function.variable(zero)
        with function.range(start, start + length) as place:
            scratch[others.get()] = count = counts[place]
            others.add(count.differs(0).to("i64"))
        with function.range(start, start + length, LANES) as place:
            own = function.let(_INTS, f"load {_INTS}, {counts.address(place)}, align 4")
            zeros = function.splat((length - others.get()).to("i32"), LANES)
            total = function.variable(_signs(own, zero) * zeros)
            with function.range(0, others.get()) as index:
                total.add(_signs(own, scratch[index]))
            floats = function.let(_FLOATS, f"sitofp {total.get()} to {_FLOATS}")
            function.do(f"store {floats}, {ranks.address(place)}, align 4")
    return jit.compile_function(str(function))
