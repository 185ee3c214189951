"""Rule *sweep*: run an innermost loop over the anchor's neighbours a strip at a time.

One turn takes a byte of the loop's set, and works on its eight vertices in vectors.
"""

from collections.abc import Iterator, Sequence
from functools import cache

from rootcount.kernels.access.fixed import FixedSets
from rootcount.kernels.access.keyed import DenseRows
from rootcount.kernels.access.mirrors import Mirror, Mirrors, mirror_of
from rootcount.kernels.contract.frame import STRIP
from rootcount.kernels.emit.values import Values, arithmetic
from rootcount.kernels.llvm.writer import Array, Value
from rootcount.kernels.loops import ir
from rootcount.kernels.loops.schedule import Pass
from rootcount.plan.nests.nest import Space


def _inside(loop: ir.Loop, nodes: Sequence[ir.Node]) -> Iterator[ir.Node]:
    """These nodes, and all that they are computed from in the loop's own body."""
    seen, queue = set[ir.Node](nodes), list(nodes)
    for node in queue:
        yield node
        queue += [n for n in dict.fromkeys(node.inputs) if n.home is loop and n not in seen]
        seen.update(node.inputs)


def mirrors_of(swept: Pass) -> Iterator[Mirror]:
    nodes = (n for n in _inside(swept.loop, swept.work) if isinstance(n, ir.Load | ir.Output))
    return filter(None, map(mirror_of, nodes))


class Sweeps:
    def __init__(self, outside: Values, sets: FixedSets, mirrors: Mirrors, matrices: bool) -> None:
        """Without `matrices`, the loops that would need such mirrors are not swept."""
        self.outside, self.sets, self.mirrors, self.matrices = outside, sets, mirrors, matrices
        self.function, self.is_wide = sets.function, sets.words.count > 1

    def applies(self, each: Pass) -> bool:
        loop = each.loop
        if loop.far or loop.checks or loop.depth < 2:
            return False
        # A list of owners only spares vertices that add nothing, and narrow rows do without it.
        if loop.support and (self.is_wide or isinstance(loop.support, ir.Keyed)):
            return False
        # A whole wide row is a list, which is as soon walked.
        if len(loop.domain.rows) == 1 and self.is_wide:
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
                return is_own_row and not self.is_wide
            case ir.Load() | ir.Output(inputs=(_, _)) if node.inputs[-1].home is loop:
                mirror = mirror_of(node)
                return mirror is not None and (self.matrices or not mirror.owners)
        return False

    def emit(self, each: Pass) -> dict[ir.Node, Value]:
        """Returns the pass's sums."""
        function, loop, outside = self.function, each.loop, self.outside
        zero = function.splat(function.constant(0), STRIP)
        sums = {r: function.variable(zero) for r in each.work if isinstance(r, ir.Sum)}
        with self.sets.strips(loop, outside.mask(loop)) as (start, flags):

            @cache
            def vector(node: ir.Node) -> Value:
                if node.home is not loop:
                    return function.splat(outside.value(node), STRIP)
                match node:
                    case ir.Product() | ir.Combination():
                        return arithmetic(node, vector)
                    case ir.Count():
                        return self.sets.strip_counts(loop, node.domain, outside.mask(node), start)
                return self._cells(node, start)[0].to(zero.type)

            for reduction in each.work:
                addend = flags.choose(vector(reduction.inputs[0]), zero)
                if isinstance(reduction, ir.Sum):
                    sums[reduction].add(addend)
                else:
                    self._cells(reduction, start).add(0, addend)
        name = f"vector.reduce.add.v{STRIP}i64"
        return {r: function.intrinsic("i64", name, total.get()) for r, total in sums.items()}

    def _cells(self, node: ir.Node, start: Value) -> Array:
        if isinstance(node, ir.Load | ir.Output):
            return self.mirrors.vector(node, start)
        table = node.inputs[0] if isinstance(node, ir.Lookup) else node
        assert isinstance(table, ir.Keyed)
        rows = self.outside.keyed(table)
        assert isinstance(rows, DenseRows)
        return rows.vector(table, start)
