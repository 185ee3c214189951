"""Patterns that go by a name, such as `bull` or `C7`."""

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
_FAMILY = re.compile(r"([CKP])([0-9]+)|K([0-9]+),([0-9]+)")


def is_shape(word: str) -> bool:
    return word in SHAPES or bool(_FAMILY.fullmatch(word))


def shape(name: str) -> Pattern:
    """The unrooted pattern of a name for which `is_shape` holds."""
    if name in SHAPES:
        edges = tuple(("abcde".index(e[0]), "abcde".index(e[1])) for e in SHAPES[name].split())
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
