"""Forbidden edges and written roots, in the text of a pattern and in `Pattern`."""

import pickle
import random
from itertools import permutations

import networkx as nx
import pytest

import rootcount as rc
from rootcount.patterns.syntax import as_pattern


@pytest.mark.parametrize(
    ("text", "edges", "non_edges", "non_arcs"),
    [
        ("a-b-c-d a!-c", ((0, 1), (1, 2), (2, 3)), ((0, 2),), ()),
        ("a-b-c!-a", ((0, 1), (1, 2)), ((0, 2),), ()),
        ("a!-b!-c", (), ((0, 1), (1, 2)), ()),
        ("a->b b!->a", ((0, 1),), (), ((1, 0),)),
        ("a->b<-!c", ((0, 1),), (), ((2, 1),)),
        ("a:X!-b:Y", (), ((0, 1),), ()),
    ],
)
def test_the_syntax(text, edges, non_edges, non_arcs):
    pattern = as_pattern(text)
    assert (pattern.edges, pattern.non_edges, pattern.non_arcs) == (edges, non_edges, non_arcs)
    assert pattern.directed == bool(non_arcs)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("a!->b b!->a", "a!-b"),
        ("a!-b a!->b", "a!-b"),
        ("a-b a!->b", "a<-b a!->b"),
        ("a-[x]-b a!->b", "a<-[x]-b a!->b"),
    ],
)
def test_equal_conditions_are_equal_patterns(one, other):
    assert as_pattern(one) == as_pattern(other)
    assert hash(as_pattern(one)) == hash(as_pattern(other))
    assert as_pattern(one) not in (as_pattern("a b"), as_pattern("a<-b"))


def test_a_pattern_reads_back_from_its_text():
    def by_name(p):
        name = p.vertices
        unordered = [{frozenset((name[u], name[v])) for u, v in s} for s in (p.edges, p.non_edges)]
        ordered = [{(name[u], name[v]) for u, v in s} for s in (p.arcs, p.non_arcs)]
        return set(name), unordered, ordered

    rng = random.Random(0)
    for _ in range(100):
        pairs = rng.sample(list(permutations(range(5), 2)), 8)
        cut = rng.randrange(6)
        pattern = rc.Pattern(5, (), arcs=pairs[:cut], non_arcs=pairs[cut:])
        assert by_name(as_pattern(str(pattern))) == by_name(pattern)
        assert pickle.loads(pickle.dumps(pattern)) == pattern


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a-b a!-b", "needs and forbids a-b"),
        ("a->b b!-a", "needs and forbids a-b"),
        ("a->b a!->b", "needs and forbids a->b"),
        ("a<-[x]->b a<-!b", "needs and forbids b->a"),
        ("a-b a!->b b!->a", "needs and forbids a-b"),
        ("a!-a", "loop"),
        *(
            (text, "forbid an edge as a!-b")
            for text in ("a!b", "a-!b", "a!-[x]-b", "a!<->b", "a!-")
        ),
    ],
)
def test_refused_text(text, message):
    with pytest.raises(rc.InputError, match=message):
        as_pattern(text)


@pytest.mark.parametrize("pairs", [[(0, 3)], [(-1, 0)], [(1, 1)], [0, 1], "ab", [(0, 1, "x")]])
@pytest.mark.parametrize("field", ["non_edges", "non_arcs"])
def test_refused_fields(field, pairs):
    with pytest.raises(rc.InputError):
        rc.Pattern(3, (), **{field: pairs})


def test_a_pickle_without_the_fields_loads():
    old = rc.Pattern(2, (), arcs=[(0, 1)])
    del vars(old)["non_edges"], vars(old)["non_arcs"]
    assert b"non_edges" not in (stored := pickle.dumps(old))
    assert {pickle.loads(stored)} == {as_pattern("a->b")}
    assert str(pickle.loads(stored)) == "a->b"


def test_a_formula_has_no_forbidden_edge():
    with pytest.raises(rc.InputError, match="without forbidden edges; `count`"):
        rc.formula("a-b-c a!-c")


@pytest.mark.parametrize(
    ("text", "roots"),
    [("a-b-c", "a"), ("x-y-z", "z,x"), ("a->b c!-a", "c"), ('a:"x at b"-b', "b"), ("at-b", "at")],
)
def test_a_rooted_pattern_reads_as_it_prints(text, roots):
    rooted = as_pattern(text, roots)
    assert as_pattern(repr(rooted).removeprefix("<Pattern ").removesuffix(">")) == rooted


def test_roots_in_the_text():
    assert as_pattern("a-b-c-a at the edge a-b") == as_pattern("e1")
    assert as_pattern("030T at c") == as_pattern("030T", "c")
    assert as_pattern("a-b-c at a", roots="b").roots == (1,)
    assert as_pattern("a-b at").order == 3
    assert rc.count(nx.path_graph(4), "a-b-c at a")["count"].tolist() == [1, 1, 1, 1]
    with pytest.raises(rc.InputError, match="no vertex 'd'"):
        as_pattern("a-b-c at d")


@pytest.mark.parametrize("kind", [nx.MultiDiGraph, nx.MultiGraph])
def test_parallel_links_are_refused_unless_their_types_differ(kind):
    both = kind([(0, 1, {"sign": "+"}), (0, 1, {"sign": "-"})])
    with pytest.warns(rc.RootcountWarning):
        untyped = rc.read(both, directed=both.is_directed())
    typed = rc.read(both, directed=both.is_directed(), edge_types="sign")
    assert rc.count(typed, both)["count"].tolist() == [1]
    for graph, pattern in (typed, kind([(0, 1), (0, 1)])), (untyped, both):
        with pytest.raises(rc.InputError, match="2 parallel"):
            rc.count(graph, pattern)
    with pytest.raises(rc.InputError):
        rc.formula(both)
