"""Express the injective maps of a pattern by homomorphism counts, which are easier to compute.

This is Möbius inversion over the quotients: the graphs that result from merging vertices.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import lru_cache

from rootcount.patterns.marks import possible
from rootcount.patterns.small import Small, mask_of
from rootcount.patterns.symmetry import canonical

Combination = Mapping[Small, int]


def partitions(graph: Small, among: int | None = None) -> Iterator[tuple[tuple[int, ...], int]]:
    """Yield each partition of the vertices into independent sets, with its Möbius coefficient.

    A partition is given as the block number of each vertex. No two roots share a block, and only
    the vertices in the bit mask `among` are merged.

    >>> list(partitions(Small.of(3, [(0, 1), (1, 2)])))
    [((0, 1, 0), -1), ((0, 1, 2), 1)]
    """
    roots = mask_of(graph.roots)
    fixed = 0 if among is None else graph.everything & ~among

    def extend(
        image: tuple[int, ...], blocks: list[int], value: int
    ) -> Iterator[tuple[tuple[int, ...], int]]:
        v = len(image)
        if v == graph.order:
            yield image, value
            return
        if not fixed >> v & 1:
            barred = graph.adjacency[v] | fixed | (roots if roots >> v & 1 else 0)
            for i, block in enumerate(blocks):
                if not block & barred:
                    joined = [*blocks[:i], block | 1 << v, *blocks[i + 1 :]]
                    yield from extend((*image, i), joined, -value * block.bit_count())
        yield from extend((*image, len(blocks)), [*blocks, 1 << v], value)

    return extend((), [], 1)


@lru_cache(maxsize=1 << 14)
def homomorphism_terms(graph: Small) -> Combination:
    """Injective maps of `graph`, as a combination of homomorphism counts of its quotients."""
    labelled: Counter[Small] = Counter()
    for image, value in partitions(graph):
        labelled[graph.mapped(image)] += value
    terms: Counter[Small] = Counter()
    for quotient, value in labelled.items():
        if possible(quotient.marks):
            terms[canonical(quotient)] += value
    return terms
