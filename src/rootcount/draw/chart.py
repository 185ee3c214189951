"""Draw the column totals of a table of counts as a bar chart."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from rootcount.draw.captions import harmless
from rootcount.draw.figures import axes_in

_LABEL_SIZE = 8
#: The axis starts at this fraction of the least total, so that even that has a bar.
_FLOOR = 0.5
#: A figure grows for a column's name of up to so many letters.
_LONGEST = 120


def plot_counts(
    totals: Mapping[str, float], orders: Sequence[int], title: str, label: str, ax: Axes | None
) -> Axes:
    """A bar for each column's total, on a log scale, coloured by order."""
    names, sums = tuple(totals), np.array(list(totals.values()))
    height = 4 + max(0, min(max(map(len, names)), _LONGEST) - 8) / 15
    ax = axes_in(ax, float(np.clip(1.5 + len(names) / 6, 5, 14)), height)
    _set_scale(ax, sums)
    for order in np.unique(orders):
        at = np.flatnonzero(np.equal(orders, order))
        ax.bar(at, sums[at], label=f"{order} vertices", color=f"C{(order - 2) % 10}")
    _name_columns(ax, names)
    ax.set(ylabel=label, title=title)
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=_LABEL_SIZE)
    return ax


def _set_scale(ax: Axes, sums: NDArray[np.float64]) -> None:
    """Set a logarithmic y axis that fits the sums, or a symmetric one if some are negative."""
    least = abs(sums[sums != 0]).min(initial=1)
    if sums.min() < 0:
        ax.set_yscale("symlog", linthresh=least)
        ax.set_ylim(3 * sums.min(), max(least, 3 * sums.max()))
    else:
        ax.set_ylim(_FLOOR * least, max(10 * least, 3 * sums.max()))
        ax.set_yscale("log")


def _name_columns(ax: Axes, names: tuple[str, ...]) -> None:
    """Label as many columns as there is room for."""
    width = ax.get_window_extent().width * 72 / ax.figure.dpi
    needed = len(names) * 1.3 * _LABEL_SIZE / width
    step = next((k for k in (1, 2, 5, 10, 20, 50, 100, 200, 500) if k >= needed), len(names))
    ax.set_xlim(-1, len(names))
    labels = [harmless(name) for name in names[::step]]
    places = range(0, len(names), step)
    ax.set_xticks(places, labels, rotation=90, size=_LABEL_SIZE, parse_math=False)
