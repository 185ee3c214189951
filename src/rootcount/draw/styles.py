"""Choose how each type is drawn: colour and shape for vertices, colour and dashes for edges.

A type's style follows from its name, so it is the same in every picture. Only where two types of
one picture would look exactly alike does the later one move on to the next style.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from zlib import crc32

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from rootcount.draw.captions import harmless, wrapped
from rootcount.draw.picture import Picture

INK, ROOT, FAINT = "#333333", "#c0392b", "#a8a8a8"
#: The marker of a significant result.
STAR: dict[str, Any] = {"marker": "*", "ms": 11, "color": "black", "linestyle": "none"}
LEGEND_SIZE = 9.0
_LEGEND_LETTERS = 48

# The numbers of colours and of shapes are coprime, so cycling through both gives every pair.
_TINTS = ("#a6cee3", "#fdd49e", "#b2df8a", "#d4b9da", "#ffff99", "#8dd3c7", "#fccde5", "#d9d9d9")
#: Markers, with the size at which each has about a circle's room for a letter.
_SHAPES = (("o", 1.0), ("s", 0.9), ("D", 0.85), ("p", 1.2), ("H", 1.1), ("^", 1.25), ("v", 1.25))
_INKS = (INK, "#d55e00", "#0072b2", "#009e73", "#9b4f96", "#8c6d1f")
_DASHES = ("solid", (0, (4, 2)), (0, (1, 1.4)), (0, (5, 1.5, 1, 1.5)), (0, (9, 2)))
#: The styles of the types that the reader makes: a solid blue line and a dashed red one for signs,
#: and circles and squares for the sides. Style 0 is for no type.
_FIXED = {None: 0, "+": 20, "-": 1, "row": 42, "column": 8}


class Dot(NamedTuple):
    fill: str
    marker: str
    size: float


class Stroke(NamedTuple):
    colour: str
    dashes: Any


class Styles:
    """The drawing style of each vertex and edge type in some pictures. None stands for no type."""

    def __init__(self, pictures: Sequence[Picture]) -> None:
        on_vertices = (kind for each in pictures for kind in each.vertex_types or [None])
        strands = [strand for each in pictures for strand in each.strands()]
        self.dots: dict[str | None, Dot] = {
            kind: Dot("white" if kind is None else _TINTS[i % 8], *_SHAPES[i % 7])
            for kind, i in _numbered(on_vertices, 8 * 7).items()
        }
        self.strokes: dict[str | None, Stroke] = {
            kind: Stroke(_INKS[i % 6], _DASHES[i % 5])
            for kind, i in _numbered((s.kind for s in strands if not s.forbidden), 6 * 5).items()
        }
        self._forbids = any(strand.forbidden for strand in strands)
        self._typed_roots = any(each.roots and each.vertex_types for each in pictures)

    def keys(self) -> list[Artist]:
        """The entries of a legend. Plain patterns need none."""
        keys: list[Artist] = []
        for kind, dot in self.dots.items() if set(self.dots) != {None} else ():
            look = {"marker": dot.marker, "ms": 10 * dot.size, "mfc": dot.fill, "mec": INK}
            keys.append(key(_label("vertex", kind), linestyle="none", **look))
        if self._typed_roots:
            keys.append(key("root", linestyle="none", marker="o", ms=10, mfc="w", mec=ROOT, mew=2))
        for kind, stroke in self.strokes.items() if set(self.strokes) - {None} else ():
            keys.append(key(_label("edge", kind), color=stroke.colour, linestyle=stroke.dashes))
        if self._forbids:
            keys.append(key("forbidden", color=FAINT, linewidth=0.8, marker="x", mec=ROOT))
        return keys


def key(label: str, **look: Any) -> Line2D:
    return Line2D([], [], label="\n".join(wrapped(harmless(label), _LEGEND_LETTERS)), **look)


def add_legend(ax: Axes, keys: Sequence[Artist], **placing: Any) -> Legend:
    legend = ax.legend(handles=keys, frameon=False, fontsize=LEGEND_SIZE, handlelength=3, **placing)
    for text in legend.get_texts():
        text.set_parse_math(False)
    return legend


def _numbered(kinds: Iterable[str | None], styles: int) -> dict[str | None, int]:
    """Give each type a style number from a hash of its name, or the next free one on a clash."""
    found: dict[str | None, int] = {}
    for kind in sorted(set(kinds), key=lambda kind: (kind is not None, kind or "")):
        name = (kind or " ").encode(errors="replace")
        number = _FIXED.get(kind, 1 + (crc32(name[:-1]) + name[-1]) % (styles - 1))
        while number in found.values() and len(found) < styles - 1:
            number = 1 + number % (styles - 1)
        found[kind] = number
    return found


def _label(noun: str, kind: str | None) -> str:
    return f"any {noun}" if kind is None else f"{noun}: {kind}"
