"""Derive the numbering of those census columns for which the field has no standard.

Patterns go by vertex count, then edge count, then canonical form. The canonical form is the
lexicographically least sorted edge list among the numberings that put the roots first. Directed
patterns follow the same rule with their arcs.

`python tools/numbering.py` writes the catalogue's derived files again.
"""

from functools import cache
from itertools import combinations, compress, permutations, product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rootcount.patterns import catalogue

Edges = tuple[tuple[int, int], ...]

#: For each file and prefix, the first column's number and the orders.
FILES = {
    "derived.txt": {"o": (73, [6]), "e": (68, [6]), "a": (0, [3, 4, 5, 6]), "g": (30, [6])},
    "seven.txt": {"o": (480, [7]), "g": (142, [7])},
    "directed.txt": {"do": (0, [2, 3, 4]), "dg": (0, [2, 3, 4])},
}


class _Codes:
    """Encodes edge lists as integers, such that lexicographically lesser lists are greater."""

    def __init__(self, order: int, directed: bool) -> None:
        self.pairs = list((permutations if directed else combinations)(range(order), 2))
        self.bits = [1 << place for place in reversed(range(len(self.pairs)))]
        #: Each row gives the new number of each vertex.
        self.renamings = np.array(list(permutations(range(order))))
        bit = np.zeros((order, order), dtype=np.int64)
        bit[tuple(np.transpose(self.pairs))] = self.bits
        bit = bit if directed else bit + bit.T
        self._renamed = {
            (u, v): bit[self.renamings[:, u], self.renamings[:, v]] for u, v in self.pairs
        }

    def under_every_renaming(self, edges: Edges) -> NDArray[np.int64]:
        codes: NDArray[np.int64] = np.sum([self._renamed[edge] for edge in edges], axis=0)
        return codes

    def in_order(self, codes: set[int]) -> list[Edges]:
        ordered = sorted(codes, key=lambda code: (code.bit_count(), -code))
        return [tuple(compress(self.pairs, (code & bit for bit in self.bits))) for code in ordered]


@cache
def _connected(order: int, directed: bool) -> list[Edges]:
    """All connected graphs of this order, up to isomorphism, grown by one vertex at a time."""
    if order == 1:
        return [()]
    codes, new = _Codes(order, directed), order - 1
    links = [pair for pair in codes.pairs if new in pair]
    choices = [tuple(compress(links, taken)) for taken in product((0, 1), repeat=len(links))][1:]
    grown = (smaller + choice for smaller in _connected(new, directed) for choice in choices)
    return codes.in_order({int(codes.under_every_renaming(edges).max()) for edges in grown})


def canonical_patterns(order: int, prefix: str) -> list[Edges]:
    """The connected patterns of exactly `order` vertices, in the order of the rule."""
    directed, roots = prefix[0] == "d", len(catalogue.ROOTS[prefix])
    codes = _Codes(order, directed)
    places = (combinations if prefix == "e" else permutations)(range(order), roots)
    # For each choice of roots, the renamings that put them first.
    first = {}
    for place in places:
        numbers = codes.renamings[:, list(place)]
        first[place] = ((np.sort(numbers) if prefix == "e" else numbers) == range(roots)).all(
            axis=1
        )
    found = set()
    for edges in _connected(order, directed):
        renamed = codes.under_every_renaming(edges)
        for place, allowed in first.items():
            if roots < 2 or tuple(sorted(place)) in edges:
                found.add(int(renamed[allowed].max()))
    return codes.in_order(found)


def derived_text(file: str) -> str:
    lines = ["# Written by `python tools/numbering.py`."]
    for prefix, (first, orders) in FILES[file].items():
        patterns = (edges for order in orders for edges in canonical_patterns(order, prefix))
        for number, edges in enumerate(patterns, first):
            lines.append(f"{prefix}{number} " + " ".join(f"{u}{v}" for u, v in edges))
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for name in FILES:
        path = Path(catalogue.__file__).with_name(name)
        path.write_text(derived_text(name), "utf-8", newline="\n")
