"""Draw adjusted p-values as a heat map, with a row per vertex and a column per pattern.

The colours have a fixed scale around the level of significance, so a map of noise stays pale.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle
from numpy.typing import NDArray

from rootcount.draw.captions import harmless, text_width, wrapped
from rootcount.draw.figures import Place
from rootcount.draw.strip import Column, Strip
from rootcount.draw.styles import FAINT, INK, STAR

_LABEL, _LABEL_LETTERS = 8.0, 40
#: In points: a line of a vertex's label, and the width and least height of the colour bar.
_ROW, _SCALE, _LEAST_HEIGHT = 14.0, 90.0, 180.0
#: The colour is deepest at this fraction of the level of significance.
_DEEPEST = 0.02
_ABSENT: dict[str, Any] = {"fc": "#e4e4e4", "ec": FAINT, "hatch": "///", "linewidth": 0}


class Grid(NamedTuple):
    """The cells of a heat map. Each array has a row per vertex and a column per pattern."""

    vertices: Sequence[str]
    columns: Sequence[Column]
    p_adjusted: NDArray[np.float64]
    #: A positive sign is red, and a negative one blue.
    signs: NDArray[np.float64]
    #: Where no graph has a copy, as in a position on the other side of a two-mode graph.
    absent: NDArray[np.bool_]


def plot_places(grid: Grid, title: str, place: Place, meaning: str, level: float) -> Axes:
    """Draw the heat map of p-values. `meaning` explains red and blue, if effects have signs."""
    names = ["\n".join(wrapped(name, _LABEL_LETTERS)) for name in grid.vertices]
    absent = Patch(label="impossible, or no\ncopy in any graph", **_ABSENT)
    strip = Strip(grid.columns, [absent] if grid.absent.any() else [], level)
    height = max(_ROW * len(names) * max(1 + name.count("\n") for name in names), _LEAST_HEIGHT)
    ax = strip.axes(place, height + _ROW, _SCALE + max(text_width(name, _LABEL) for name in names))
    # Colours go by log p over log level, so that 1 is the threshold of significance.
    marks = np.array([1, level, level * _DEEPEST])
    ticks = np.log(marks) / np.log(level)
    depths = np.ma.array(grid.signs * np.log(grid.p_adjusted) / np.log(level), mask=grid.absent)
    colours, bottom = ("RdBu_r", -ticks[-1]) if meaning else ("Reds", 0)
    image = ax.imshow(depths, colours, vmin=bottom, vmax=ticks[-1], aspect="auto")
    image.set_interpolation("none")
    if meaning:
        ticks, marks = np.r_[ticks, -ticks[1:]], np.r_[marks, marks[1:]]
    shape: dict[str, Any] = {"fraction": 0.04, "pad": 0.01, "aspect": height / _ROW}
    scale = ax.figure.colorbar(image, location="left", **shape)
    scale.set_ticks(ticks.tolist(), labels=[f"{mark:g}" for mark in marks])
    scale.ax.hlines(ticks[marks == level], 0, 1, INK)
    scale.set_label(f"p_adjusted\n{harmless(meaning)}".strip(), parse_math=False)
    for row, column in np.argwhere(grid.absent):
        ax.add_artist(Rectangle((column - 0.5, row - 0.5), 1, 1, **_ABSENT))
    rows, columns = np.nonzero(grid.p_adjusted <= level)
    ax.plot(columns, rows, **STAR, mec="white", mew=0.6)
    ax.set_yticks(range(len(names)), names, size=_LABEL, parse_math=False)
    strip.finish(ax, title)
    return ax
