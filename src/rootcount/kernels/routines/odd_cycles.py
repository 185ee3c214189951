"""A compiled test for odd cycles, by union-find, so that bipartite graphs get smaller plans."""

from functools import cache

from rootcount.kernels.llvm import jit
from rootcount.kernels.llvm.writer import Array, Function, Value


@cache
def odd_cycle_finder() -> str:
    """Compile `find(ends, edges, parents, found)`, a test for odd cycles, and return its key.

    `parents` and `found` start as zeros. Each vertex v stands twice, as 2v and 2v + 1, for the two
    sides that it could be on. An edge unites each with the other side of its other end. An odd
    cycle unites a vertex's own two.
    """
    function = Function("ptr", "i64", "ptr", "ptr")
    pointer, edges, forest, found = function.arguments
    ends, parents = Array(pointer, "i64"), Array(forest, "i32")  # a parent plus one, or 0

    def root(item: Value) -> Value:
        at = function.variable(item)
        with function.forever():
            parent = parents[at.get()]
            function.break_unless(parent.differs(0))
            further = parents[parent - 1]
            further = further.equals(0).choose(parent, further)
            parents[at.get()] = further
            at.set(further - 1)
        return at.get()

    with function.range(0, edges) as edge:
        tail, head = ends[edge * 2] * 2, ends[edge * 2 + 1] * 2
        with function.when(root(tail).equals(root(head))):
            Array(found, "i64")[0] = 1
            function.return_unless(function.constant(0, "i1"))
        for side in (0, 1):
            one, other = root(tail + side), root(head + (1 - side))
            with function.when(one.differs(other)):
                parents[one ^ other ^ one.least(other)] = one.least(other) + 1
    return jit.compile_function(str(function))
