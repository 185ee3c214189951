"""Measurements on a full weighted matrix: rootcount, and what one would write in NumPy."""

import numpy as np

import rootcount as rc
from bench.digests import digest
from bench.worker import timed


def _matrix(n, signed=False):
    upper = np.triu(np.random.default_rng(n).uniform(-1 if signed else 0, 1, (n, n)), 1)
    return upper + upper.T


def ours(n, function, signed=False, **options):
    """`function` is census or count."""
    weights, call = _matrix(n, signed), getattr(rc, function)
    counts, measured = timed(
        lambda graph: call(graph, threads=1, **options), lambda: [rc.read(weights, weighted=True)]
    )
    return measured | {"digests": [digest(counts[name]) for name in counts.columns]}


def _triangles(w):
    return (w @ w * w).sum(axis=1) / 2


def _squares(w):
    back = (w * w).sum(axis=1)
    return (((w @ w) ** 2).sum(axis=1) - back**2 - (w * w) @ back + (w**4).sum(axis=1)) / 2


def _four_cliques(w):
    """Each is taken once, at its highest vertex."""
    sums = np.zeros(len(w))
    for top in range(3, len(w)):
        scaled = w[:top, :top] * w[top, :top]
        below = np.einsum("ij,ij->i", scaled @ w[:top, :top], scaled) * w[top, :top] / 2
        sums[:top] += below
        sums[top] += below.sum() / 3
    return sums


def numpy(n, pattern):
    """At each vertex, the sum over the copies of the product of their weights."""
    weights, call = _matrix(n), {"K3": _triangles, "C4": _squares, "K4": _four_cliques}[pattern]
    sums, measured = timed(lambda: call(weights))
    return measured | {"digests": [digest(sums)]}


def kernel():
    """The name of the kernel that BLAS runs stands in for the digests."""
    from threadpoolctl import threadpool_info

    names = {each.get("architecture") or "unknown" for each in threadpool_info()}
    return {"seconds": 0, "peak": 0, "digests": sorted(names)}
