"""Emit a breadth-first search from the anchor, by which direct nests skip distant vertices."""

from rootcount.kernels.access.memory import Memory
from rootcount.kernels.contract.frame import GRAPH
from rootcount.kernels.llvm.writer import Value


class BallSearch:
    """Emits a search that sets `depths` to `radius + 1` less the distance, or to 0 beyond it."""

    def __init__(self, memory: Memory, anchor: Value, radius: int, low: bool) -> None:
        function, graph = memory.function, memory.rows(GRAPH)
        self.function = function
        self.depths = depths = memory.allocate("zeros", "i8", 8, far=True)
        self._queue = queue = memory.allocate("scratch", "i32", 32, far=True)
        self._size, head = (function.variable(function.constant(n)) for n in (1, 0))
        queue[0], depths[anchor] = anchor, radius + 1
        with function.forever():
            function.break_unless(head.get() < self._size.get())
            vertex = queue[head.get()]
            head.add(1)
            depth = depths[vertex] - 1
            function.break_unless(depth.differs(0))
            with graph.entries(vertex) as position:
                other = graph["items"][position]
                if low:
                    function.break_unless(other < anchor)
                known = depths[other]
                queue[self._size.get()], depths[other] = other, known.equals(0).choose(depth, known)
                self._size.add(known.equals(0).to("i64"))

    def release(self) -> None:
        with self.function.range(0, self._size.get()) as index:
            self.depths[self._queue[index]] = 0
