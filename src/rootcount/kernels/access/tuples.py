"""Emit additions to the sparse table of counts at tuples of roots, or to a list of copies.

The table is a hash table with open addressing. Once it is half full, the kernel returns, and the
runner repeats the range of anchors with a larger one.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations

from rootcount.kernels.access.memory import Memory
from rootcount.kernels.contract.frame import State
from rootcount.kernels.llvm.writer import Value
from rootcount.plan.tables import Kind, Table

_MULTIPLIER = 0x61C8864680B583EB  # 2**64 over the square of the golden ratio


def key_length(tables: Sequence[Table]) -> int:
    return 1 + max((table.roots for table in tables if table.kind is Kind.TUPLE), default=0)


def add_to_tuple(
    memory: Memory, table: int, roots: Sequence[Value], value: Value, length: int, cell: str
) -> None:
    function, state = memory.function, memory.array("state")
    keys, sums = memory.array("tuples"), memory.array("sums", cell)
    key = [function.constant(table + 1), *roots]
    distinct = [u.differs(v) for u, v in combinations(roots, 2)]
    with function.when(reduce(Value.__and__, distinct, value.differs(0))):
        limit = state[State.TUPLE_LIMIT]
        code = reduce(lambda code, part: (code ^ code >> 32 ^ part) * _MULTIPLIER, key)
        probe = function.variable(code >> 24)
        with function.forever():
            place = probe.get() & (limit * 2 - 1)
            stored = keys.after(place * length)
            with function.when(stored[0].equals(0)):
                held = state[State.TUPLES] + 1
                state[State.TUPLES] = held
                function.return_unless(limit >= held)
                for i, part in enumerate(key):
                    stored[i] = part
            differences = (stored[i] ^ part for i, part in enumerate(key))
            function.break_unless(reduce(Value.__or__, differences).differs(0))
            probe.set(place + 1)
        sums[place] = sums[place] + value


def add_to_list(memory: Memory, vertices: Sequence[Value], value: Value) -> None:
    """Emit code that lists a copy if `value` is not zero, and calls back when the list is full."""
    function, state = memory.function, memory.array("state")
    with function.when(value.differs(0)):
        held = state[State.LISTED]
        row = memory.array("tuples").after(held * len(vertices))
        for i, vertex in enumerate(vertices):
            row[i] = vertex
        function.do("fence release")  # another thread reads the rows that the count announces
        state[State.LISTED] = held + 1
        with function.when(held + 1 >= state[State.LIST_LIMIT]):
            function.call(memory.array("state", "ptr")[State.CALLBACK], [])
            memory.return_if_stopped()
