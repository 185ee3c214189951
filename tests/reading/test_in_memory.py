"""Pairs, arrays, tables and molecules in Python."""

import io
from collections import namedtuple
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse as sp

import rootcount as rc

TRIANGLE = [(0, 1), (0, 2), (1, 2)]
WORDS = [("a", "b"), ("b", "c")]
Link = namedtuple("Link", "year target source")


def from_csv(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


@pytest.mark.parametrize(
    "pairs",
    [
        WORDS,
        tuple(WORDS),
        [["a", "b"], ["b", "c"]],
        [("a", "b", 0.5), ("b", "c", 2)],
        [("a", "b", {"weight": 2}), ("b", "c", {})],
        [{"from": "a", "to": "b"}, {"to": "c", "from": "b"}],
        [Link(2020, "b", "a"), Link(2021, "c", "b")],
        np.array(WORDS),
        np.array(WORDS, [("source", "U1"), ("target", "U1")]),
        nx.Graph(WORDS).edges,
        nx.Graph(WORDS).edges(data=True),
        nx.MultiGraph(WORDS).edges,
        pa.table({"n": [1, 2], "to": ["b", "c"], "from": pa.array(["a", "b"]).dictionary_encode()}),
        pa.record_batch({"x": ["a", "b"], "y": ["b", "c"]}),
        pd.DataFrame(WORDS, index=["e1", "e2"], columns=["x", "y"]),
        from_csv(",x,y\n0,a,b\n1,b,c\n"),
    ],
    ids=range(16),
)
def test_labelled_pairs(take, pairs):
    result = take(pairs)
    assert (result.edges, result.assumptions, result.graph.parts) == (WORDS, [], None)


def test_other_ways_to_hold_pairs(take):
    assert take(zip("ab", "bc", strict=True)).edges == WORDS
    assert sorted(take(set(WORDS)).edges) == WORDS
    assert take([(9, 2), (2, 5)]).labels == [2, 5, 9]
    assert take(np.array([[9, 2], [2, 5], [5, 9]])).labels == [2, 5, 9]
    assert take([((0, 0), (0, 1))]).labels == [(0, 0), (0, 1)]
    assert take([WORDS, TRIANGLE]).graph.parts.tolist() == [0, 3, 6]
    assert rc.census([("a", "b")], 3)["o0"].tolist() == [1, 1]


def test_polars(take):
    polars = pytest.importorskip("polars")
    table = polars.DataFrame(
        {"source": ["a", "b", "c"], "target": ["b", "c", "d"], "weight": [2, 3, 1]}
    )
    assert take(table, min_weight=2).edges == WORDS
    with pytest.raises(rc.InputError, match=r"collect\(\)"):
        take(table.lazy())


@pytest.mark.parametrize(
    "matrix",
    [
        1 - np.eye(3),
        ~np.eye(3, dtype=bool),
        (1 - np.eye(3)).tolist(),
        np.where(np.eye(3), np.nan, 1),
        np.ma.masked_equal(1 + np.eye(3), 2),
        sp.csr_array(np.where(np.eye(3), np.nan, 1)),
        pd.DataFrame(np.where(np.eye(3), np.nan, 1)),
        pd.DataFrame(1 - np.eye(3), dtype="Int64").replace(0, pd.NA),
        SimpleNamespace(edge_index=None, adj=1 - np.eye(3), num_nodes=3),
        SimpleNamespace(
            edge_index=None,
            adj=np.pad(1 - np.eye(3), (0, 2))[..., None] * [1, 0],
            mask=np.arange(5) < 3,
        ),
    ],
    ids=range(10),
)
def test_a_square_is_a_matrix_and_nan_is_no_edge(take, matrix):
    result = take(matrix, strict=True)
    assert (result.labels, result.edges) == ([0, 1, 2], TRIANGLE)


@pytest.mark.parametrize("make", [np.array, sp.coo_array, pd.DataFrame])
def test_nan_off_the_diagonal(take, make):
    assert take(make(np.array([[0, 1, np.nan], [1, 0, 0], [np.nan, 0, 0]]))).edges == [(0, 1)]


@pytest.mark.parametrize(
    ("table", "labels"),
    [
        (pd.DataFrame(1 - np.eye(3), columns=list("abc")), list("abc")),
        (pd.DataFrame(0.3 - 0.3 * np.eye(3), index=list("abc")), list("abc")),
        (from_csv(",5,6,7\n5,0,1,1\n6,1,0,1\n7,1,1,0\n", index_col=0), [5, 6, 7]),
        (from_csv(",2,1,0\n0,4,3,0\n1,2,0,3\n2,0,2,4\n", index_col=0), [0, 1, 2]),
        (from_csv(",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n"), list("abc")),
        (pa.Table.from_pandas(pd.DataFrame(1 - np.eye(3), list("abc"), list("abc"))), list("abc")),
    ],
)
def test_a_table_that_is_a_matrix(take, table, labels):
    result = take(table)
    assert result.labels == labels
    assert list(map(tuple, result.graph.edges.tolist())) == TRIANGLE


@pytest.mark.parametrize(
    "text", ["source,target\n1,2\n2,3\n3,1\n3,X\n", "a,b\n1,2\n2,3\n3,1\nX,3\n"]
)
def test_one_column_of_integers_and_one_of_text(take, text):
    result = take(from_csv(text))
    assert (result.labels, result.graph.m) == (["1", "2", "3", "X"], 4)


@pytest.mark.parametrize(
    "square", [np.array([[0, 1], [1, 1]]), [[0, 1], [1, 1]], pd.DataFrame([[0, 1], [1, 1]])]
)
def test_two_by_two_is_ambiguous(take, square):
    with pytest.raises(rc.InputError, match=r"(?s)2 by 2.*format='edges'.*format='adjacency'"):
        take(square)
    assert take(square, format="edges", directed=True).graph.marks.arrows.tolist() == [True, False]
    assert take(square, format="adjacency", directed=True).graph.marks.arrows.all()


@pytest.mark.parametrize("make", [np.array, sp.csr_array, pd.DataFrame, np.ndarray.tolist])
def test_a_rectangle_needs_two_modes(take, make):
    matrix = make(np.array([[1, 0, 1, 0], [0, 0, 1, 1], [0, 0, 0, 0]]))
    with pytest.raises(rc.InputError, match="two_mode=True"):
        take(matrix)
    result = take(matrix, two_mode=True, strict=True)
    assert result.graph.n == 7
    assert result.edges == [
        (f"row:{a}", f"column:{b}") for a, b in [(0, 0), (0, 2), (1, 2), (1, 3)]
    ]


def test_a_cross_table_of_numbered_things(take):
    table = pd.crosstab(pd.Series([1, 1, 2]), pd.Series([1, 5, 5]))
    with pytest.raises(rc.InputError, match="two_mode=True"):
        take(table)
    assert take(table, two_mode=True).edges == [
        ("row:1", "column:1"),
        ("row:1", "column:5"),
        ("row:2", "column:5"),
    ]


def test_an_edge_index_as_an_array(take):
    index = np.transpose(TRIANGLE)
    with pytest.raises(rc.InputError, match="format='edge_index'"):
        take(index)
    assert take(index, format="edge_index").edges == TRIANGLE


@pytest.mark.parametrize(
    ("obj", "message"),
    [
        (pd.DataFrame({"x": [0.1, 0.5], "y": [0.2, 0.7]}), "column 'x' holds decimals"),
        (np.random.default_rng(0).random((5, 2)), "holds decimals"),
        (np.ones((2, 2, 3, 3)), "is not a graph"),
        ([("a", "b"), "c"], "item 1 of the list, 'c', is not a pair"),
        ([("a", "b"), ("c", None)], "row 1 of the table: expected the two"),
        ([("a", "b"), ("c", [1])], "hashable"),
        (pa.table({"x": [[1, 2]], "y": [[3, 4]]}), "hashable"),
        (pa.table({"x": [1, None], "y": [2, 3]}), "row 1 of the table: expected the two"),
        (pd.DataFrame([[0, "x"], [1, 0]], list("ab"), list("ab")), "must hold numbers"),
        ({"a": ["b"]}, r"networkx.Graph\(it\)"),
        (SimpleNamespace(to_homogeneous=None), r"data.to_homogeneous\(\)"),
    ],
    ids=range(11),
)
def test_refusals_name_the_cause(take, obj, message):
    with pytest.raises(rc.InputError, match=message):
        take(obj)


def test_an_option_of_files_is_refused():
    with pytest.raises(rc.InputError, match="header= applies to files"):
        rc.read(WORDS, header=True)


def test_molecules_have_their_elements_and_bonds(take):
    chem = pytest.importorskip("rdkit.Chem")
    acid, methane = chem.MolFromSmiles("CC(=O)O"), chem.MolFromSmiles("C")
    result = take([acid, methane], strict=True)
    marks = result.graph.marks
    assert result.edges == [(0, 1), (1, 2), (1, 3)]
    assert marks.of_vertices("O").tolist() == [False, False, True, True, False]
    assert marks.of_arcs("2").tolist() == [False, False, True, True, False, False]
    toluene = chem.MolFromSmiles("Cc1ccccc1")
    assert rc.count(toluene, "a:C-[1.5]-b:C").values.tolist() == [[6]]
    assert take(toluene, edge_types="bond_type").graph.marks.edge_types == ("AROMATIC", "SINGLE")


def test_pytorch_geometric_itself(take):
    torch = pytest.importorskip("torch")
    geometric = pytest.importorskip("torch_geometric")
    Data, index = geometric.data.Data, torch.tensor(TRIANGLE).T
    sparse = Data(edge_index=index, x=torch.eye(3)[[0, 2, 2]], edge_type=torch.tensor([4, 4, 1]))
    dense = geometric.transforms.ToDense(5)(sparse.clone())
    adjacency = 1 - torch.eye(3)
    for source in (
        Data(adj=adjacency),
        dense,
        adjacency,
        adjacency.to_sparse(),
        adjacency.to_sparse_csr(),
    ):
        assert take(source).edges == TRIANGLE
        assert take(source).graph.n == 3
    batch = next(iter(geometric.loader.DenseDataLoader([dense, dense], 2)))
    assert take(batch).graph.parts.tolist() == [0, 3, 6]
    assert take(dense, vertex_types="x").graph.marks.vertex_types == ("0", "2")

    batch = geometric.data.Batch.from_data_list([sparse, sparse])
    marks = take(batch, directed=True, vertex_types="x", edge_types="edge_type").graph.marks
    assert marks.of_vertices("2").tolist() == [False, True, True] * 2
    assert np.flatnonzero(marks.of_arcs("1")).tolist() == [4, 10]

    mixed = geometric.data.HeteroData()
    mixed["user"].num_nodes = mixed["item"].num_nodes = 3
    mixed["user", "buys", "item"].edge_index = index
    with pytest.raises(rc.InputError, match="to_homogeneous"):
        take(mixed)
    graph = take(mixed.to_homogeneous(), vertex_types="node_type", edge_types="edge_type").graph
    assert (graph.n, graph.m, graph.marks.vertex_types) == (6, 3, ("0", "1"))
