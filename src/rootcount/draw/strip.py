"""Draw a row of captioned patterns under the columns of a plot. Lengths are in points."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from rootcount.draw.captions import text_width, wrapped
from rootcount.draw.figures import Place, axes_in
from rootcount.draw.paint import paint, write
from rootcount.draw.picture import Picture
from rootcount.draw.styles import INK, LEGEND_SIZE, STAR, Styles, add_legend, key

#: The width of a pattern's picture at scale 1, and its largest width in a strip.
_FULL, _LARGEST = 120.0, 84.0
_TITLE, _CAPTION, _LINE = 10.0, 8.0, 1.3
# The least width of a column, and the total width beyond which captions wrap.
_NARROWEST, _ALL_COLUMNS = 72.0, 1200.0
#: A plot's least width, and the room for its title and its axis.
_LEAST_WIDTH, _FRAME = 400.0, 60.0
#: A column of a plot: its pattern, and the lines of its caption.
Column = tuple[Picture, Sequence[str]]


class Strip:
    """A plot whose x axis is a row of patterns. Call `axes`, plot the data, then `finish`."""

    def __init__(self, columns: Sequence[Column], keys: Sequence[Artist], level: float) -> None:
        """`keys` are the plot's own legend entries. One for stars at this `level` is added."""
        self._pictures, self._captions = zip(*columns, strict=True)
        star = key(f"p_adjusted ≤ {level}", **STAR)
        self._keys = [*keys, star, *Styles(self._pictures).keys()]

    def axes(
        self, place: Place, height: float, beside: float = 0, narrowest: float = _NARROWEST
    ) -> Axes:
        """Make axes for a plot of this height, with room for the strip and `beside` more points."""
        count = len(self._pictures)
        longest = max(text_width(line, _CAPTION) for lines in self._captions for line in lines)
        cell = min(longest + 2 * _CAPTION, _ALL_COLUMNS / count)
        cell = max(cell, narrowest, _LEAST_WIDTH / count)
        entries = "\n".join(str(each.get_label()) for each in self._keys)
        beside += text_width(entries, LEGEND_SIZE) + 6 * LEGEND_SIZE
        depth = _LARGEST + _LINE * _CAPTION * max(map(len, self._wrapped(cell, _CAPTION)))
        height = max(height, depth, 1.6 * LEGEND_SIZE * len(entries.split("\n")))
        self._wanted = None if isinstance(place, Axes) else cell
        size = count * cell + beside + _FRAME, height + depth + _FRAME / 2
        return axes_in(place, size[0] / 72, size[1] / 72)

    def finish(self, ax: Axes, title: str) -> float:
        """Add the title, the legend and the captioned pictures, and return a column's width."""
        count = len(self._pictures)
        ax.set(xlim=(-0.5, count - 0.5), xticks=[])
        add_legend(ax, self._keys, loc="upper left", bbox_to_anchor=(1, 1))
        cell = self._wanted or ax.get_window_extent().width * 72 / ax.figure.dpi / count
        letters = int(max(cell * count, _LEAST_WIDTH / 2) / (0.55 * _TITLE))
        parts = [part for line in title.split("\n") for part in wrapped(line, letters)]
        ax.set_title("\n".join(parts), size=_TITLE, loc="left", parse_math=False)
        size, text = min(cell, _LARGEST), min(_CAPTION, cell / 5)
        captions = self._wrapped(cell, text)
        depth = size + _LINE * text * max(map(len, captions))
        strip = ax.inset_axes((0, -2.01, 1, 2), xlim=(0, cell * count), ylim=(-depth, 0))
        strip.set_aspect("equal", "box", anchor="N")
        strip.set_axis_off()
        centres = [complex((i + 0.5) * cell, -size / 2) for i in range(count)]
        paint(strip, zip(self._pictures, centres, strict=True), size / _FULL)
        for lines, centre in zip(captions, centres, strict=True):
            for j, line in enumerate(lines):
                write(strip, centre - 1j * (size / 2 + (j + 0.5) * _LINE * text), line, text, INK)
        return cell

    def _wrapped(self, cell: float, size: float) -> list[list[str]]:
        def parts(line: str) -> list[str]:
            fitting = len(line) * (cell - size) / max(text_width(line, size), 1)
            return wrapped(line, max(int(fitting), 2))

        return [[part for line in lines for part in parts(line)] for lines in self._captions]
