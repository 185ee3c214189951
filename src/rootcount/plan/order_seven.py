"""`python -m rootcount.plan.order_seven` searches the nests of order 7 in full, and stores them."""

from concurrent.futures import ProcessPoolExecutor
from functools import cache
from math import inf

from rootcount.patterns.catalogue import columns
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import canonical
from rootcount.plan.anchoring import SHARERS, Brief, search
from rootcount.plan.atoms import cut
from rootcount.plan.costs import Burden
from rootcount.plan.designs import SHIPPED, as_line

_ORDER = 7


@cache
def atoms() -> list[Small]:
    graphs = (canonical(Small.of(p.order, p.edges)) for p in columns(_ORDER, "graph"))
    return [graph for graph in graphs if cut(graph)[0].order == _ORDER]


def line(atom: Small) -> str:
    brief = Brief(
        atom,
        frozenset(1 << v for v in range(_ORDER)),
        Burden(1, SHARERS, weighted=False),
        shared_hubs=False,
    )
    return as_line(atom, search(brief, effort=inf))


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        lines = ["# Written by `python -m rootcount.plan.order_seven`.", *pool.map(line, atoms())]
    SHIPPED.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
