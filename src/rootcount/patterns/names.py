"""Build the patterns that have a name, such as `bull`, `C7` or `030T`."""

import re
from itertools import combinations, pairwise, product

from rootcount.errors import InputError
from rootcount.patterns.pattern import MAX_ORDER, Pattern, too_large

SHAPES = {
    "triangle": "ab bc ca",
    "diamond": "ab bc cd da ac",
    "bull": "ab bc ca ad be",
    "house": "ab bc cd da ae be",
}
#: The connected triads of Holland and Leinhardt, lettered as by NetworkX's `triad_graph`.
TRIADS = {
    "021D": "ba bc",
    "021U": "ab cb",
    "021C": "ab bc",
    "111D": "ac ca bc",
    "111U": "ac ca cb",
    "030T": "ab ac cb",
    "030C": "ac cb ba",
    "201": "ab ba ac ca",
    "120D": "ac ca ba bc",
    "120U": "ac ca ab cb",
    "120C": "ac ca ab bc",
    "210": "ac ca bc cb ab",
    "300": "ab ba ac ca bc cb",
}
_FAMILY = re.compile(r"([CKP])([0-9]+)|K([0-9]+),([0-9]+)")


def is_shape(word: str) -> bool:
    return word in SHAPES or bool(_FAMILY.fullmatch(word))


def _pairs(letters: str) -> tuple[tuple[int, int], ...]:
    return tuple(("abcde".index(pair[0]), "abcde".index(pair[1])) for pair in letters.split())


def triad(name: str) -> Pattern:
    """Build the 3-vertex digraph with this triad name, such as "030T".

    >>> triad("030T")
    <Pattern 030T: a->b<-c<-a>
    """
    return Pattern(3, (), name=name, arcs=_pairs(TRIADS[name]))


def shape(name: str) -> Pattern:
    """The unrooted pattern with a name such as "bull", "C7" or "K2,3"."""
    if name in SHAPES:
        edges = _pairs(SHAPES[name])
        return Pattern(max(map(max, edges)) + 1, edges, name=name)
    # As floats, since `int` refuses numbers of thousands of digits.
    sizes = [float(size) for size in name[1:].split(",")]
    if sum(sizes) > MAX_ORDER:
        raise too_large(f"{name[:20]} is too large")
    order, first = int(sum(sizes)), int(sizes[0])
    least = 3 if name[0] == "C" else 1
    if min(sizes) < least:
        raise InputError(f"there is no pattern {name}; the number must be at least {least}")
    if len(sizes) == 2:
        edges = tuple(product(range(first), range(first, order)))
    elif name[0] == "K":
        edges = tuple(combinations(range(order), 2))
    else:
        edges = tuple(pairwise([*range(order), 0] if name[0] == "C" else range(order)))
    return Pattern(order, edges, name=name)
