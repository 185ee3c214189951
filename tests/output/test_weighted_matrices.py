"""Connection matrices with weights or forbidden edges, whose entries brute force supplies."""

from collections import Counter
from itertools import permutations
from math import prod

import numpy as np
import pytest
from scipy.io import mmread

import rootcount as rc
from rootcount.patterns.counting import Counting
from rootcount.patterns.syntax import as_pattern, vertex_positions
from rootcount.results.connection.matrix import from_entries

UPPER = np.triu(np.random.default_rng(3).integers(-3, 5, (6, 6)), 1)
WHOLE = UPPER + UPPER.T
FRACTIONS = WHOLE / 7


def sums(weights, pattern, roots):
    """At each tuple, the product of the weights, summed over the distinct copies."""
    copies = {}
    for at in permutations(range(len(weights)), pattern.order):
        edges, apart = (
            frozenset(frozenset((at[u], at[v])) for u, v in pairs)
            for pairs in (pattern.edges, pattern.non_edges)
        )
        if not any(weights[tuple(pair)] for pair in apart):
            value = prod(weights[tuple(edge)].item() for edge in edges)
            copies[tuple(at[root] for root in roots), frozenset(at), edges, apart] = value
    found = Counter()
    for (place, *_), value in copies.items():
        found[place] += value
    return {place: value for place, value in found.items() if abs(value) > 1e-12}


def kappa(weights, text, rows, cols, how="product"):
    pattern = as_pattern(text)
    r, s = vertex_positions(pattern, rows), vertex_positions(pattern, cols)
    found = sums(weights, pattern, r + s)
    graph = rc.read(weights, format="adjacency", weighted=True)
    tuples, values = np.array(list(found)), np.array(list(found.values()))
    return from_entries(graph, pattern, r, s, tuples, values, Counting(weighted=how))


def check(weights, k):
    stored = k.matrix.tocoo()
    cells = zip(stored.row, stored.col, stored.data, strict=True)
    found = {k.rows[i] + k.cols[j]: value for i, j, value in cells if abs(value) > 1e-12}
    assert found == pytest.approx(sums(weights, k.pattern, k.row_roots + k.col_roots))
    assert (k.matrix.dtype, k.weighted) == (weights.dtype, "product")


@pytest.mark.parametrize("weights", [WHOLE, FRACTIONS])
def test_operations_give_the_weighted_matrix_of_their_pattern(weights):
    edge, triangle = kappa(weights, "a-b", "a", "b"), kappa(weights, "a-b-c-a", "a", "b")
    path = edge @ edge
    for k in (triangle.T, triangle.reroot("a"), triangle.reroot(), path, path * edge):
        check(weights, k)


def test_products_keep_forbidden_edges():
    edge, apart = kappa(WHOLE, "a-b", "a", "b"), kappa(WHOLE, "a!-b", "a", "b")
    for k in (edge @ apart, (edge @ edge) * apart):
        assert len(k.pattern.non_edges) == 1
        check(WHOLE, k)
    with pytest.raises(rc.InputError):
        edge * apart


def test_a_product_that_would_be_wrong_is_refused():
    edge = kappa(WHOLE, "a-b", "a", "b")
    with pytest.raises(rc.InputError, match="count twice"):
        edge * edge
    for other in (kappa(WHOLE, "a-b", "a", "b", None), kappa(2 * WHOLE, "a-b", "a", "b")):
        with pytest.raises(rc.InputError, match="weighted alike"):
            edge @ other
    means = kappa(abs(FRACTIONS), "a-b", "a", "b", "intensity")
    with pytest.raises(rc.InputError, match="intensities do not multiply"):
        means @ means
    for huge in (kappa(WHOLE << 40, "a-b", "a", "b"), kappa(FRACTIONS * 1e200, "a-b", "a", "b")):
        with pytest.raises(rc.LimitError, match=r"too large.*weighted='product'"):
            huge @ huge


@pytest.mark.parametrize(("weights", "field"), [(WHOLE, "integer"), (FRACTIONS, "real")])
def test_files_hold_the_weights(tmp_path, weights, field):
    k = kappa(weights, "a-b", "a", "b")
    k.write(path := tmp_path / "k.mtx")
    assert mmread(path).toarray().tolist() == weights.tolist()
    assert f"coordinate {field} general" in path.read_text()
    assert "% weighted: product" in path.read_text()
    k.write(path := tmp_path / "k.parquet")
    table = rc.load(path)
    assert table["count"].tolist() == [weights[pair] for pair in table.rows]
    assert table.weighted == "product"
