"""The rule that numbers census columns where no standard does.

Patterns go by vertex count, then edge count, then canonical form. The canonical form is the
lexicographically least sorted edge list among the numberings that put the roots first.

`python -m rootcount.patterns.numbering` writes `derived.txt` again.
"""

from collections.abc import Iterator
from itertools import combinations, permutations
from pathlib import Path

from rootcount.patterns.catalogue import ORDERS, ROOTS
from rootcount.patterns.small import Small, components

Edges = tuple[tuple[int, int], ...]

#: For each prefix, the first column number and the first order that the standard leaves open.
_STARTS = {"o": (73, 6), "e": (68, 6), "a": (0, 3), "g": (30, 6)}


def canonical_patterns(order: int, prefix: str) -> Iterator[Edges]:
    """The connected patterns of exactly `order` vertices, in the order of the rule."""
    roots = ROOTS[prefix]
    placements = [roots, roots[::-1]] if prefix == "e" else [roots]
    renamings = [p for p in permutations(range(order)) if p[: len(roots)] in placements]
    pairs = list(combinations(range(order), 2))
    seen: set[Edges] = set()
    for size in range(order - 1, len(pairs) + 1):
        # Edge lists come in lexicographic order, so the first of each class is the canonical one.
        for edges in combinations(pairs, size):
            if edges in seen or (len(roots) == 2 and roots not in edges):
                continue
            graph = Small.of(order, edges)
            seen.update(graph.mapped(p).edges for p in renamings)
            if len(list(components(graph.adjacency, graph.everything))) == 1:
                yield edges


def derived_text() -> str:
    lines = ["# Written by `python -m rootcount.patterns.numbering`."]
    for prefix, (first, lowest) in _STARTS.items():
        orders = range(lowest, ORDERS.stop)
        patterns = (edges for order in orders for edges in canonical_patterns(order, prefix))
        for number, edges in enumerate(patterns, first):
            lines.append(f"{prefix}{number} " + " ".join(f"{u}{v}" for u, v in edges))
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("derived.txt").write_text(derived_text(), "utf-8", newline="\n")
