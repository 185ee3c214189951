"""Parse what a user gives as a pattern (text, a name, edges or a graph) into a `Pattern`."""

import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from itertools import chain
from numbers import Integral
from typing import Any, TypeAlias

from rootcount.errors import InputError
from rootcount.patterns.catalogue import COLUMN_NAME, column
from rootcount.patterns.names import SHAPES, TRIADS, is_shape, shape, triad
from rootcount.patterns.networkx import from_networkx, is_networkx, possible_types, require_simple
from rootcount.patterns.pattern import MAX_ORDER, Pattern, forbids, too_large
from rootcount.patterns.walks import read_walks
from rootcount.system.notes import note, shown

#: Walks or a name, pairs of vertices, a NetworkX graph, or a pattern.
PatternLike: TypeAlias = str | Pattern | Iterable[Any]
#: Vertex names, as a sequence or as text such as "a,b".
VertexNames: TypeAlias = str | Iterable[Hashable]

_WORD = re.compile(r"[^\s,]+")
#: How a rooted pattern prints: `at a`, `at a,c` or `at the edge a-b`.
_AT_ROOTS = re.compile(r"\sat\s+(?:the edge (\w+)-(\w+)|(\w+(?:[\s,]+\w+)*))\Z")


def as_pattern(spec: PatternLike, roots: VertexNames | None = None) -> Pattern:
    """Parse `spec` into a `Pattern`, rooted at the vertices that `roots` names.

    If `roots` is None, a census column, a `Pattern` and text such as "a-b at a" keep their own.

    >>> as_pattern("a-b-c-a c-d", roots="d")
    <Pattern a-b-c-a c-d at d>
    >>> as_pattern("e1")
    <Pattern e1: a-b-c-a at the edge a-b>
    >>> as_pattern([(1, 2), (2, 3)], roots=[3, 1])
    <Pattern 1-2-3 at 3,1>
    >>> as_pattern("a-b-c at b").roots
    (1,)
    """
    pattern = _read(spec)
    return pattern if roots is None else _rooted(pattern, roots)


def _rooted(pattern: Pattern, roots: VertexNames, per_edge: bool = False) -> Pattern:
    positions = vertex_positions(pattern, roots)
    if (positions, per_edge) == (pattern.roots, pattern.per_edge):
        return pattern
    # A column's name includes its roots, so it would be wrong with any others.
    name = "" if COLUMN_NAME.fullmatch(pattern.name) else pattern.name
    return replace(pattern, roots=positions, per_edge=per_edge, name=name)


def vertex_positions(pattern: Pattern, names: VertexNames) -> tuple[int, ...]:
    """Convert names of a pattern's vertices to their numbers. Names may repeat.

    >>> vertex_positions(as_pattern("x-y-z"), "z,x,z")
    (2, 0, 2)
    """
    if isinstance(names, str):
        names = [names] if names in pattern.vertices else _WORD.findall(names)
    elif isinstance(names, set | frozenset) or not isinstance(names, Iterable):
        raise InputError(f"give roots in order, as in ['a', 'b'] or 'a,b', not as {names!r}")
    wanted = [str(name) for name in names]
    for name in wanted:
        if name not in pattern.vertices:
            known = ", ".join(pattern.vertices)
            raise InputError(f"the pattern has no vertex {name!r}; its vertices are {known}")
    return tuple(map(pattern.vertices.index, wanted))


def two_sided(
    spec: PatternLike, rows: VertexNames | None, cols: VertexNames | None
) -> tuple[Pattern, tuple[int, ...], tuple[int, ...]]:
    """Parse a connection matrix's pattern. Returns it, and its row and column roots as numbers.

    If `rows` and `cols` are both None, the pattern's own roots are the rows.

    >>> two_sided("x-y-z", "z,x", "z")
    (<Pattern x-y-z at z,x>, (2, 0), (2,))
    """
    pattern = _read(spec)
    if rows is None and cols is None:
        if pattern.per_edge:
            a, b = (pattern.vertices[root] for root in pattern.roots)
            raise InputError(
                "a matrix has ordered roots, and this pattern is counted per edge; "
                f"name the rows and the columns, as in rows {a} and cols {b}"
            )
        return pattern, pattern.roots, ()
    r, s = (() if names is None else vertex_positions(pattern, names) for names in (rows, cols))
    return as_pattern(pattern, [pattern.vertices[root] for root in dict.fromkeys(r + s)]), r, s


def require_plain(spec: PatternLike, pattern: Pattern, what: str) -> None:
    """Refuse a pattern with arrows, types or forbidden edges, for the feature named `what`."""
    if pattern.directed or pattern.typed or forbids(pattern):
        lacking = "forbidden edges" if forbids(pattern) else "arrows or types"
        raise InputError(
            f"{what} is for patterns without {lacking}; `count` and `matrix` "
            "(connection_matrix) take those that have them"
        )
    if not is_networkx(spec):
        return
    require_simple(spec)
    if names := [*chain(*possible_types(spec).values())]:
        note(f"ignored the pattern's attribute {', '.join(map(shown, names))}; {what} has no types")


def _read(spec: Any) -> Pattern:
    if isinstance(spec, Pattern):
        return spec
    if isinstance(spec, str):
        text = spec.strip()
        if not (at := _AT_ROOTS.search(text)):
            return _from_text(text)
        pattern = _from_text(text[: at.start()].rstrip())
        return _rooted(pattern, at[3] or at.group(1, 2), per_edge=not at[3])
    if is_networkx(spec):
        return from_networkx(spec)
    if isinstance(spec, Mapping) and spec and all(isinstance(name, str) for name in spec):
        raise InputError("give one pattern here, not a dict; count and motifs take several by name")
    if isinstance(spec, Iterable):
        return _from_pairs(spec)
    raise InputError(
        "a pattern is text such as 'a-b-c-a', a list of edges, a NetworkX graph or a Pattern, "
        f"not {type(spec).__name__}"
    )


def _from_text(text: str) -> Pattern:
    if is_shape(text):
        return shape(text)
    if text in TRIADS:
        return triad(text)
    if COLUMN_NAME.fullmatch(text):
        return column(text)
    if re.fullmatch(r"\w+", text):
        raise _unknown_name(text)
    pattern = read_walks(text)
    pairs = pattern.edges + pattern.non_edges + pattern.non_arcs
    joined = {pattern.vertices[end] for pair in pairs for end in pair}
    # Beside walks such as a1-a2, the word a3 is plainly a vertex.
    if not any(map(COLUMN_NAME.fullmatch, joined)) and (
        word := next(filter(COLUMN_NAME.fullmatch, pattern.vertices), None)
    ):
        note(
            f"took {word} as a lone vertex of the pattern, not as a census column; "
            "census --columns (columns=) counts several columns"
        )
    for word in pattern.vertices:
        if word in TRIADS and word not in joined and not word.isdigit():
            note(f"took {word} as a lone vertex of the pattern, not as a triad")
    return pattern


def _unknown_name(word: str) -> InputError:
    if word in ("003", "012", "102"):
        walks = {"003": "a b c", "012": "a->b c", "102": "a<->b c"}[word]
        return InputError(f"only connected triads go by name; write {word} as {walks!r}")
    from difflib import get_close_matches

    recased = [form for form in (word.upper(), word.lower()) if is_shape(form) or form in TRIADS]
    close = recased or get_close_matches(word, SHAPES, n=1)
    hint = f" (did you mean {close[0]}?)" if close else ""
    return InputError(
        f"there is no pattern named {word[:60]!r}{hint}; write walks such as a-b-c-a, or one of "
        f"{', '.join(SHAPES)}, C7, K5, K2,3, P4, a triad such as 030T or a column such as o23"
    )


def _from_pairs(pairs: Iterable[Any]) -> Pattern:
    vertices: dict[Any, None] = {}
    edges = []
    for pair in pairs:
        # Text of two characters, such as "C3", would unpack as an edge.
        if isinstance(pair, str | bytes):
            raise InputError(
                f"the pattern's edge {pair!r} is not a pair of vertices; give one pattern at a "
                "time, as one text such as 'a-b b-c' or as pairs such as [('a', 'b'), ('b', 'c')]. "
                "count and motifs take several as a dict from name to pattern"
            )
        try:
            u, v = pair
            vertices |= {u: None, v: None}
        except (TypeError, ValueError):
            raise InputError(f"the pattern's edge {pair!r} is not a pair of vertices") from None
        if len(vertices) > MAX_ORDER:
            raise too_large(f"the edge {pair!r} brings the pattern to {len(vertices)} vertices")
        edges.append((u, v))
    numeric = all(isinstance(v, Integral) for v in vertices)
    number = {vertex: i for i, vertex in enumerate(sorted(vertices) if numeric else vertices)}
    ends = tuple((number[u], number[v]) for u, v in edges)
    return Pattern(len(number), ends, vertices=tuple(map(str, number)))
