"""Emit small routines around the kernels: the loop over anchors, and the adding of tables."""

from rootcount.kernels.access.memory import Memory
from rootcount.kernels.contract.frame import LOCAL_VIEWS, POSITIONS, State
from rootcount.kernels.llvm.writer import Array, Function


def driver() -> Function:
    """Build `run(frame, tables, calls, builders, count, start, stop)`, the loop over anchors.

    `calls` pairs each kernel with the byte of `tables` at which its second frame starts.
    """
    function = Function("ptr", "ptr", "ptr", "ptr", "i64", "i64", "i64")
    frame, tables, calls, builders, count, start, stop = function.arguments
    Array(frame, "ptr")[2 * POSITIONS["builders"]] = builders
    Array(frame, "i64")[2 * POSITIONS["builders"] + 1] = 8 * len(LOCAL_VIEWS)
    memory = Memory(function, frame)
    with function.range(start, stop) as anchor, function.range(0, count) as index:
        memory.return_if_stopped()
        state = memory.array("state")
        function.return_unless(state[State.TUPLE_LIMIT] >= state[State.TUPLES])
        own = Array(tables, "i8").address(Array(calls, "i64")[index * 2 + 1])
        function.call(Array(calls, "ptr")[index * 2], [frame, own, anchor])
    return function


def adder(bits: int) -> Function:
    """Build `add(total, part, count)`, which adds one array of wide integers to another."""
    function = Function("ptr", "ptr", "i64")
    total, part = (Array(pointer, f"i{bits}") for pointer in function.arguments[:2])
    with function.range(0, function.arguments[2]) as index:
        total[index] += part[index]
    return function


def row_adder(bits: int, part_bits: int) -> Function:
    """Build `add(total, rows, lanes, part, stride, count)`: adds part's row i to `rows[i]`."""
    function = Function("ptr", "ptr", "i64", "ptr", "i64", "i64")
    total, rows, lanes, part, stride, count = function.arguments
    with function.range(0, count) as index:
        row = Array(total, f"i{bits}").after(Array(rows, "i32")[index] * lanes)
        addends = Array(part, f"i{part_bits}").after(index * stride)
        with function.range(0, lanes) as lane:
            row[lane] += addends[lane].signed(f"i{max(bits, 64)}")
    return function
