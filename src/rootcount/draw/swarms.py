"""A panel for each pattern, over its picture, with a point for each graph, in groups."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from rootcount.draw.captions import harmless
from rootcount.draw.figures import Place
from rootcount.draw.picture import Picture
from rootcount.draw.strip import Strip
from rootcount.draw.styles import FAINT, INK, STAR, key

# Colours and shapes come in numbers with no common factor, so that many groups still differ.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#9b4f96", "#e69f00", "#56b4e9", "#8c6d1f")
_SHAPES = "os^Dv"
#: In points: the plot's height, and for each pattern, the room for its scale and for each group.
_HEIGHT, _SCALE, _GROUP = 220.0, 52.0, 14.0
#: The groups that widen a panel. More have to share it.
_WIDENING = 8
#: Its multiples, modulo 1, spread any number of points evenly.
_GOLDEN = (5**0.5 - 1) / 2


class Swarm(NamedTuple):
    picture: Picture
    captions: list[str]
    #: The density in each graph.
    values: NDArray[np.float64]
    significant: bool


def plot_swarms(
    swarms: Sequence[Swarm],
    groups: NDArray[np.int64],
    titles: Sequence[str],
    title: str,
    place: Place,
    marked: str,
) -> Axes:
    """`groups` has each graph's place in `titles`. The legend calls a star `marked`."""
    keys: list[Artist] = [key(name, **_look(i)) for i, name in enumerate(titles)]
    keys += (
        key("group's mean", color=INK, marker="_", ms=12, mew=2, linestyle="none"),
        key(marked, **STAR),
    )
    strip = Strip([each.picture for each in swarms], [each.captions for each in swarms], keys)
    width = _SCALE + _GROUP * max(min(len(titles), _WIDENING), 3)
    ax = strip.axes(place, _HEIGHT, narrowest=width)
    ax.set(yticks=[], ylim=(0, 1), ylabel="density", frame_on=False)
    ax.set_title(harmless(title), size=10, loc="left", parse_math=False)
    strip.finish(ax)
    # Densities differ by orders of magnitude, so each pattern has a scale of its own.
    scale = 0.8 * _SCALE / width
    for i, swarm in enumerate(swarms):
        panel = ax.inset_axes((i - 0.5 + scale, 0.01, 0.96 - scale, 0.9), transform=ax.transData)
        _draw_points(panel, swarm.values, groups, len(titles))
        if swarm.significant:
            ax.plot(i + scale / 2, 0.95, **STAR, scalex=False)
    return ax


def _look(group: int) -> dict[str, Any]:
    colour, shape = _COLOURS[group % len(_COLOURS)], _SHAPES[group % len(_SHAPES)]
    return {"color": colour, "marker": shape, "linestyle": "none"}


def _draw_points(
    panel: Axes, values: NDArray[np.float64], groups: NDArray[np.int64], count: int
) -> None:
    size = float(np.clip(20 / np.sqrt(np.bincount(groups).max()), 1.5, 4.5))
    for group in range(count):
        own = values[groups == group]
        across = group + 0.6 * ((0.5 + _GOLDEN * np.arange(len(own))) % 1 - 0.5)
        panel.plot(across, own, ms=size, mew=0, alpha=0.75, **_look(group))
        panel.hlines(own.mean(), group - 0.42, group + 0.42, INK, linewidth=2, zorder=3)
    panel.set(xlim=(-0.6, count - 0.4), xticks=[])
    panel.yaxis.set_major_locator(MaxNLocator(4))
    panel.yaxis.set_major_formatter("{x:.6g}")
    panel.tick_params(labelsize=6.5, length=2, pad=1, color=FAINT)
    panel.spines[["top", "right", "bottom"]].set_visible(False)
    panel.spines["left"].set_color(FAINT)
