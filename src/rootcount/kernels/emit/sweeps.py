"""Rule *sweep*: run an innermost loop over the anchor's neighbours a strip at a time.

One turn takes a byte of the loop's set, and works on its eight vertices in vectors.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache

from rootcount.kernels.access.keyed import DenseRows
from rootcount.kernels.access.mirrors import Mirror, Mirrors, mirror_of
from rootcount.kernels.access.sets import BitSets
from rootcount.kernels.contract.frame import STRIP
from rootcount.kernels.emit.values import Values, arithmetic
from rootcount.kernels.llvm.writer import Array, Value
from rootcount.kernels.loops import ir
from rootcount.kernels.loops.schedule import Pass
from rootcount.plan.nests.nest import Space

#: A turn with no more sums than this is cheap, unless it counts.
_FEW = 4


def _inside(loop: ir.Loop, nodes: Sequence[ir.Node]) -> Iterator[ir.Node]:
    """The given nodes, and all the nodes of the loop's own body that they are computed from."""
    seen, queue = set[ir.Node](nodes), list(nodes)
    for node in queue:
        yield node
        queue += [n for n in dict.fromkeys(node.inputs) if n.home is loop and n not in seen]
        seen.update(node.inputs)


def mirrors_of(swept: Pass) -> Iterator[Mirror]:
    nodes = (n for n in _inside(swept.loop, swept.work) if isinstance(n, ir.Load | ir.Output))
    return filter(None, map(mirror_of, nodes))


class Sweeps:
    def __init__(self, outside: Values, sets: BitSets, mirrors: Mirrors, matrices: bool) -> None:
        """Set up sweeping. Only with `matrices` may arcs between neighbours be mirrored."""
        self.outside, self.sets, self.mirrors, self.matrices = outside, sets, mirrors, matrices
        self.function = sets.function

    def applies(self, each: Pass) -> bool:
        loop = each.loop
        if loop.far or loop.checks or loop.depth < 2:
            return False
        # A list of owners only spares vertices that add nothing, and strips that can be counted
        # do without it.
        if loop.support and (not self.sets.counts_strips or isinstance(loop.support, ir.Keyed)):
            return False
        # A row that is also a list is as soon walked.
        if len(loop.domain.rows) == 1 and self.sets.lists_rows:
            return False
        return (
            (bool(loop.domain.rows) or loop.domain.bound is not None)
            and all(reduction.site is loop for reduction in each.work)
            and all(self._has_vectors(loop, node) for node in _inside(loop, each.work))
        )

    def _has_vectors(self, loop: ir.Loop, node: ir.Node) -> bool:
        match node:
            case ir.Product() | ir.Combination() | ir.Address():
                return True
            case ir.Sum():
                return node.site is loop
            case ir.Keyed():
                return node.site is loop and not loop.is_listed
            case ir.Lookup(inputs=(ir.Keyed() as table,)):
                return not table.site.is_listed
            case ir.Count(domain=domain):
                is_own_row = domain.rows[-1:] == (loop.depth,) and domain.space is not Space.ALL
                return is_own_row and self.sets.counts_strips
            case ir.Load() | ir.Output(inputs=(_, _)) if node.inputs[-1].home is loop:
                mirror = mirror_of(node)
                return mirror is not None and (self.matrices or not mirror.owners)
        return False

    def emit(self, each: Pass) -> dict[ir.Node, Value]:
        """Emit a pass as a vectorised loop over strips. Returns the value of each of its sums."""
        function, loop = self.function, each.loop
        zero = function.splat(function.constant(0), STRIP)
        sums = {r: function.variable(zero) for r in each.work if isinstance(r, ir.Sum)}
        inside = list(_inside(loop, each.work))
        cheap = len(each.work) <= _FEW and not any(isinstance(n, ir.Count) for n in inside)
        with self.sets.strips(loop, self.outside.mask(loop), cheap) as strips:
            for start, flags in strips:
                vector = self._vectors(loop, start)
                for reduction in each.work:
                    addend = flags.choose(vector(reduction.inputs[0]), zero)
                    if isinstance(reduction, ir.Sum):
                        sums[reduction].add(addend)
                    else:
                        self._cells(reduction, start).add(0, addend)
        return {r: total.get().total() for r, total in sums.items()}

    def _vectors(self, loop: ir.Loop, start: Value) -> Callable[[ir.Node], Value]:
        """The function that emits a node's values for the strip that begins at `start`."""

        @cache
        def vector(node: ir.Node) -> Value:
            if node.home is not loop:
                return self.function.splat(self.outside.value(node), STRIP)
            match node:
                case ir.Product() | ir.Combination():
                    return arithmetic(node, vector)
                case ir.Count():
                    return self.sets.strip_counts(loop, node.domain, self.outside.mask(node), start)
            return self._cells(node, start)[0].to(f"<{STRIP} x i64>")

        return vector

    def _cells(self, node: ir.Node, start: Value) -> Array:
        if isinstance(node, ir.Load | ir.Output):
            return self.mirrors.vector(node, start)
        table = node.inputs[0] if isinstance(node, ir.Lookup) else node
        assert isinstance(table, ir.Keyed)
        rows = self.outside.keyed(table)
        assert isinstance(rows, DenseRows)
        return rows.vector(table, start)
