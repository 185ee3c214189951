"""Lemma 1 and Proposition 1, on connection matrices that brute force supplies."""

import random
from itertools import combinations

import numpy as np
import pytest

import brute
import rootcount as rc
from hosts import Host
from rootcount.patterns.counting import Counting
from rootcount.patterns.syntax import as_pattern, vertex_positions
from rootcount.results.connection.matrix import from_entries

HOST = Host.random(7, 0.7, seed=1)


def kappa(spec, rows, cols, host=HOST, induced=False):
    pattern = as_pattern(spec)
    r, s = vertex_positions(pattern, rows), vertex_positions(pattern, cols)
    roots = list(dict.fromkeys(r + s))
    found = brute.copies(*host, pattern.order, pattern.edges, roots, induced)
    tuples = np.array(list(found), dtype=np.int64).reshape(len(found), len(roots))
    values = np.array(list(found.values()), dtype=np.int64)
    return from_entries(host.graph, pattern, r, s, tuples[::-1], values[::-1], Counting(induced))


def entries(k):
    stored = k.matrix.tocoo()
    cells = zip(stored.row, stored.col, stored.data.tolist(), strict=True)
    return {k.rows[i] + k.cols[j]: count for i, j, count in cells}


def check(k):
    """The matrix is the connection matrix of the pattern that it claims, and indexed as such."""
    pattern, roots = k.pattern, k.row_roots + k.col_roots
    expected = brute.copies(*HOST, pattern.order, pattern.edges, roots, k.induced)
    assert entries(k) == expected
    assert k.matrix.dtype == np.int64
    assert k.matrix.shape == (len(k.rows), len(k.cols))
    cut = len(k.row_roots)
    for side, found, part in (
        (k.row_roots, k.rows, slice(cut)),
        (k.col_roots, k.cols, slice(cut, None)),
    ):
        if len(side) < 2:
            assert found == ([(v,) for v in range(HOST.n)] if side else [()])
        elif tuple(sorted(side)) in pattern.edges:
            assert found == HOST.arcs
        else:
            assert found == sorted({at[part] for at in expected})


def random_pattern(rng, names):
    edges = [pair for pair in combinations(range(len(names)), 2) if rng.random() < 0.5]
    return rc.Pattern(len(names), tuple(edges), vertices=tuple(rng.sample(names, len(names))))


def random_names(rng, names, most=2):
    return rng.choices(names, k=rng.randint(0, most)) if names else []


@pytest.mark.parametrize("seed", range(60))
def test_lemma_1(seed):
    rng = random.Random(seed)
    names = list("abcde"[: rng.randint(2, 5)])
    rows, cols = random_names(rng, names), random_names(rng, names)
    k = kappa(random_pattern(rng, names), rows, cols, induced=seed % 3 == 0)
    fewer = random_names(rng, rows + cols, 3), random_names(rng, rows + cols)
    for result, sides in [
        (k, (rows, cols)),
        (k.T, (cols, rows)),
        (k.vectorise(), (rows + cols, [])),
        (k.reroot(*fewer), fewer),
    ]:
        check(result)
        assert (result.pattern.edges, result.induced) == (k.pattern.edges, k.induced)
        assert (result.row_roots, result.col_roots) == tuple(
            vertex_positions(k.pattern, side) for side in sides
        )


@pytest.mark.parametrize("seed", range(60))
def test_the_entrywise_product_is_the_matrix_of_the_union(seed):
    rng = random.Random(seed)
    rows, cols = ["a", *random_names(rng, "abc")], random_names(rng, "abcd")
    roots = sorted({*rows, *cols})
    whole = kappa(random_pattern(rng, roots), rows, cols)
    larger = kappa(random_pattern(rng, roots + list("xy"[: rng.randint(0, 2)])), rows, cols)
    for product in (whole * larger, larger * whole):
        check(product)
        assert product.pattern.order == larger.pattern.order
        assert entries(product) == {
            at: n for at, n in entries(larger).items() if at in entries(whole)
        }


def named_edges(pattern):
    return {frozenset(pattern.vertices[v] for v in edge) for edge in pattern.edges}


@pytest.mark.parametrize("seed", range(80))
def test_the_operator_product_is_the_matrix_of_the_union(seed):
    rng = random.Random(seed)
    s = random_names(rng, "mn", 3)
    r, t = (random_names(rng, [*own, *s]) or ([] if s else [own[0]]) for own in ("ab", "xy"))
    left = kappa(random_pattern(rng, sorted({*r, *s})), r, s)
    right = kappa(random_pattern(rng, sorted({*s, *t})), s, t)
    product = left @ right
    check(product)
    assert named_edges(product.pattern) == named_edges(left.pattern) | named_edges(right.pattern)
    assert [product.pattern.vertices[v] for v in product.row_roots + product.col_roots] == r + t


def test_the_paper_builds_the_6_clique_from_b():
    b = kappa("a-b-c", "a,b", "b,c")
    path = b @ b
    assert str(path.pattern) == "a-b-c-d"
    square = path * path.T
    clique = square * square.reroot("a,b", "d,c")
    assert len(clique.pattern.edges) == 6
    six = ((clique @ clique) * clique).reroot("a,b")
    assert (six.pattern.order, len(six.pattern.edges)) == (6, 15)
    for k in (path, square, clique, six):
        check(k)


def test_dropping_roots_is_exact_up_to_int64_and_refused_past_it():
    def total(count):
        values, tuples = np.full(3, count), np.arange(3)[:, None]
        k = from_entries(HOST.graph, as_pattern("a-b"), (0,), (), tuples, values, Counting())
        return k.reroot().matrix[0, 0]

    assert total(2**62) == 3 * 2**61
    with pytest.raises(rc.LimitError, match=r"int64; use rootcount\.count"):
        total(2**63 - 2)


EDGE = ("a-b", "a", "b")


@pytest.mark.parametrize(
    ("left", "sign", "right", "message"),
    [
        (("a-c-b", "a", "b"), "*", ("a-d-b", "a", "b"), "'c' on the left and 'd' on the right"),
        (EDGE, "*", ("a-b", "a,b", ""), "equally many"),
        (EDGE, "*", ("a-b", "a", "a"), "repeat at the same places"),
        (EDGE, "@", ("a-b", "a,b", ""), "as many column roots"),
        (EDGE, "@", ("a-c-b", "a", "b"), "'c' on the right"),
        (("a-c-b", "a", "b"), "@", EDGE, "'c' on the left"),
        (("a-b", "a", "b,b"), "@", ("a-b", "a,b", ""), "repeat at the same places"),
        (EDGE, "*", (*EDGE, HOST, True), "induced"),
        (EDGE, "@", (*EDGE, Host.random(7, 0.7, seed=2)), "same graph"),
    ],
)
def test_an_unmet_precondition_is_named(left, sign, right, message):
    with pytest.raises(rc.InputError, match=message):
        kappa(*left) * kappa(*right) if sign == "*" else kappa(*left) @ kappa(*right)


def test_only_roots_can_be_rerooted():
    with pytest.raises(rc.InputError, match="'c' is not a root"):
        kappa("a-b-c", "a", "b").reroot("c")


def test_a_product_past_the_largest_pattern_is_refused():
    path = kappa("P6", "a,b,c,d,e", "f", Host(2, ()))
    with pytest.raises(rc.LimitError, match="11 vertices"):
        path @ path.T


def test_the_repr_says_what_was_counted():
    assert repr(kappa("a-b-c", "a,b", "b,c", Host(3, ((0, 1), (1, 2))))) == (
        "<ConnectionMatrix of 'a-b-c', rows ['a', 'b'], cols ['b', 'c'], not induced: "
        "4 x 4, 2 non-zero>"
    )
