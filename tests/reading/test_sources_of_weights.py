"""Every format and object that holds weights delivers them."""

import json
from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.io
import scipy.sparse as sp

import rootcount as rc
from rootcount.readers.tables import text as tables

PAIRS = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)]
WEIGHTS = {"whole": [2, -3, 1, 40, 7], "decimal": [0.5, -1.25, 1.0, 1e-7, 3e5]}


def lines(graph, line, first=0):
    rows = graph.edges(data="weight")
    return "".join(line.format(a + first, b + first, weight) + "\n" for a, b, weight in rows)


def dense(graph):
    return nx.to_numpy_array(graph)


def sparse(graph):
    return nx.to_scipy_sparse_array(graph)


def frame(graph):
    return nx.to_pandas_edgelist(graph)


def in_two_parts(graph):
    """Repeated entries add up."""
    entries = sparse(graph).tocoo()
    places = np.tile(entries.row, 2), np.tile(entries.col, 2)
    return sp.coo_array((np.concatenate([2 * entries.data, -entries.data]), places))


def metis(graph):
    rows = (" ".join(f"{v + 1} {d['weight']}" for v, d in graph[u].items()) for u in graph)
    return "5 5 1\n" + "\n".join(rows) + "\n"


def tu(graph, path):
    path.mkdir()
    (path / "X_A.txt").write_text(lines(graph, "{}, {}", 1))
    (path / "X_graph_indicator.txt").write_text("1\n" * 5)
    (path / "X_edge_attributes.txt").write_text(lines(graph, "{2}"))


def binary(write):
    def to_file(graph, path):
        with path.open("wb") as file:
            write(graph, file)

    return to_file


def data(graph, name, shape=-1):
    arcs = list(graph.to_directed().edges(data="weight"))
    index, weights = np.array([arc[:2] for arc in arcs]).T, np.array([arc[2] for arc in arcs])
    return SimpleNamespace(edge_index=index, **{name: weights.reshape(shape)})


TEXTS = {
    "bare": lambda g: lines(g, "{} {} {}"),
    "named": lambda g: "score;to;from\n" + lines(g, "{2};{1};{0}").replace(".", ","),
    "other name": lambda g: "id,from,to,r,time\n" + lines(g, "9,{},{},{},5"),
    "after a time": lambda g: lines(g, "2024-03-31 {} {} {}"),
    "konect": lambda g: "% sym weighted\n" + lines(g, "{} {} {} 1385982020"),
    "networkx": lambda g: "\n".join(nx.generate_edgelist(g)),
    "matrix": lambda g: nx.to_pandas_adjacency(g).rename(index=hex, columns=hex).to_csv(),
    "bare matrix": lambda g: pd.DataFrame(dense(g)).to_csv(header=False, index=False),
    "dimacs": lambda g: "p edge 5 5\n" + lines(g, "e {} {} {}", 1),
    "leda": lambda g: (
        "LEDA.GRAPH\nvoid\ndouble\n-2\n5\n" + "|{}|\n" * 5 + "5\n" + lines(g, "{} {} 0 |{{{}}}|", 1)
    ),
    "pajek": lambda g: "*Vertices 5\n*Edges\n" + lines(g, "{} {} {}", 1),
    "pajek matrix": lambda g: (
        "*Vertices 5\n*Matrix\n" + pd.DataFrame(dense(g)).to_csv(header=False, index=False, sep=" ")
    ),
    "gml": lambda g: "\n".join(nx.generate_gml(g)),
    "gml value": lambda g: "\n".join(nx.generate_gml(g)).replace("weight", "value"),
    "graphml": lambda g: "\n".join(nx.generate_graphml(g)),
    "gexf": lambda g: "\n".join(nx.generate_gexf(g)),
    "xgmml": lambda g: (
        "<graph>"
        + "".join(f'<node id="{v}"/>' for v in g)
        + lines(g, '<edge source="{}" target="{}"><att name="weight" value="{}"/></edge>')
        + "</graph>"
    ),
    "node-link": lambda g: json.dumps(nx.node_link_data(g)),
    "cyjs": lambda g: json.dumps(nx.cytoscape_data(g)),
    "json rows": lambda g: frame(g).to_json(orient="records"),
}
FILES = {
    "mtx": binary(lambda g, file: scipy.io.mmwrite(file, sparse(g))),
    "mtx array": binary(lambda g, file: scipy.io.mmwrite(file, dense(g))),
    "mtx in parts": binary(
        lambda g, file: scipy.io.mmwrite(file, in_two_parts(g), symmetry="general")
    ),
    "npy": binary(lambda g, file: np.save(file, dense(g))),
    "npz": binary(lambda g, file: sp.save_npz(file, sparse(g))),
    "mat": binary(lambda g, file: scipy.io.savemat(file, {"A": dense(g)})),
    "sparse mat": binary(lambda g, file: scipy.io.savemat(file, {"A": sparse(g)})),
    "parquet": lambda g, path: frame(g).to_parquet(path),
    "xlsx": binary(lambda g, file: frame(g).to_excel(file, engine="openpyxl")),
    "tu": tu,
}
OBJECTS = {
    "networkx": lambda g: g,
    "multigraph": nx.MultiDiGraph,
    "igraph": igraph.Graph.from_networkx,
    "triples": lambda g: list(g.edges(data="weight")),
    "dicts": lambda g: g.edges(data=True),
    "dense": dense,
    "nested": lambda g: dense(g).tolist(),
    "sparse": sparse,
    "sparse in parts": in_two_parts,
    "pandas": frame,
    "pandas matrix": nx.to_pandas_adjacency,
    "series": lambda g: frame(g).groupby(["source", "target"])["weight"].sum(),
    "arrow": lambda g: pa.Table.from_pandas(frame(g)),
    "polars": lambda g: pytest.importorskip("polars").from_pandas(frame(g)),
    "records": lambda g: frame(g).to_records(index=False),
    "edge_weight": lambda g: data(g, "edge_weight"),
    "edge_attr": lambda g: data(g, "edge_attr", (-1, 1)),
    "adj": lambda g: SimpleNamespace(edge_index=None, adj=dense(g)[..., None]),
    "graph": lambda g: rc.read(g, weighted=True),
}


@pytest.fixture(params=WEIGHTS)
def host(request):
    graph = nx.Graph()
    graph.add_weighted_edges_from(
        (*p, w) for p, w in zip(PAIRS, WEIGHTS[request.param], strict=True)
    )
    return graph


def check(result, host):
    graph = result.graph
    found = dict(zip(map(frozenset, graph.edges.tolist()), graph.marks.weights[::2], strict=True))
    assert found == {frozenset((a, b)): weight for a, b, weight in host.edges(data="weight")}
    assert graph.marks.weights[::2].tolist() == graph.marks.weights[1::2].tolist()
    assert (graph.marks.weights.dtype == np.int64) == (host[0][1]["weight"] == 2)


@pytest.mark.parametrize("form", TEXTS)
def test_text(load, monkeypatch, host, form):
    check(load(TEXTS[form](host), weighted=True), host)
    monkeypatch.setattr(tables, "BULK_BYTES", 0)
    check(load(TEXTS[form](host), weighted=True), host)


@pytest.mark.parametrize("form", [form for form in TEXTS if "matrix" in form])
def test_the_halves_of_a_symmetric_matrix_are_no_repeats(load, host, form):
    check(load(TEXTS[form](host), weighted=True, repeats="sum"), host)


def test_metis(load, host):
    check(load(metis(host), weighted=True, format="metis"), host)


@pytest.mark.parametrize("form", FILES)
def test_files(take, tmp_path, host, form):
    FILES[form](host, tmp_path / "g")
    check(take(tmp_path / "g", weighted=True), host)


@pytest.mark.parametrize("form", OBJECTS)
def test_objects(take, host, form):
    check(take(OBJECTS[form](host), weighted=True), host)


def test_tensors(take, host):
    torch = pytest.importorskip("torch")
    geometric = pytest.importorskip("torch_geometric")
    matrix = torch.tensor(dense(host))
    index, weights = geometric.utils.dense_to_sparse(matrix)
    with_attr = geometric.data.Data(edge_index=index, edge_attr=weights[:, None], num_nodes=5)
    for source in (
        matrix,
        matrix.to_sparse(),
        with_attr,
        geometric.transforms.ToDense(7)(with_attr.clone()),
        geometric.data.Data(edge_index=index, edge_weight=weights.requires_grad_(), num_nodes=5),
        geometric.data.Data(edge_index=index, weight=weights, num_nodes=5),
    ):
        check(take(source, weighted=True), host)


def test_several_features_are_no_weight(take):
    adj = np.repeat((1 - np.eye(3))[..., None], 2, axis=2)
    features = SimpleNamespace(edge_index=np.array([[0, 1], [1, 0]]), edge_attr=np.ones((2, 2)))
    for source in (features, SimpleNamespace(edge_index=None, adj=adj)):
        with pytest.raises(rc.InputError, match="found no weights"):
            take(source, weighted=True)


LONG = 2**60 + 1


@pytest.mark.parametrize(
    "source",
    [
        f"u v w\n0 1 {LONG}\n1 2 3\n",
        f",a,b,c\na,0,{LONG},0\nb,{LONG},0,3\nc,0,3,0\n",
        f"%%MatrixMarket matrix coordinate integer symmetric\n3 3 2\n2 1 {LONG}\n3 2 3\n",
        pd.DataFrame([[0, LONG, 0], [LONG, 0, 3], [0, 3, 0]], list("abc"), list("abc")),
        pd.DataFrame({"from": [0, 1], "to": [1, 2], "weight": [LONG, 3]}),
        sp.coo_array(([LONG - 1, 1, 3], ([0, 0, 1], [1, 1, 2])), (3, 3)),
    ],
    ids=range(6),
)
def test_integers_that_a_float_would_round(load, take, monkeypatch, source):
    monkeypatch.setattr(tables, "BULK_BYTES", 0)
    graph = (load if isinstance(source, str) else take)(source, weighted=True).graph
    assert graph.marks.weights.tolist() == [LONG, LONG, 3, 3]
