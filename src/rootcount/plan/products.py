"""Plan a query as products of matrices, which suit a dense host. This is the paper's own method.

Each column is a combination of counts of homomorphisms. Such a count is a *tensor*, with an index
for each root. Removing the roots cuts its graph into *parts*, whose tensors multiply entrywise.
A part is counted by making one more vertex a root, and summing over that:

- If no smaller part then joins the last two roots, the sum is a product of two matrices.
- Otherwise it is *sliced*: the last root but one is fixed to each vertex of the host in turn.

So only matrices are ever held: a tensor with more roots is evaluated with all but its last two
fixed. Tensors are named by canonical graphs, so equal ones are evaluated once.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from enum import Enum, auto
from math import inf, lcm
from typing import NamedTuple

from rootcount.patterns.quotients import homomorphism_terms
from rootcount.patterns.small import Small, components, mask_of, members
from rootcount.patterns.symmetry import canonical, vertex_orbits
from rootcount.plan.atoms.cutting import PlacedFactor, given_weights
from rootcount.plan.terms.expansion import Expansion

#: The host's adjacency matrix. Its other matrices and vectors are an edge or a vertex with marks.
ADJACENCY = Small.of(2, [(0, 1)], (0, 1))
#: The vector of ones, which a vertex with no edge and no mark sums.
_ONES = Small((0,), (0,))
#: Tensors that multiply entry by entry. `at` gives the indices of each.
Parts = tuple[PlacedFactor, ...]

#: Ways to evaluate a tensor are compared on a host with this many vertices.
_MODEL_ORDER = 300
#: The cost, in multiplications within a matrix product, of an entrywise one and of a NumPy call.
_ENTRY, _CALL = 15, 100_000
#: A query with more terms would take longer to plan than products are likely to save.
_MOST_TERMS = 1500


class Method(Enum):
    #: A vector or a number: the sums of the rows of a matrix, or the sum of a vector.
    SUM = auto()
    PRODUCT = auto()
    SLICES = auto()
    #: Rule *orient a clique*: row s holds the cliques in which s has the highest number. Its
    #: columns add up to the homomorphisms at each vertex. Its parts are those of any one edge.
    CLIQUES = auto()


class Contraction(NamedTuple):
    """How one tensor is computed: a method, and parts indexed by its roots and a summed vertex."""

    method: Method
    parts: Parts


class Column(NamedTuple):
    #: Products of tensors whose indices are the roots, with their coefficients.
    terms: Mapping[Parts, int]
    divisor: int


class ProductPlan(NamedTuple):
    #: Every tensor that is not read from the host, each after its own parts.
    contractions: Mapping[Small, Contraction]
    columns: tuple[Column, ...]

    def __str__(self) -> str:
        return "\n".join(
            f"[{tensor}] by {method.name.lower()} of "
            + " ".join(f"[{part}]{list(at)}" for at, part in parts)
            for tensor, (method, parts) in self.contractions.items()
        )


def is_read(tensor: Small) -> bool:
    """Whether a tensor is read from the host (adjacency, types or weights), not computed."""
    return tensor.order == len(tensor.roots)


def cost(tensor: Small, contraction: Contraction, n: int) -> float:
    """The cost of one contraction on `n` vertices, in multiplications, excluding its parts."""
    roots, count = len(tensor.roots), len(contraction.parts)
    fixed: int = n ** max(roots - 2, 0)
    match contraction.method:
        case Method.PRODUCT:
            return fixed * (n**3 + (count - 1) * n**2 * _ENTRY + (count + 2) * _CALL)
        case Method.SLICES:
            return fixed * n * (max(count - 2, 1) * n**2 * _ENTRY + (count + 2) * _CALL)
        case Method.CLIQUES:
            # Each descending choice of all but three vertices, and the triangles below the last.
            choices = [1.0]
            for chosen in range(1, tensor.order + 1):
                choices.append(choices[-1] * n / chosen)
            return 6 * choices[-1] + 4 * choices[-2] * _ENTRY + 8 * choices[-4] * _CALL
    return float(max(count - 1, 1) * n ** (roots + 1) * _ENTRY + (count + 4) * _CALL)


def _pieces(graph: Small) -> Iterator[tuple[tuple[int, ...], Small]]:
    """The components of a graph less its roots, each with the roots that it is adjacent to."""
    roots = mask_of(graph.roots)
    rows = [row & ~roots if roots >> v & 1 else row for v, row in enumerate(graph.adjacency)]
    cut = Small(tuple(rows), (), tuple(m for m in graph.marks if mask_of(m.at) & ~roots))
    for part in components(rows, graph.everything & ~roots):
        at = tuple(i for i, root in enumerate(graph.roots) if rows[root] & part)
        own = [graph.roots[i] for i in at]
        yield at, cut.induced(part | mask_of(own), own)


def _read_parts(graph: Small) -> list[PlacedFactor]:
    """The tensors read from the host that lie on a graph's roots: their edges and marks."""
    roots = mask_of(graph.roots)
    found = given_weights(graph, roots)
    marked = {mask_of(at) for at, _ in found}
    among = (edge for edge in graph.edges if not mask_of(edge) & ~roots)
    found += [PlacedFactor(edge, ADJACENCY) for edge in among if mask_of(edge) not in marked]
    position = [graph.roots.index(v) if v in graph.roots else -1 for v in range(graph.order)]
    return [part.moved(position) for part in found]


def _clique_edge(tensor: Small) -> Parts:
    """The parts on each edge, if the tensor is a clique at a vertex with all edges alike."""
    if len(tensor.roots) != 1 or tensor.order < 4 or not tensor.is_clique:
        return ()
    turns = [edge[::way] for edge in tensor.edges for way in (1, -1)]
    first, *others = {tuple(sorted(_read_parts(tensor.rooted(*edge)))) for edge in turns}
    return () if others or any(len(at) == 1 for at, _ in first) else first


class _Search:
    """A greedy search that chooses, term by term, the contractions that add the least work."""

    def __init__(self) -> None:
        self.chosen: dict[Small, Contraction] = {}
        self._best: dict[Small, tuple[float, Contraction]] = {}

    def parts(self, graph: Small) -> Parts:
        found = _read_parts(graph)
        for at, piece in _pieces(graph):
            options = [PlacedFactor(at, canonical(piece))]
            if len(at) > 1:  # a matrix serves as its transpose too
                *fixed, row, column = piece.roots
                turned = canonical(piece.rooted(*fixed, column, row))
                options.append(PlacedFactor((*at[:-2], at[-1], at[-2]), turned))
            found.append(
                min(options, key=lambda part: (self._cost(part.factor), part.factor, part))
            )
        return tuple(sorted(found))

    def _cost(self, tensor: Small) -> float:
        if is_read(tensor) or tensor in self.chosen:
            return 0.0
        if tensor not in self._best:
            best = inf, Contraction(Method.SUM, ())
            for contraction in self._contractions(tensor):
                inner = sum(map(self._cost, {part for _, part in contraction.parts}))
                if (total := inner + cost(tensor, contraction, _MODEL_ORDER)) < best[0]:
                    best = total, contraction
            self._best[tensor] = best
        return self._best[tensor][0]

    def _contractions(self, tensor: Small) -> Iterator[Contraction]:
        roots = len(tensor.roots)
        if edge := _clique_edge(tensor):
            rows = tensor.rooted(0, 1)  # no part has an edge between its roots, so the name is free
            self._best[rows] = 0.0, Contraction(Method.CLIQUES, edge)
            yield Contraction(Method.SUM, (PlacedFactor((1, 0), rows),))
            return
        for orbit in (orbit for orbit in vertex_orbits(tensor) if orbit >> roots):
            parts = self.parts(tensor.rooted(*tensor.roots, members(orbit)[0]))
            parts = parts or (PlacedFactor((0,), _ONES),)
            is_joined = any({roots - 2, roots - 1} <= set(at) for at, _ in parts)
            method = Method.SUM if roots < 2 else Method.SLICES if is_joined else Method.PRODUCT
            yield Contraction(method, parts)

    def take(self, term: Small) -> Parts:
        def keep(parts: Parts) -> None:
            for _, tensor in parts:
                if not is_read(tensor) and tensor not in self.chosen:
                    keep(self._best[tensor][1].parts)
                    self.chosen[tensor] = self._best[tensor][1]

        keep(parts := self.parts(term))
        self._best.clear()  # what is chosen costs nothing from now on
        return parts


def product_plan(expansion: Expansion) -> ProductPlan | None:
    """Plan a query as matrix products. Returns None if it has too many terms."""
    query, columns, terms = expansion.query, [], set[Small]()
    for pattern in expansion.patterns:
        copies, column = expansion.copies(pattern), Counter[Small]()
        divisor = lcm(*map(query.divisor, copies))
        for copy, times in copies.items():
            maps = {copy: 1} if query.counting.homomorphisms else homomorphism_terms(copy)
            times *= divisor // query.divisor(copy)
            column.update({term: times * value for term, value in maps.items()})
            terms.update(maps)
            if len(terms) > _MOST_TERMS:
                return None
        columns.append(({term: times for term, times in column.items() if times}, divisor))
    search, used = _Search(), {term for column, _ in columns for term in column}
    parts = {term: search.take(term) for term in sorted(used, key=lambda t: (t.order, t.size, t))}
    return ProductPlan(
        search.chosen,
        tuple(Column({parts[t]: c for t, c in own.items()}, divisor) for own, divisor in columns),
    )
