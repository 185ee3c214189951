"""Forbidden edges, weights and homomorphisms together, and on the hosts that change the plan."""

import random
from itertools import permutations

import networkx as nx
import numpy as np
import pytest
from weighted_hosts import DRAWS, Weighted

import brute_marks
import brute_values
import rootcount as rc
from hosts import nonzero
from marked import LETTERS, Marked, Shape

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")]

KINDS = [
    ("product", "whole"),
    ("product", "signed"),
    ("intensity", "decades"),
    ("probability", "chances"),
]


def random_text(host, order, induced, forbids, rng):
    """A pattern that has arrows on all its edges or on none, and mostly a copy in the host."""
    while True:
        shape = Shape.within(host, order, induced, rng)
        if host.directed:
            shape = Shape(order, tuple(fact for fact in shape.facts if fact[0] != "edge"))
        if not host.directed or any(fact[0] == "arc" for fact in shape.facts):
            break
    facts, words = brute_marks.closure(shape.facts), [shape.text]
    for u, v in permutations(range(order), 2) if forbids else ():
        if ("edge", u, v, None) not in facts and rng.random() < 0.15:
            words.append(f"{LETTERS[u]}!-{LETTERS[v]}")
        elif host.directed and ("arc", u, v, None) not in facts and rng.random() < 0.15:
            words.append(f"{LETTERS[u]}!->{LETTERS[v]}")
    return " ".join(words)


@pytest.mark.parametrize("seed", range(60))
def test_random_questions(seed):
    rng = random.Random(seed)
    (how, draw), directed = rng.choice(KINDS), rng.random() < 0.5
    homomorphisms = how == "product" and rng.random() < 0.4
    induced = not homomorphisms and rng.random() < 0.5
    case = Weighted.random(draw, 9, rng.uniform(0.4, 0.8), directed, "XY", "st", seed)
    order = rng.randint(2, 3 if directed and induced else 4)
    texts = (random_text(case.host, order, induced, not homomorphisms, rng) for _ in range(100))
    text = next(text for text in texts if case.sums(text, (), induced, how, homomorphisms))
    roots = rng.sample(LETTERS[:order], rng.randint(0, min(order, 3)))
    counts = rc.count(case.graph, text, roots, induced, weighted=how, homomorphisms=homomorphisms)
    case.check(counts, induced, how, homomorphisms)


@pytest.mark.parametrize("hubs", [1, 3])
@pytest.mark.parametrize(
    ("text", "roots", "how", "draw"),
    [
        ("a-c-b a-d-b a-e-b", "a", "product", "whole"),
        ("a-b-c-d-e-a a-c", "c", "intensity", "decades"),
        ("a-b-c-d-a a-e-c b!-d", "", "probability", "chances"),
        ("a:X-b-c-d-a b-e-d a!-c", "a,b", "product", "signed"),
        ("a->b->c->d->e<-a a!->c", "b", "product", "whole"),
    ],
)
def test_around_hubs(text, roots, how, draw, hubs, with_hubs):
    with_hubs(hubs)
    case = Weighted.random(draw, 10, 0.6, ">" in text, "XY")
    case.check(rc.count(case.graph, text, roots, weighted=how), False, how)
    n, facts, _ = case.host
    places = [LETTERS.index(root) for root in roots.split(",") if root]
    for maps in [False] if "!" in text else [False, True]:
        found = rc.count(case.graph, text, roots, homomorphisms=maps)
        assert nonzero(found) == brute_values.counts(n, facts, text, places, homomorphisms=maps)


def web(draw, copies=1):
    """Copies of one small two-mode graph, side by side, and that graph."""
    rng = random.Random(2)
    edges = [(u, v) for u in range(4) for v in range(4, 9) if rng.random() < 0.7]
    weights = {edge: DRAWS[draw](rng) for edge in edges}
    weights |= {(v, u): weight for (u, v), weight in weights.items()}
    facts = [("edge", *edge, None) for edge in edges]
    facts += [("vertex", v, "XY"[v >= 4]) for v in range(9)]
    shifts = [range(9 * k, 9 * k + 9) for k in range(copies)]
    return Weighted(
        Marked(9 * copies, tuple(brute_marks.renamed(f, s) for s in shifts for f in facts), False),
        {(s[u], s[v]): weight for s in shifts for (u, v), weight in weights.items()},
    )


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(("how", "draw"), [KINDS[0], KINDS[3]])
@pytest.mark.parametrize(
    ("text", "roots"), [("a-b-c-d-e a!-d a!-c", "b"), ("a-b-c-d-e-a", ""), ("a-b-c-d-a d-e", "a,b")]
)
def test_a_host_without_odd_cycles(text, roots, how, draw, induced):
    """It has so many edges that it is searched for them."""
    case = web(draw, 32)
    assert case.graph.m > 384
    counts = rc.count(case.graph, text, roots, induced, weighted=how)
    if text == "a-b-c-d-e-a":
        assert counts.values.tolist() == [[0]]
    else:
        case.check(counts, induced, how)


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    ("text", "roots"),
    [
        ("a:X-b:Y-c:X-d:Y", "at the edge b-c"),
        ("a:X-b:Y-c:X-d:Y-a", "at the edge a-b"),
        ("a:X-b:Y-c:X-d:Y-e:X a!-d", "at b,a"),
        ("a:X-b:Y-c:X-d:Y-e:X a!-d", ""),
    ],
)
def test_the_sides_as_types(text, roots, induced):
    case = web("whole")
    counts = rc.count(case.graph, f"{text} {roots}", induced=induced, weighted="product")
    case.check(counts, induced, "product")
    web("ones").check(rc.count(case.graph, f"{text} {roots}", induced=induced), induced, "product")


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("length", [11, 16, 24])
def test_long_closed_walks(length, directed):
    source = nx.gnp_random_graph(7, 0.45, seed=length, directed=directed)
    steps = [(v, (v + 1) % length) for v in range(length)]
    adjacency = nx.to_numpy_array(source, dtype=int).astype(object)
    shorter = np.linalg.matrix_power(adjacency, length - 1)
    walks = adjacency * shorter.T

    def count(*roots):
        cycle = rc.Pattern(length, steps, roots, arcs=steps if directed else ())
        return nonzero(rc.count(source, cycle, homomorphisms=True))

    assert count() == {(): walks.sum()}
    assert count(0) == {(v,): n for v, n in enumerate(walks.sum(axis=1)) if n}
    assert count(0, 1) == {pair: n for pair, n in np.ndenumerate(walks) if n}
