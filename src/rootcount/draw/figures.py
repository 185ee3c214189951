"""Make the axes for a plot, and save a figure so that the same data give the same file."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rootcount.system.notes import note, shown

#: The user's axes, an empty figure, or None for a new figure of pyplot's.
Place = Axes | Figure | None

#: The most pixels on a side. An atlas of order 7 at full resolution would take most of a gigabyte.
_DOTS_PER_INCH, _MOST_PIXELS = 108, 8000
#: Saved files use these and the default style. The user's could move labels, or run TeX on them.
_STYLE: dict[Any, Any] = {"svg.fonttype": "none", "svg.hashsalt": "rootcount"}
#: Without a date, the same pictures give the same file.
_METADATA = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}, "png": {}}
FORMATS = tuple(_METADATA)
_LACKING = r"Glyph (\d+) .*missing from"


def axes_in(place: Place, width: float, height: float) -> Axes:
    """The given axes, or new ones in a figure of this size in inches."""
    if isinstance(place, Axes):
        return place
    if place is None:
        from matplotlib import pyplot

        place = pyplot.figure()
    place.set_size_inches(width, height)
    place.set_layout_engine("constrained")
    return place.add_subplot()


def save_plot(plot: Callable[[Figure], object], stream: BinaryIO, format: str) -> None:
    """Call `plot` with an empty figure, and write that to `stream` as svg, png or pdf."""
    with style.context(["default", _STYLE]), _lacking_letters(format):
        plot(figure := Figure())
        dpi = min(_DOTS_PER_INCH, _MOST_PIXELS / max(figure.get_size_inches()))
        figure.savefig(stream, format=format, dpi=dpi, metadata=_METADATA[format])


@contextmanager
def _lacking_letters(format: str) -> Iterator[None]:
    """Merge Matplotlib's warnings about missing glyphs into one note, or into none for SVG."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", _LACKING)
        yield
    letters: dict[str, None] = {}
    for each in caught:
        if found := re.match(_LACKING, str(each.message)):
            letters[chr(int(found[1]))] = None
        else:
            warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
    if letters and format != "svg":
        note(
            f"the picture's font lacks the letters {shown(''.join(letters), 10)}, and shows boxes "
            "for them; a picture saved as .svg has them"
        )
