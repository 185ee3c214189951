"""Patterns as dots, lines and arrows, on axes whose unit is the point."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from rootcount.draw.picture import Picture
from rootcount.draw.placement import Points, positions

INK, _ROOT = "#333333", "#c0392b"
#: Fills for the types of vertices. A sheet's captions name the types.
_TINTS = ("#a6cee3", "#fdd49e", "#b2df8a", "#d4b9da", "#ffff99", "#8dd3c7", "#fccde5", "#d9d9d9")
_RADIUS, _DOT = 48.0, 7.2
#: An arrowhead that points left, and the least length of line that has room for two.
_ARROWHEAD, _ROOM = np.array([-1, 8 + 4j, 8 - 4j]), 20.0
#: The longest vertex name that fits in its dot.
_LABEL_LENGTH = 2


def paint(ax: Axes, pictures: Iterable[tuple[Picture, complex]], scale: float = 1.0) -> None:
    """Draw each picture around its centre. At scale 1, it fits in a circle of 56 points' radius."""
    placed = [
        (picture, centre + scale * _RADIUS * positions(picture)) for picture, centre in pictures
    ]
    _draw_edges(ax, placed, scale)
    _draw_vertices(ax, placed, scale)


def labels(picture: Picture) -> Sequence[str]:
    """The vertices' names if they fit, and otherwise numbers that a caption explains."""
    if max(map(len, picture.vertices)) <= _LABEL_LENGTH:
        return picture.vertices
    return [str(v) for v in range(picture.order)]


def write(ax: Axes, at: complex, text: str, size: float, colour: str) -> None:
    # A control character would make an SVG file ill-formed.
    text = "".join(letter if letter.isprintable() else "?" for letter in text)
    options: dict[str, Any] = {"ha": "center", "va": "center", "parse_math": False}
    ax.text(at.real, at.imag, text, size=size, color=colour, zorder=4, **options)


def _plane(points: Any) -> Any:
    return np.stack([np.real(points), np.imag(points)], axis=-1)


def _draw_edges(ax: Axes, placed: list[tuple[Picture, Points]], scale: float) -> None:
    plain: list[Any] = []
    marked: list[Any] = []
    heads, colours = [], []
    for picture, points in placed:
        roots, arrows = picture.roots, picture.arcs
        for edge in picture.edges:
            at_roots = set(edge) == set(roots)
            (marked if at_roots else plain).append(_plane(points[list(edge)]))
            # Where arrows mean arcs, none can also mean the order of the roots.
            if at_roots and not picture.per_edge and not arrows:
                arrows = ((roots[0], roots[1]),)
        for u, v in arrows:
            length = abs(points[v] - points[u]) / scale
            head = _DOT + _ARROWHEAD * np.clip((length - 2 * _DOT) / _ROOM, 0.5, 1)
            heads.append(_plane(points[v] - (points[v] - points[u]) / length * head))
            colours.append(_ROOT if {u, v} == set(roots) else INK)
    ax.add_collection(LineCollection(plain, colors=INK, linewidths=1.1 * scale, zorder=1))
    ax.add_collection(LineCollection(marked, colors=_ROOT, linewidths=2.6 * scale, zorder=2))
    ax.add_collection(PolyCollection(heads, facecolors=colours, zorder=2))


def _draw_vertices(ax: Axes, placed: list[tuple[Picture, Points]], scale: float) -> None:
    kinds = sorted({kind for each, _ in placed for kind in each.vertex_types if kind is not None})
    tints = {kind: _TINTS[i % len(_TINTS)] for i, kind in enumerate(kinds)}
    dots: dict[bool, list[complex]] = {False: [], True: []}
    fills = []
    for picture, points in placed:
        for v, label in enumerate(labels(picture)):
            is_root = v in picture.roots
            dots[is_root].append(points[v])
            if not is_root:
                kind = picture.vertex_types[v] if picture.vertex_types else None
                fills.append("white" if kind is None else tints[kind])
            size = scale * (9 if len(label) == 1 else 6)
            write(ax, points[v], label, size, "white" if is_root else INK)
    for is_root, fill, rim in ((False, fills, INK), (True, _ROOT, _ROOT)):
        x, y = _plane(dots[is_root]).T
        area = (2 * scale * _DOT) ** 2
        ax.scatter(x, y, s=area, color=fill, edgecolors=rim, linewidths=scale, zorder=3)
