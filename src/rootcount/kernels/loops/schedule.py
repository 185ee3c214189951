"""Order the work of one loop's body into passes over its inner loops.

A sum must be complete before another loop can use it. Apart from that, all the work that runs
over the same inner loop shares one pass.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from rootcount.kernels.loops.ir import Loop, Node, Reduction


class Pass(NamedTuple):
    loop: Loop
    #: The reductions that it adds to.
    work: tuple[Reduction, ...]
    #: The body's own nodes that it reads.
    reads: list[Node]


def _in_order(nodes: Iterable[Node]) -> list[Node]:
    return sorted(nodes, key=lambda node: node.number)


class Scheduler:
    def __init__(self) -> None:
        self._reads = cache(self._find_reads)
        self.passes = cache(self._passes)

    @staticmethod
    def _inputs(node: Node, depth: int) -> Iterator[Node]:
        yield from node.inputs
        if isinstance(node, Reduction):
            for loop in node.site.chain[max(depth, node.home.depth) + 1 :]:
                yield from loop.inputs
                yield from (check for check, _ in loop.checks)

    def _find_reads(self, node: Node, depth: int) -> frozenset[Node]:
        """The nodes of the loop body at `depth` that `node` uses, directly or via deeper ones."""
        found: set[Node] = set()
        for used in self._inputs(node, depth):
            if used.home.depth == depth:
                found.add(used)
            elif used.home.depth > depth:
                found |= self._reads(used, depth)
        return frozenset(found)

    def reads_of(self, loop: Loop) -> list[Node]:
        """The nodes of the outer body that a loop's domain and its tests use."""
        depth, used = loop.depth - 1, (*loop.inputs, *(check for check, _ in loop.checks))
        found = {node for node in used if node.home.depth == depth}
        return _in_order(found.union(*(self._reads(n, depth) for n in used if n.home is loop)))

    def _passes(self, body: Loop, work: tuple[Reduction, ...]) -> list[Pass]:
        """Group the sums of a loop's body into passes over its inner loops, in dependency order."""
        depth = body.depth
        ready: dict[Node, int] = {}

        def start(node: Node) -> int:
            """The number of passes that must finish, one after another, before `node` starts."""
            if node not in ready:
                reads = _in_order(self._reads(node, depth))
                ready[node] = max((start(r) + isinstance(r, Reduction) for r in reads), default=0)
            return ready[node]

        for reduction in work:
            start(reduction)
        inner = [n for n in _in_order(ready) if isinstance(n, Reduction) and n.site is not body]
        awaited: set[Node] = set()
        fresh = {read for reduction in inner for read in self._reads(reduction, depth)}
        while fresh:
            awaited |= fresh
            fresh = {read for node in fresh for read in self._reads(node, depth)} - awaited
        last: dict[Loop, int] = defaultdict(int)
        for reduction in inner:
            loop = reduction.site.chain[depth + 1]
            last[loop] = max(last[loop], ready[reduction])
        # What no other pass waits for joins the last pass over its loop.
        groups: dict[tuple[int, Loop], list[Reduction]] = defaultdict(list)
        for reduction in inner:
            loop = reduction.site.chain[depth + 1]
            groups[ready[reduction] if reduction in awaited else last[loop], loop].append(reduction)
        passes = []
        for (_, loop), group in sorted(groups.items(), key=lambda item: item[0][0]):
            reads = {read for node in group for read in self._reads(node, depth)}
            passes.append(Pass(loop, tuple(group), _in_order(reads)))
        return passes
