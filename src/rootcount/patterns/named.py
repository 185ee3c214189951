"""Parse several named patterns, from a dict or a command line, to be counted together."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias, TypeGuard

from rootcount.errors import InputError
from rootcount.patterns.pattern import Pattern
from rootcount.patterns.syntax import PatternLike, VertexNames, as_pattern
from rootcount.system.notes import counted, shown

#: One pattern, or several by name.
Patterns: TypeAlias = PatternLike | Mapping[str, PatternLike]

#: NAME=PATTERN. An "=" after a quote or a bracket belongs to the pattern.
_NAMED = re.compile(r"""([^="'\[]*)=(.*)""", re.DOTALL)


def is_named(spec: object) -> TypeGuard[Mapping[str, PatternLike]]:
    # A mapping with pairs as its keys, such as a NetworkX graph's edges, is one pattern.
    return isinstance(spec, Mapping) and all(isinstance(name, str) for name in spec)


def named(specs: Mapping[str, PatternLike], roots: VertexNames | None) -> dict[str, Pattern]:
    """Parse each pattern of a dict and root it at `roots`. All must have equally many roots.

    >>> named({"loop": "a->b->c->a", "tail": "a->b"}, "a")
    {'loop': <Pattern a->b->c->a at a>, 'tail': <Pattern a->b at a>}
    """
    if not specs:
        raise InputError("no pattern was given")
    roots = list(roots) if isinstance(roots, Iterator) else roots
    found = {}
    for name, spec in specs.items():
        if not name.strip():
            raise InputError("a pattern's name is its column's, and cannot be empty")
        try:
            found[name] = as_pattern(spec, roots)
        except InputError as error:
            raise InputError(f"{shown(name)}: {error}") from None
    kinds = {_kind(pattern): name for name, pattern in found.items()}
    if len(kinds) > 1:
        raise InputError(
            "patterns that are counted together share their rows, but "
            + " and ".join(f"{shown(name)} {kind}" for kind, name in kinds.items())
            + "; name the same roots for all"
        )
    return found


def _kind(pattern: Pattern) -> str:
    return "is per edge" if pattern.per_edge else f"has {counted(len(pattern.roots), 'root')}"


def from_arguments(words: Sequence[str]) -> str | dict[str, str]:
    """Split command-line words into patterns: a single one, or any number as NAME=PATTERN.

    >>> from_arguments(["ffl=030T", "loop=a->b->c->a"])
    {'ffl': '030T', 'loop': 'a->b->c->a'}
    """
    if len(words) == 1 and not _NAMED.fullmatch(words[0]):
        return words[0]
    found: dict[str, str] = {}
    for word in words:
        if not (parts := _NAMED.fullmatch(word)):
            raise InputError(
                f"the pattern {shown(word)} has no name; give several patterns as NAME=PATTERN, "
                "and quote a pattern that has spaces or arrows, as in 'a->b c->b'"
            )
        if (name := parts[1].strip()) in found:
            raise InputError(f"two patterns have the name {shown(name)}")
        found[name] = parts[2]
    return found
