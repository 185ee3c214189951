"""The z-scores of patterns as bars, each over the pattern's picture."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from rootcount.draw.captions import harmless
from rootcount.draw.figures import Place
from rootcount.draw.picture import Picture
from rootcount.draw.strip import Strip
from rootcount.draw.styles import INK, STAR, key

_COMMON, _RARE = "#c0392b", "#2b6ca3"
#: The scale is linear up to this z, and logarithmic from there if a bar is twenty times as long.
_LINEAR = 10
_HATCHED = "all samples agree:\nthe z if one were off by 1"
_HEIGHT = 240.0


class Bar(NamedTuple):
    captions: list[str]
    picture: Picture
    z: float
    #: Whether the samples differ. If not, `z` is what it would be if one were off by 1.
    varies: bool
    significant: bool = False


def plot_motifs(
    bars: Sequence[Bar], title: str, place: Place, quantity: str = "z", marked: str = "significant"
) -> Axes:
    """A significant bar has a star, which the legend calls `marked`. The others are pale."""
    keys: list[Artist] = [key(marked, **STAR)]
    if any(bar.z and not bar.varies for bar in bars):
        keys.append(Patch(fill=False, hatch="///", ec=INK, label=_HATCHED))
    strip = Strip([bar.picture for bar in bars], [bar.captions for bar in bars], keys)
    ax = strip.axes(place, _HEIGHT)
    heights = np.array([bar.z for bar in bars])
    if abs(heights).max() > 20 * _LINEAR:
        ax.set_yscale("symlog", linthresh=_LINEAR)
    ax.use_sticky_edges = False
    ax.margins(y=0.1)
    for i, bar in enumerate(bars):
        colour, alpha = _COMMON if bar.z > 0 else _RARE, 1 if bar.significant else 0.35
        look = {"color": colour} if bar.varies else {"fill": False, "hatch": "///", "ec": colour}
        ax.bar(i, bar.z, width=0.6, linewidth=bool(bar.z), alpha=alpha, **look)
        if bar.significant:
            beyond = (0, -9 if bar.z < 0 else 7)
            ax.annotate(
                "★", (i, bar.z), beyond, textcoords="offset points", ha="center", va="center"
            )
    ax.axhline(0, color=INK, linewidth=0.8)
    ax.set_ylabel(harmless(quantity), parse_math=False)
    ax.spines[["top", "right", "bottom"]].set_visible(False)
    strip.finish(ax, title)
    return ax
