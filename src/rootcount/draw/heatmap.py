"""Draw a matrix of distances between graphs as a heat map, under its dendrogram."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from numpy.typing import NDArray
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform

from rootcount.draw.figures import Place, axes_in

#: The most graphs for which cells show numbers, axes show names, and leaves are ordered optimally.
_MOST_WRITTEN, _MOST_NAMED, _MOST_SORTED = 12, 60, 300


def plot_distances(
    distances: NDArray[np.float64], names: Sequence[str], title: str, place: Place
) -> Axes:
    n = len(names)
    side = float(np.clip(3 + n / 3, 4, 9)) if n <= _MOST_NAMED else 7.0
    margin = max(map(len, names)) / 15 if n <= _MOST_NAMED else 0
    ax = axes_in(place, side + margin + 1, 1.15 * side + margin)
    pairs = squareform(distances, checks=False)
    tree = linkage(pairs, "average", optimal_ordering=n <= _MOST_SORTED)
    order = leaves_list(tree)
    shown, top = distances[np.ix_(order, order)], distances.max() or 1.0
    image = ax.imshow(shown, "viridis", vmin=0, vmax=top, interpolation="none")
    ax.figure.colorbar(image, cax=ax.inset_axes((1.03, 0, 0.04, 1)), label=title)
    _draw_tree(ax.inset_axes((0, 1.01, 1, 0.15)), tree, order)
    labels = [names[i] for i in order.tolist()] if n <= _MOST_NAMED else []
    ax.set_xticks(range(len(labels)), labels, rotation=90, size=8, parse_math=False)
    ax.set_yticks(range(len(labels)), labels, size=8, parse_math=False)
    if not labels:
        ax.set_xlabel(f"{n:,} graphs")
    for i, j in product(range(n if n <= _MOST_WRITTEN else 0), repeat=2):
        colour = "white" if shown[i, j] < 0.6 * top else "black"
        text = f"{shown[i, j]:.{2 if top < 10 else 1}f}"
        ax.text(j, i, text, ha="center", va="center", size=8, color=colour)
    return ax


def _draw_tree(ax: Axes, tree: NDArray[Any], order: NDArray[Any]) -> None:
    """Draw a dendrogram without recursion. SciPy's overflows the stack on many equal graphs."""
    nodes = [(float(place), 0.0) for place in np.argsort(order)]
    forks = []
    for left, right, height, _ in tree:
        (a, below_a), (b, below_b) = nodes[int(left)], nodes[int(right)]
        forks.append([(a, below_a), (a, height), (b, height), (b, below_b)])
        nodes.append(((a + b) / 2, height))
    ax.add_collection(LineCollection(forks, colors="#333333", linewidths=0.8))
    ax.set(xlim=(-0.5, len(order) - 0.5), ylim=(0, 1.05 * tree[-1, 2] or 1))
    ax.set_axis_off()
