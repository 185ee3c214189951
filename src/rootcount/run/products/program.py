"""Lay out a plan of products as stages of kernels that fill tables, as compiled programs are.

Each vector and each matrix is a table of floats, and a kernel fills the rows of some anchors. No
two ranges of anchors write the same row. So their tables add up exactly, as integers, in any order.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

from rootcount.kernels.contract.program import BaseProgram, Kernel
from rootcount.kernels.llvm.cache import digest
from rootcount.patterns.small import Small
from rootcount.plan.products import Method, Parts, ProductPlan, cost, is_read
from rootcount.plan.tables import Kind, Table


@dataclass(frozen=True, eq=False)
class ProductKernel(Kernel):
    tensor: Small
    #: The tensors with more than two roots, or with none, that it evaluates on the way.
    inner: frozenset[Small]


@dataclass(frozen=True, eq=False)
class ProductProgram(BaseProgram):
    plan: ProductPlan
    #: The table of each vector and matrix.
    numbers: dict[Small, int]
    #: The tables that the columns read.
    read_last: frozenset[int]

    @property
    def cell(self) -> int:
        return 8

    @property
    def results(self) -> frozenset[int]:
        return self.read_last

    def costs(self, n: int) -> dict[Kernel, float]:
        """Each kernel's cost in multiplications. A tensor shared within a stage counts once."""
        found: dict[Kernel, float] = {}
        for stage in self.stages:
            seen: set[Small] = set()
            for kernel in stage:
                assert isinstance(kernel, ProductKernel)
                own = (kernel.inner | {kernel.tensor}) - seen
                found[kernel] = sum(cost(each, self.plan.contractions[each], n) for each in own)
                seen |= own
        return found


def _is_held(tensor: Small) -> bool:
    return len(tensor.roots) in (1, 2)


def program_of(plan: ProductPlan) -> ProductProgram:
    contractions = plan.contractions

    @cache
    def reached(parts: Parts) -> frozenset[Small]:
        """The tensors of these parts and, recursively, the parts of those that have no table."""
        own = frozenset(tensor for _, tensor in parts)
        return own.union(*(reached(contractions[t].parts) for t in own if not _is_held(t)))

    last = frozenset[Small]().union(*(reached(t) for column in plan.columns for t in column.terms))
    needs, fresh = dict[Small, frozenset[Small]](), last
    while own := [t for t in fresh if _is_held(t) and t not in needs]:
        needs |= {t: frozenset() if is_read(t) else reached(contractions[t].parts) for t in own}
        fresh = frozenset[Small]().union(*(needs[tensor] for tensor in own))
    held = sorted(needs)
    numbers = {tensor: number for number, tensor in enumerate(held)}

    def kernel(tensor: Small) -> ProductKernel:
        tables = sorted(numbers[each] for each in (tensor, *needs[tensor]) if each in numbers)
        name = f"{tensor.marked(())}, by products"
        inner = needs[tensor].difference(numbers)
        return ProductKernel(name, tuple(tables), (numbers[tensor],), tensor, inner)

    stages, waiting = [], [tensor for tensor in held if not is_read(tensor)]
    while waiting:
        ready = [tensor for tensor in waiting if needs[tensor].isdisjoint(waiting)]
        # Sliced matrices wait for each other, so that they share the products in each slice.
        stage = [each for each in ready if contractions[each].method is not Method.SLICES] or ready
        stages.append(tuple(map(kernel, stage)))
        waiting = [tensor for tensor in waiting if tensor not in stage]
    tables = (Table(Kind.MATRIX if t.roots[1:] else Kind.VERTEX, 1, len(t.roots)) for t in held)
    results = frozenset(numbers[tensor] for tensor in last if tensor in numbers)
    return ProductProgram(tuple(stages), tuple(tables), digest(plan), plan, numbers, results)


@lru_cache(maxsize=64)
def restricted(program: ProductProgram, columns: tuple[int, ...]) -> ProductProgram:
    """The program that computes only some of another program's columns."""
    return program_of(
        program.plan._replace(columns=tuple(program.plan.columns[j] for j in columns))
    )
