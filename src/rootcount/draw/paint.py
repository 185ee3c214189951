"""Draw patterns as dots, lines and arrows, on axes whose unit is the point."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.markers import MarkerStyle

from rootcount.draw.captions import harmless
from rootcount.draw.picture import Picture
from rootcount.draw.placement import Points, positions
from rootcount.draw.styles import FAINT, INK, ROOT, Stroke, Styles

_RADIUS, _DOT = 48.0, 7.2
#: An arrowhead that points left, and the least length of line that has room for two.
_ARROWHEAD, _ROOM = np.array([-1, 8 + 4j, 8 - 4j]), 20.0
#: The gap between parallel lines of one pair of vertices, and their largest total width.
_APART, _SPREAD = 7.0, 12.0
#: How far along a forbidden edge its cross stands: off the middle, where diagonals meet.
_CROSSED_AT = 0.4
#: The longest vertex name that fits in its dot.
_LABEL_LENGTH = 2


class _Line(NamedTuple):
    ends: Points
    stroke: Stroke
    heads: list[Points]
    at_roots: bool
    forbidden: bool


def paint(ax: Axes, pictures: Iterable[tuple[Picture, complex]], scale: float = 1.0) -> None:
    """Draw each picture around its centre. At scale 1, it fits in a circle of 56 points' radius.

    The `Styles` of the same pictures give the legend.
    """
    placed = [(each, centre + scale * _RADIUS * positions(each)) for each, centre in pictures]
    styles = Styles([picture for picture, _ in placed])
    lines = [line for picture, at in placed for line in _lines(picture, at, styles, scale)]
    _draw_edges(ax, lines, scale)
    _draw_vertices(ax, placed, styles, scale)
    if forbidden := [line.ends for line in lines if line.forbidden]:
        x, y = _plane([start + _CROSSED_AT * (end - start) for start, end in forbidden]).T
        ax.scatter(x, y, s=(7 * scale) ** 2, marker="x", color=ROOT, linewidths=1.4 * scale)


def labels(picture: Picture) -> Sequence[str]:
    """The text in each vertex's dot: its name if all names fit, and otherwise its number."""
    if max(map(len, picture.vertices)) <= _LABEL_LENGTH:
        return picture.vertices
    return [str(v) for v in range(picture.order)]


def write(ax: Axes, at: complex, text: str, size: float, colour: str) -> None:
    options: dict[str, Any] = {"ha": "center", "va": "center", "parse_math": False}
    ax.text(at.real, at.imag, harmless(text), size=size, color=colour, zorder=4, **options)


def _plane(points: Any) -> Any:
    return np.stack([np.real(points), np.imag(points)], axis=-1)


def _lines(picture: Picture, points: Points, styles: Styles, scale: float) -> Iterator[_Line]:
    strands = picture.strands()
    total, drawn = Counter(strand.ends for strand in strands), Counter[tuple[int, int]]()
    for pair, kind, heads, forbidden in strands:
        ends, at_roots = points[list(pair)], set(pair) == set(picture.roots) and not forbidden
        length = abs(ends[1] - ends[0]) / scale
        step = (ends[1] - ends[0]) / length
        apart = min(_APART, _SPREAD / max(total[pair] - 1, 1))
        ends = ends + 1j * step * apart * (drawn[pair] - (total[pair] - 1) / 2)
        drawn[pair] += 1
        # An arrowhead shows the order of two roots, unless it could be taken for an arc.
        if at_roots and not (picture.per_edge or picture.arcs or picture.non_arcs):
            heads = (picture.roots[1],)
        head = _DOT + _ARROWHEAD * np.clip((length - 2 * _DOT) / _ROOM, 0.5, 1)
        tips = [ends[1] - step * head if v == pair[1] else ends[0] + step * head for v in heads]
        stroke = Stroke(FAINT, "solid") if forbidden else styles.strokes[kind]
        if at_roots and kind is None:
            stroke = stroke._replace(colour=ROOT)
        yield _Line(ends, stroke, tips, at_roots, forbidden)


def _draw_edges(ax: Axes, lines: list[_Line], scale: float) -> None:
    for at_roots, width in (False, 1.3), (True, 2.6):
        some = [line for line in lines if line.at_roots == at_roots]
        strokes = LineCollection(
            [_plane(line.ends) for line in some],
            colors=[line.stroke.colour for line in some],
            linestyles=[line.stroke.dashes for line in some] or "solid",
            linewidths=[scale * (0.8 if line.forbidden else width) for line in some] or width,
            zorder=1 + at_roots,
        )
        ax.add_collection(strokes)
    heads = [_plane(head) for line in lines for head in line.heads]
    colours = [line.stroke.colour for line in lines for _ in line.heads]
    ax.add_collection(PolyCollection(heads, facecolors=colours, zorder=2))


def _draw_vertices(
    ax: Axes, placed: list[tuple[Picture, Points]], styles: Styles, scale: float
) -> None:
    """Draw the labelled dots. A root is filled in red, or only rimmed if its fill shows a type."""
    for is_root, rim, width in (False, INK, scale), (True, ROOT, 2 * scale):
        places, dots = [], []
        for picture, points in placed:
            for v, label in enumerate(labels(picture)):
                if (v in picture.roots) != is_root:
                    continue
                dot = styles.dots[picture.vertex_types[v] if picture.vertex_types else None]
                filled = is_root and not picture.vertex_types
                places.append(points[v])
                dots.append(dot._replace(fill=ROOT) if filled else dot)
                size = scale * (9 if len(label) == 1 else 6)
                write(ax, points[v], label, size, "white" if filled else INK)
        x, y = _plane(places).T
        areas, fills = [(2 * scale * _DOT * dot.size) ** 2 for dot in dots], [d.fill for d in dots]
        drawn = ax.scatter(x, y, s=areas, color=fills, edgecolors=rim, linewidths=width, zorder=3)
        markers = [MarkerStyle(dot.marker) for dot in dots]
        drawn.set_paths([each.get_path().transformed(each.get_transform()) for each in markers])
