"""Forbidden edges, weights and homomorphisms, by trying every map. It shares no package code.

Hosts and patterns are the facts of `brute_marks`. A pattern may also have the facts
("no edge", u, v, None) and ("no arc", u, v, None). Weights are a dict from each arc to a number,
with both arcs for an edge of a host without directions.
"""

import re
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, permutations, product
from math import prod

from brute_marks import closure, copies, renamed

_VERTEX = r"([a-j])(?::(\w+))?"
_LINK = r"(<?)(!?)-(?:\[([^]]+)\]-)?(!?)(>?)"


def read(text):
    """The order and the facts of walks over a, b, c, ..., whose types need no quotes.

    >>> read("a:X<-[+]-b a!-c")
    (3, (('vertex', 0, 'X'), ('arc', 1, 0, '+'), ('no edge', 0, 2, None)))
    """
    facts, order = [], 0
    for walk in text.split():
        steps = list(re.finditer(f"(?:{_LINK})?{_VERTEX}", walk))
        assert "".join(step[0] for step in steps) == walk
        u = None
        for left, no, kind, late_no, right, letter, own in (step.groups() for step in steps):
            v = ord(letter) - ord("a")
            order, prefix = max(order, v + 1), "no " if no or late_no else ""
            if own:
                facts.append(("vertex", v, own))
            if left:
                facts.append((prefix + "arc", v, u, kind))
            if right:
                facts.append((prefix + "arc", u, v, kind))
            if u is not None and not (left or right):
                facts.append((prefix + "edge", u, v, kind))
            u = v
    return order, tuple(facts)


def _conditions(facts):
    """What must hold, and the untyped edges and arcs that must not."""
    needed = closure([fact for fact in facts if not fact[0].startswith("no ")])
    barred = {(u, v) for what, *about, _ in facts if what.startswith("no ") for u, v in [about]}
    barred |= {(v, u) for what, *about, _ in facts if what == "no edge" for u, v in [about]}
    return needed, barred


def _symmetries(order, needed, barred, roots):
    return sum(
        all(image[root] == root for root in roots)
        and {renamed(fact, image) for fact in needed} == needed
        and {(image[u], image[v]) for u, v in barred} == barred
        for image in permutations(range(order))
    )


def _maps(n, host, order, needed, one_to_one):
    maps = [()]
    for v in range(order):
        now = [fact for fact in needed if max(fact[1:-1]) == v]
        grown = ((*start, w) for start in maps for w in range(n) if not (one_to_one and w in start))
        maps = [image for image in grown if all(renamed(fact, image) in host for fact in now)]
    return maps


def _mean(weights):
    """The geometric mean, to 28 digits."""
    whole = prod(weights)
    if not weights or not whole:
        return Fraction(whole)
    return Fraction((Decimal(whole.numerator) / whole.denominator) ** (Decimal(1) / len(weights)))


def sums(n, host, text, roots=(), induced=False, weights=None, how=None, homomorphisms=False):
    """For each tuple under `roots` that has a copy: the sum of values, and of absolute values.

    >>> sums(3, read("a-b-c")[1], "a-b-c a!-c", [1])
    {(1,): (Fraction(1, 1), Fraction(1, 1))}
    """
    order, facts = read(text)
    needed, barred = _conditions(facts)
    # What is forbidden breaks symmetries whether or not the count is induced.
    symmetries = 1 if homomorphisms else _symmetries(order, needed, barred, roots)
    edges = [(u, v) for u, v in combinations(range(order), 2) if ("edge", u, v, None) in needed]
    arcs = {(u, v) for what, *about, _ in needed if what == "arc" for u, v in [about]}
    if induced:
        pairs = permutations(range(order), 2)
        barred |= {(u, v) for u, v in pairs if ("edge", u, v, None) not in needed}
        barred |= {(v, u) for u, v in arcs} - arcs
    host = closure(host)
    link = "arc" if any(fact[0] == "arc" for fact in host) else "edge"
    if link == "edge":
        barred = {(u, v) for u, v in barred if u < v}
    found = defaultdict(list)
    for image in _maps(n, host, order, needed, not homomorphisms):
        against = [(image[u], image[v]) for u, v in barred]
        against = [pair for pair in against if (link, *pair, None) in host]
        own = [Fraction(weights[image[u], image[v]]) for u, v in arcs or edges] if how else []
        if how == "probability":
            value = prod(own) * prod(1 - Fraction(weights[pair]) for pair in against)
        elif against:
            continue
        else:
            value = _mean(own) if how == "intensity" else prod(own)
        found[tuple(image[root] for root in roots)].append(Fraction(value, symmetries))
    return {key: (sum(found[key]), sum(map(abs, found[key]))) for key in sorted(found)}


def counts(*arguments, **keywords):
    """Only the sums."""
    return {key: total for key, (total, _) in sums(*arguments, **keywords).items()}


def table(n, host, texts, per, induced):
    """The rows of a census, per vertex at a or per graph, whose columns are these patterns."""
    rows, roots = ([(v,) for v in range(n)], (0,)) if per == "vertex" else ([()], ())
    columns = [copies(n, host, *read(text), roots, induced) for text in texts]
    return [[column.get(row, 0) for column in columns] for row in rows]


def form(order, facts, rooted):
    """One value for all patterns that are isomorphic, with the root 0 in place if `rooted`."""
    facts = closure(facts)
    images = (image for image in permutations(range(order)) if not (rooted and image[0]))
    return min(tuple(sorted(repr(renamed(fact, image)) for fact in facts)) for image in images)


def typed_forms(order, rooted, vertex_types, edge_types, directed, sides=None):
    """The forms of all connected patterns of exactly this order that have types everywhere."""
    pairs, kinds, found = list(combinations(range(order), 2)), edge_types or [None], set()

    def states(u, v):
        if not directed:
            return [[], *([("edge", u, v, kind)] for kind in kinds)]
        forth, back = ([[], *([("arc", a, b, k)] for k in kinds)] for a, b in ((u, v), (v, u)))
        return [one + other for one in forth for other in back]

    for chosen in product(*(states(u, v) for u, v in pairs)):
        links, reached = [fact for state in chosen for fact in state], {0}
        for _ in range(order):
            reached |= {w for _, u, v, _ in links if {u, v} & reached for w in (u, v)}
        for types in product(vertex_types or [None], repeat=order) if len(reached) == order else ():
            if sides is None or any(
                all(side[u] != side[v] for _, u, v, _ in links)
                and all(kind in sides[s] for kind, s in zip(types, side, strict=True))
                for side in product((0, 1), repeat=order)
            ):
                on_vertices = [("vertex", v, kind) for v, kind in enumerate(types) if kind]
                found.add(form(order, links + on_vertices, rooted))
    return found
