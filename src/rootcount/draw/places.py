"""Scores at vertices as a heat map: a row for each vertex, over the pictures of the patterns."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from rootcount.draw.captions import harmless, text_width, wrapped
from rootcount.draw.figures import Place
from rootcount.draw.picture import Picture
from rootcount.draw.strip import Strip
from rootcount.draw.styles import STAR, key

_LABEL, _LABEL_LETTERS = 8.0, 40
#: In points: a line of a vertex's label, and the colour bar.
_ROW, _SCALE = 14.0, 70.0


class Grid(NamedTuple):
    vertices: Sequence[str]
    pictures: Sequence[Picture]
    captions: Sequence[Sequence[str]]
    #: Vertices by patterns. Positive values are red, and negative ones blue.
    values: NDArray[np.float64]
    significant: NDArray[np.bool_]


def plot_places(grid: Grid, title: str, place: Place, quantity: str, marked: str) -> Axes:
    """A significant cell has a star, which the legend calls `marked`."""
    names = ["\n".join(wrapped(name, _LABEL_LETTERS)) for name in grid.vertices]
    strip = Strip(grid.pictures, grid.captions, [key(marked, **STAR)])
    height = _ROW * len(names) * max(1 + name.count("\n") for name in names)
    ax = strip.axes(place, height + _ROW, _SCALE + max(text_width(name, _LABEL) for name in names))
    top = float(abs(grid.values).max()) or 1.0
    colours, bottom = ("RdBu_r", -top) if grid.values.min() < 0 else ("Reds", 0)
    image = ax.imshow(grid.values, colours, vmin=bottom, vmax=top, aspect="auto")
    image.set_interpolation("none")
    scale = ax.figure.colorbar(image, location="left", fraction=0.04, pad=0.01, aspect=30)
    scale.set_label(harmless(quantity), parse_math=False)
    rows, columns = np.nonzero(grid.significant)
    ax.plot(columns, rows, **STAR, mec="white", mew=0.6)
    ax.set_yticks(range(len(names)), names, size=_LABEL, parse_math=False)
    strip.finish(ax, title)
    return ax
