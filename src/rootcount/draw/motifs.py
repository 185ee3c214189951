"""Draw the z-scores of a motif analysis as bars, each over its pattern's picture."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from rootcount.draw.figures import Place
from rootcount.draw.strip import Column, Strip
from rootcount.draw.styles import INK

_COMMON, _RARE = "#c0392b", "#2b6ca3"
#: The scale is linear up to this z, and logarithmic from there if a bar is twenty times as long.
_LINEAR = 10
#: The axis reaches at least this z both ways, so that the bars of noise stay short.
_LEAST = 4
_HEIGHT = 240.0


def plot_motifs(
    columns: Sequence[Column],
    zs: list[Any],
    ps: list[float],
    title: str,
    place: Place,
    level: float,
) -> Axes:
    """Draw a bar for each z-score that is not None. It has a star if its p is `level` or less."""
    ax = (strip := Strip(columns, [], level)).axes(place, _HEIGHT)
    if max(abs(z or 0) for z in zs) > 20 * _LINEAR:
        ax.set_yscale("symlog", linthresh=_LINEAR)
    ax.use_sticky_edges = False
    ax.margins(y=0.1)
    ax.update_datalim([(0, -_LEAST), (0, _LEAST)])
    for i, (score, p) in enumerate(zip(zs, ps, strict=True)):
        z, star = score or 0, "★" if p <= level else ""
        ax.bar(i, z, 0.6, color=_COMMON if z > 0 else _RARE, alpha=1 if star else 0.35)
        if text := f"no z {star}".strip() if score is None else star:
            beyond = (0, -9 if z < 0 else 7)
            ax.annotate(text, (i, z), beyond, textcoords="offset points", ha="center", va="center")
    ax.axhline(0, color=INK, linewidth=0.8)
    ax.set_ylabel("z")
    ax.spines[["top", "right", "bottom"]].set_visible(False)
    strip.finish(ax, title)
    return ax
