"""Theorem 1: formulas in the adjacency matrix."""

import random
import re
from functools import reduce
from itertools import combinations, permutations
from math import comb

import networkx as nx
import numpy as np
import pytest
from matplotlib.mathtext import MathTextParser
from networkx.algorithms.approximation import treewidth_min_degree

import brute
import rootcount as rc
from hosts import Host
from rootcount.algebra import expression as ex

HOST = Host.random(9, 0.7, seed=1)
CONSTANTS = (ex.Ones, ex.Identity)
OPERATIONS = (ex.Product, ex.Entrywise, ex.Kronecker, ex.Vec, ex.Transpose, ex.Combination)


def formula(pattern, rows, cols):
    return rc.formula(pattern, *([pattern.vertices[v] for v in side] for side in (rows, cols)))


def by_brute_force(host, pattern, rows, cols):
    table = np.zeros((host.n,) * len(rows + cols), dtype=np.int64)
    for at, count in brute.copies(*host, pattern.order, pattern.edges, rows + cols).items():
        table[at] = count
    return table.reshape(host.n ** len(rows), host.n ** len(cols))


def read(text, host):
    """The value of a printed formula, as a reader would work it out."""
    n, tokens = host.n, re.findall(r"vec|\d+|\S", text)[::-1]
    symbols = {"A": np.zeros((n, n), int), "I": np.eye(n, dtype=int), "J": np.ones((n, n), int)}
    symbols["A"][tuple(np.array(host.arcs).T)] = 1
    symbols["1"] = np.ones((n, 1), int)

    def take(*wanted):
        return tokens.pop() if tokens and tokens[-1] in wanted else None

    def atom():
        if (token := tokens.pop()) == "vec":
            assert take("(")
        value = symbols[token] if token in symbols else total()
        assert token in symbols or take(")")
        value = value.reshape(-1, 1) if token == "vec" else value
        return value.T if take("ᵀ") else value

    def term():
        coefficient = int(tokens.pop()) if tokens[-1].isdigit() and tokens[-1] != "1" else 1
        values, signs = [atom()], set()
        while tokens and tokens[-1] not in "+-/)":
            signs.add(take("∘", "⊗"))
            values.append(atom())
        assert len(signs) <= 1, "two kinds of product need brackets"
        operation = {"∘": np.multiply, "⊗": np.kron}.get(next(iter(signs), None), np.matmul)
        value = coefficient * reduce(operation, values)
        return value // int(tokens.pop()) if take("/") else value

    def total():
        value = term()
        while sign := take("+", "-"):
            value = value + term() if sign == "+" else value - term()
        return value

    value = total()
    assert not tokens
    return value


def check(host, pattern, rows, cols):
    found, expected = formula(pattern, rows, cols), by_brute_force(host, pattern, rows, cols)
    case = f"{pattern} at {rows}, {cols}: {found}"
    assert expected.any(), case
    values = found.evaluate(host.graph)
    assert values.dtype == np.int64
    assert np.array_equal(values, expected), case
    assert np.array_equal(read(str(found), host), expected), case
    for node in found._expression.walk():
        assert type(node) in (ex.Adjacency, *CONSTANTS, *OPERATIONS), case


def connected(order):
    graphs = (g for g in nx.graph_atlas_g()[1:53] if len(g) == order and nx.is_connected(g))
    return [rc.Pattern(order, tuple(graph.edges)) for graph in graphs]


def root_choices(pattern):
    """Each tuple of up to two roots, once for all those that an automorphism swaps."""
    edges = set(map(frozenset, pattern.edges))
    moves = [
        move
        for move in permutations(range(pattern.order))
        if {frozenset((move[u], move[v])) for u, v in edges} == edges
    ]
    tuples = (roots for k in range(3) for roots in permutations(range(pattern.order), k))
    return sorted({min(tuple(move[v] for v in roots) for move in moves) for roots in tuples})


@pytest.mark.parametrize("order", range(1, 6))
def test_every_connected_pattern_with_up_to_two_roots_equals_brute_force(order):
    assert len(connected(order)) == [1, 1, 2, 6, 21][order - 1]
    for pattern in connected(order):
        for roots in root_choices(pattern):
            check(HOST, pattern, roots[:1], roots[1:])


@pytest.mark.slow
@pytest.mark.parametrize("order", range(1, 6))
def test_every_other_split_of_up_to_two_roots_equals_brute_force(order):
    for pattern in connected(order):
        for roots in root_choices(pattern)[1:]:
            check(HOST, pattern, (), roots)
            check(HOST, pattern, roots, () if len(roots) == 2 else roots)


def random_case(rng, orders, roots):
    order, density = rng.choice(orders), rng.choice([0.2, 0.5, 0.8])
    edges = [pair for pair in combinations(range(order), 2) if rng.random() < density]
    places = tuple(rng.choices(range(order), k=rng.choice(roots)))
    cut = rng.randint(0, len(places))
    return rc.Pattern(order, tuple(edges)), places[:cut], places[cut:]


@pytest.mark.parametrize(
    ("orders", "roots", "cases"),
    [
        ([6], [0, 1, 2], 40),
        ([2, 3, 4, 5, 6], [2, 3, 4], 80),
        pytest.param([3, 4, 5, 6], [0, 1, 2, 3, 4], 600, marks=pytest.mark.slow),
        pytest.param([7], [0, 1, 2], 30, marks=pytest.mark.slow),
    ],
)
def test_random_patterns_and_tuples_equal_brute_force(orders, roots, cases):
    rng = random.Random(cases)
    # The host lacks only two edges, so that every pattern occurs in it.
    n = max(*orders, 6) + 1
    host = Host(n, tuple(sorted(set(combinations(range(n), 2)) - {(0, 1), (1, 2)})))
    sample = [random_case(rng, orders, roots) for _ in range(cases)]
    assert any(len(nx.Graph(pattern.edges)) < pattern.order for pattern, _, _ in sample)
    for case in sample:
        check(host, *case)


def has_k4_minor(graph, roots):
    """Whether the graph has one, as it is or after merging vertices that are not adjacent."""
    return treewidth_min_degree(graph)[0] > 2 or any(
        has_k4_minor(nx.contracted_nodes(graph, *sorted(pair, key=lambda v: v not in roots)), roots)
        for pair in nx.non_edges(graph)
        if len(graph) > 4
    )


def test_kronecker_products_appear_just_where_a_quotient_is_not_series_parallel():
    for pattern in (pattern for order in range(2, 6) for pattern in connected(order)):
        for roots in root_choices(pattern):
            needed = has_k4_minor(nx.Graph([*pattern.edges, *combinations(roots, 2)]), roots)
            for cut in range(len(roots) + 1):
                assert ("⊗" in str(formula(pattern, roots[:cut], roots[cut:]))) == needed


@pytest.mark.parametrize(
    ("pattern", "rows", "cols", "text"),
    [
        ("a-b", "a", "b", "A"),
        ("a-b", "a", "", "A 1"),
        ("a-b", "", "a", "1ᵀ A"),
        ("a-b", "a,b", "", "vec(A)"),
        ("a-b", "", "", "1ᵀ A 1 / 2"),
        ("a b", "a", "b", "J - I"),
        ("a-b-c", "a", "", "A A 1 - A 1"),
        ("a-b-c", "b", "", "((A 1) ∘ (A 1) - A 1) / 2"),
        ("a-b-c-a", "a", "b", "(A A) ∘ A"),
        ("a-b-c-a", "a", "", "((A A) ∘ A) 1 / 2"),
    ],
)
def test_small_formulas_are_those_that_a_person_would_write(pattern, rows, cols, text):
    assert str(rc.formula(pattern, rows, cols)) == text


@pytest.mark.parametrize(("pattern", "rows"), [("K4", "a,b"), ("a-b-c d", ""), ("C4", "a,b,c")])
def test_the_latex_typesets(pattern, rows):
    found = rc.formula(pattern, rows)
    assert found._repr_latex_() == f"${found.latex()}$"
    assert MathTextParser("path").parse(found._repr_latex_()).width > 0


def test_vertex_names_never_reach_the_latex():
    name = r"$\input{x}<b>"
    found = rc.formula([(name, "y"), ("y", "z"), ("z", name)], rows=[name], cols=["y"])
    assert found.latex() == r"(A A) \circ A"


def test_a_census_column_brings_its_roots():
    assert str(rc.formula("o3")) == str(rc.formula("triangle", rows=["a"]))
    with pytest.raises(rc.InputError, match="per edge"):
        rc.formula("e1")


def test_a_collection_gives_an_array_per_graph():
    tables = rc.formula("a-b c").evaluate([nx.path_graph(3), nx.empty_graph(2), nx.cycle_graph(5)])
    assert [table.tolist() for table in tables] == [[[2]], [[0]], [[15]]]


@pytest.mark.parametrize("n", [0, 1, 2])
@pytest.mark.parametrize(("rows", "cols"), [("", ""), ("a", ""), ("a", "b"), ("a,b", "c,a")])
def test_a_graph_without_edges_has_no_copies(n, rows, cols):
    values = rc.formula("K4", rows, cols).evaluate(Host(n, ()).graph)
    assert values.shape == (n ** len(rows[::2]), n ** len(cols[::2]))
    assert not values.any()


def star(leaves):
    return rc.Graph.from_edges([(0, leaf) for leaf in range(1, leaves + 1)])


@pytest.mark.parametrize("rows", ["", "a"])
def test_counts_are_exact_up_to_int64_and_refused_past_it(rows):
    five_leaves = rc.formula("a-b a-c a-d a-e a-f", rows)
    assert 6000**5 < 2**63 < 6300**5
    assert five_leaves.evaluate(star(6000))[0, 0] == comb(6000, 5)
    for leaves in (6300, 17_000):
        with pytest.raises(rc.LimitError, match=r"int64; use rootcount\.count\(graph, 'a-b a-c"):
            five_leaves.evaluate(star(leaves))


@pytest.mark.parametrize(
    ("pattern", "rows", "cols"),
    [("a-b", "a", "b"), ("K5", "", ""), ("C4", "", ""), ("P4", "a,b", "c,d")],
)
def test_what_would_not_fit_in_memory_is_refused(pattern, rows, cols):
    with pytest.raises(rc.LimitError, match=r"may need .* use rootcount\.count"):
        rc.formula(pattern, rows, cols).evaluate(star(300_000))


def test_bad_roots_are_named():
    with pytest.raises(rc.InputError, match="no vertex 'z'"):
        rc.formula("a-b", rows=["z"])
    with pytest.raises(rc.LimitError, match="21 roots"):
        rc.formula("a-b", rows=["a"] * 21)
