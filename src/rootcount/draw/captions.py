"""Clean, wrap and measure the labels and captions of a picture, without cutting any short."""

import re
from itertools import chain

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

_WORD = re.compile(r"\S*\s*")
#: The start of an edge in a pattern's text, where a line may break.
_LINK = re.compile(r"(?<![-<!\[\]])(?=[-<!])")


def harmless(text: str) -> str:
    """The text with "?" for each control character, which would make an SVG file ill-formed."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def wrapped(text: str, letters: int) -> list[str]:
    """Wrap text to lines of at most `letters` characters, at a space or an edge if possible.

    >>> wrapped("a:kinase-[binds]->b:gene a-c", 16)
    ['a:kinase', '-[binds]->b:gene', 'a-c']
    """
    lines = [""]
    words = _WORD.findall(harmless(text))
    pieces = ([word] if len(word.rstrip()) <= letters else _LINK.split(word) for word in words)
    for piece in filter(None, chain.from_iterable(pieces)):
        if lines[-1] and len(lines[-1] + piece.rstrip()) > letters:
            lines.append("")
        lines[-1] += piece
        while len(lines[-1].rstrip()) > letters:
            lines[-1:] = lines[-1][:letters], lines[-1][letters:]
    return [line.rstrip() for line in lines]


def text_width(text: str, size: float) -> float:
    """The width in points of the text's longest line, at this font size."""
    measure, font = TextToPath().get_text_width_height_descent, FontProperties(size=size)
    return max(float(measure(harmless(line), font, False)[0]) for line in text.split("\n"))
