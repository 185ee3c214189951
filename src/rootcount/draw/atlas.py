"""Write an atlas: an image file that shows each of some patterns with its roots and its name."""

import os
from collections.abc import Sequence

from rootcount.draw.figures import FORMATS
from rootcount.draw.picture import Picture
from rootcount.draw.sheet import save
from rootcount.errors import InputError
from rootcount.system.atomic import PathName, replacing


def write_atlas(pictures: Sequence[Picture], path: PathName) -> None:
    """Draw `pictures` into a .svg, .png or .pdf file, whole or not at all."""
    format = os.path.splitext(path)[1].lower().removeprefix(".")
    if format not in FORMATS:
        raise InputError(f"cannot draw into {os.fspath(path)}: end the name in .svg, .png or .pdf")
    if not pictures:
        raise InputError("an atlas needs at least one pattern")
    with replacing(path) as stream:
        save(pictures, stream, format)
