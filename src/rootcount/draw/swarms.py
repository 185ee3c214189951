"""Draw a contrast: a panel for each pattern, with a point per graph, by group or by score."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from rootcount.draw.figures import Place
from rootcount.draw.strip import Column, Strip
from rootcount.draw.styles import FAINT, INK, STAR, key

# The numbers of colours and of shapes are coprime, so cycling through both gives every pair.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#9b4f96", "#e69f00", "#56b4e9", "#8c6d1f")
_SHAPES = "os^Dv"
#: In points: the plot's height, and for each pattern, the room for its scale and for each group.
_HEIGHT, _SCALE, _GROUP = 220.0, 52.0, 14.0
# A panel grows wider with each group, up to this many.
_WIDENING = 8
#: The multiples of the golden ratio, modulo 1, spread any number of points evenly.
_GOLDEN = (5**0.5 - 1) / 2


class Swarm(NamedTuple):
    """One panel: its pattern and caption, the density in each graph, and its adjusted p-value."""

    column: Column
    values: NDArray[np.float64]
    p: float


def plot_swarms(
    swarms: Sequence[Swarm],
    values: NDArray[Any],
    names: Sequence[str] | str,
    title: str,
    place: Place,
    quantity: str,
    level: float,
) -> Axes:
    """Draw the panels. `values` has each graph's group, or its score if `names` is one string."""
    if isinstance(names, str):
        span = f"{values.min():.4g} to {values.max():.4g}"
        keys = [key(f"across: {names}, {span}", **_look(0)), key("fitted line", color=INK)]
    else:
        keys = [key(name, **_look(i)) for i, name in enumerate(names)]
        keys.append(key("group's mean", color=INK, marker="_", ms=12, mew=2, linestyle="none"))
    strip = Strip([each.column for each in swarms], keys, level)
    width = _SCALE + _GROUP * (5 if isinstance(names, str) else np.clip(len(names), 4, _WIDENING))
    ax = strip.axes(place, _HEIGHT, narrowest=width)
    ax.set(yticks=[], ylim=(0, 1), ylabel=quantity, frame_on=False)
    width = max(width, strip.finish(ax, title))
    # Densities differ by orders of magnitude, so each pattern has a scale of its own.
    scale = 0.8 * _SCALE / width
    for i, swarm in enumerate(swarms):
        panel = ax.inset_axes((i - 0.5 + scale, 0.01, 0.96 - scale, 0.9), transform=ax.transData)
        if isinstance(names, str):
            _draw_trend(panel, swarm.values, values)
        else:
            _draw_groups(panel, swarm.values, values)
        _draw_scale(panel)
        if swarm.p <= level:
            ax.plot(i + scale / 2, 0.95, **STAR, scalex=False)
    return ax


def _look(group: int) -> dict[str, Any]:
    colour, shape = _COLOURS[group % len(_COLOURS)], _SHAPES[group % len(_SHAPES)]
    return {"color": colour, "marker": shape, "linestyle": "none"}


def _point_size(points: int) -> float:
    return float(np.clip(20 / np.sqrt(points), 1.5, 4.5))


def _draw_trend(panel: Axes, values: NDArray[np.float64], scores: NDArray[np.float64]) -> None:
    across = (scores - scores.min()) / np.ptp(scores)
    panel.plot(across, values, ms=_point_size(len(values)), mew=0, alpha=0.75, **_look(0))
    line = np.polyfit(across, values - values[0], 1)  # Equal values then give a level line.
    panel.plot([0, 1], values[0] + np.polyval(line, [0, 1]), color=INK)
    panel.set(xlim=(-0.1, 1.1), xticks=[])


def _draw_groups(panel: Axes, values: NDArray[np.float64], groups: NDArray[np.int64]) -> None:
    size, count = _point_size(np.bincount(groups).max()), groups.max() + 1
    for group in range(count):
        own = values[groups == group]
        across = group + 0.6 * ((0.5 + _GOLDEN * np.arange(len(own))) % 1 - 0.5)
        panel.plot(across, own, ms=size, mew=0, alpha=0.75, **_look(group))
        panel.hlines(own.mean(), group - 0.42, group + 0.42, INK, linewidth=2, zorder=3)
    panel.set(xlim=(-0.6, count - 0.4), xticks=[])


def _draw_scale(panel: Axes) -> None:
    panel.yaxis.set_major_locator(MaxNLocator(4))
    panel.yaxis.set_major_formatter("{x:.6g}")
    panel.tick_params(labelsize=6.5, length=2, pad=1, color=FAINT)
    panel.spines[["top", "right", "bottom"]].set_visible(False)
    panel.spines["left"].set_color(FAINT)
