"""Draw the z-scores of a motif analysis as bars, each over its pattern's picture."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from rootcount.draw.figures import Place
from rootcount.draw.picture import Picture
from rootcount.draw.strip import Strip
from rootcount.draw.styles import INK, STAR, key

_COMMON, _RARE = "#c0392b", "#2b6ca3"
#: The scale is linear up to this z, and logarithmic from there if a bar is twenty times as long.
_LINEAR = 10
#: The axis reaches at least this z both ways, so that the bars of noise stay short.
_LEAST = 4
_HEIGHT = 240.0


class Bar(NamedTuple):
    captions: list[str]
    picture: Picture
    #: None if all samples agree.
    z: float | None
    significant: bool = False


def plot_motifs(bars: Sequence[Bar], title: str, place: Place, level: float) -> Axes:
    """Draw a bar for each pattern's z-score. Significant bars get a star; the others are pale."""
    keys: list[Artist] = [key(f"p_adjusted ≤ {level}", **STAR)]
    strip = Strip([bar.picture for bar in bars], [bar.captions for bar in bars], keys)
    ax = strip.axes(place, _HEIGHT)
    if max(abs(bar.z or 0) for bar in bars) > 20 * _LINEAR:
        ax.set_yscale("symlog", linthresh=_LINEAR)
    ax.use_sticky_edges = False
    ax.margins(y=0.1)
    ax.update_datalim([(0, -_LEAST), (0, _LEAST)])
    for i, bar in enumerate(bars):
        z, text = bar.z or 0, "★" if bar.significant else ""
        ax.bar(i, z, 0.6, color=_COMMON if z > 0 else _RARE, alpha=1 if bar.significant else 0.35)
        if text := f"no z {text}".strip() if bar.z is None else text:
            beyond = (0, -9 if z < 0 else 7)
            ax.annotate(text, (i, z), beyond, textcoords="offset points", ha="center", va="center")
    ax.axhline(0, color=INK, linewidth=0.8)
    ax.set_ylabel("z")
    ax.spines[["top", "right", "bottom"]].set_visible(False)
    strip.finish(ax, title)
    return ax
