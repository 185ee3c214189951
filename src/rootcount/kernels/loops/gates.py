"""Rule *gate*: test a weight once for all the sums that it multiplies.

Most counts along an edge have its triangles as a factor, and a sparse graph has few of those.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from rootcount.kernels.loops import ir

# With fewer sums than this, adding them is quicker than testing whether to skip them.
_FEWEST = 4


def _arc_weights(node: ir.Node) -> list[ir.Node]:
    match node:
        case ir.Product(inputs=(left, right)):
            return list(dict.fromkeys(_arc_weights(left) + _arc_weights(right)))
        case ir.Load(inputs=(ir.Address(at=(_, _)),)):
            return [node]
    return []


def gated(
    reductions: Sequence[ir.Reduction],
) -> Iterator[tuple[ir.Node | None, Sequence[ir.Reduction]]]:
    """Group sums by an arc weight that they share as a factor, so that one zero test skips all.

    The last group has the rest, with None as its weight.
    """
    # A table must be visited whatever is added to it.
    weights = {r: [] if isinstance(r, ir.Keyed) else _arc_weights(r.inputs[0]) for r in reductions}
    while True:
        uses = Counter(weight for own in weights.values() for weight in own)
        if max(uses.values(), default=0) < _FEWEST:
            break
        ((weight, _),) = uses.most_common(1)
        yield weight, [r for r, own in weights.items() if weight in own]
        weights = {r: own for r, own in weights.items() if weight not in own}
    yield None, list(weights)
