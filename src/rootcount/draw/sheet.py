"""Draw an atlas: patterns in a grid, with captions and a legend. All lengths are in points."""

import os
from collections.abc import Sequence
from functools import partial
from io import BytesIO
from math import ceil, sqrt

from matplotlib.figure import Figure

from rootcount.draw.captions import text_width, wrapped
from rootcount.draw.figures import FORMATS, save_plot
from rootcount.draw.paint import labels, paint, write
from rootcount.draw.picture import Picture
from rootcount.draw.styles import INK, LEGEND_SIZE, Styles, add_legend
from rootcount.errors import InputError
from rootcount.system.atomic import PathName, replacing

_WIDTH, _HEIGHT = 128.0, 142.0
_CAPTION_SIZE, _LINE = 10.0, 14.0
#: Longer lines widen the cells, up to this many letters, and then wrap.
_LINE_LENGTH = 40
#: The margin around a caption, and the width of a legend's entry without its text.
_MARGIN, _KEY = 14.0, 6 * LEGEND_SIZE


def write_atlas(pictures: Sequence[Picture], path: PathName) -> None:
    """Draw `pictures` into a .svg, .png or .pdf file, whole or not at all."""
    if (format := os.path.splitext(path)[1].lower().removeprefix(".")) not in FORMATS:
        raise InputError(f"cannot draw into {os.fspath(path)}: end the name in .svg, .png or .pdf")
    if not pictures:
        raise InputError("an atlas needs at least one pattern")
    with replacing(path) as stream:
        save_plot(partial(draw, pictures), stream, format)


def as_svg(picture: Picture) -> str:
    save_plot(partial(draw, [picture]), stream := BytesIO(), "svg")
    return stream.getvalue().decode()


def draw(pictures: Sequence[Picture], figure: Figure) -> Figure:
    """Draw the atlas in an empty figure, which is resized to fit."""
    # Rows of a multiple of ten make a column easy to find by its number.
    across = min(len(pictures), 10 * max(1, round(sqrt(len(pictures)) / 10)))
    captions, keys = [_caption(picture) for picture in pictures], Styles(pictures).keys()
    row_height = _HEIGHT + _LINE * max(max(map(len, captions)) - 1, 0)
    lines = {line for caption in captions for line in caption}
    cell = max([_WIDTH, *(_MARGIN + text_width(line, _CAPTION_SIZE) for line in lines)])
    entries = [str(key.get_label()) for key in keys]
    entry = max((_KEY + text_width(text, LEGEND_SIZE) for text in entries), default=1)
    width, height = max(across * cell, entry), ceil(len(pictures) / across) * row_height
    side_by_side = int(width / entry)
    tallest = max((1 + text.count("\n") for text in entries), default=0)
    above = _MARGIN + _LINE * tallest * ceil(len(keys) / side_by_side) if keys else 0
    figure.set_size_inches(width / 72, (above + height) / 72)
    ax = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(-height, above))
    ax.set_axis_off()
    placed = []
    for i, (picture, caption) in enumerate(zip(pictures, captions, strict=True)):
        row, column = divmod(i, across)
        centre = complex((column + 0.5) * width / across, -row * row_height - _WIDTH / 2)
        placed.append((picture, centre))
        for j, line in enumerate(caption):
            write(ax, centre - 1j * (_WIDTH / 2 + 2 + j * _LINE), line, _CAPTION_SIZE, INK)
    paint(ax, placed)
    if keys:
        add_legend(ax, keys, loc="upper left", ncols=side_by_side)
    return figure


def _caption(picture: Picture) -> list[str]:
    lines = [picture.name] if picture.name else []
    if (label := labels(picture)) != picture.vertices:
        lines += map(": ".join, zip(label, picture.vertices, strict=True))
    if picture.arcs and len(picture.roots) > 1 and not picture.per_edge:
        lines.append("at " + ",".join(label[root] for root in picture.roots))
    if not picture.name:
        kinds = enumerate(picture.vertex_types)
        lines += [f"{label[v]} is {kind}" for v, kind in kinds if kind is not None]
        lines += [f"{label[u]}–{label[v]} {kind}" for u, v, kind in picture.edge_types]
        lines += [f"{label[u]}→{label[v]} {kind}" for u, v, kind in picture.arc_types]
    return [part for line in (*lines, *picture.remarks) for part in wrapped(line, _LINE_LENGTH)]
