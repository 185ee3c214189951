"""Against real PyTorch Geometric, which only `make test-all` installs."""

import math
import pickle
import subprocess
import sys
import warnings
from importlib.util import find_spec

import networkx as nx
import numpy as np
import pytest

import brute
import rootcount as rc
from hosts import Host
from marked import Digraph

if HAS_TORCH := bool(find_spec("torch_geometric")):
    import torch
    from torch_geometric.data import Batch, Data, HeteroData, InMemoryDataset
    from torch_geometric.loader import DataLoader, DenseDataLoader
    from torch_geometric.transforms import Compose, ToDense

    from rootcount.pyg import AddCounts


def with_torch(test):
    return pytest.mark.slow(pytest.mark.skipif(not HAS_TORCH, reason="no torch_geometric")(test))


HOSTS = [Host.random(8, 0.5, seed=1), Host(3, ()), Host.random(6, 0.8, seed=2), Host(1, ())]


def data_of(n, arcs, **attributes):
    arcs = np.random.default_rng(0).permutation(np.array(arcs, np.int64).reshape(-1, 2))
    return Data(edge_index=torch.tensor(arcs.T), num_nodes=n, **attributes)


def expected(host, data, per, induced=False):
    table = host.census(4, per, induced).tolist()
    if per in ("vertex", "graph"):
        return table
    rows = dict(zip(host.rows(per), table, strict=True))
    return [rows.get((u, v)) or rows[v, u] for u, v in data.edge_index.T.tolist()]


def test_importing_rootcount_and_all_its_names_imports_no_torch(tmp_path):
    (tmp_path / "torch.py").write_text("raise SystemExit('imported torch')")
    code = "from rootcount import *; import rootcount.cli.app; print(motifs.__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path) == b"motifs\n"


def test_without_torch_the_import_names_the_remedy():
    code = "import sys; sys.modules['torch'] = None; import rootcount.pyg"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "pip install torch torch-geometric" in done.stderr


@with_torch
@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    ("per", "name"),
    [
        ("vertex", "counts"),
        ("edge", "edge_counts"),
        ("arc", "edge_counts"),
        ("graph", "graph_counts"),
    ],
)
def test_a_census_of_data_and_of_a_batch_equals_brute_force(per, name, induced):
    transform, graphs = AddCounts(4, per, induced), [data_of(h.n, h.arcs) for h in HOSTS]
    batch = Batch.from_data_list(graphs)
    parts = transform(batch).to_data_list()
    for host, data, part in zip(HOSTS, graphs, parts, strict=True):
        found = transform(data)[name]
        assert (found.dtype, found.shape[1]) == (torch.int64, len(transform.columns))
        assert found.tolist() == part[name].tolist() == expected(host, data, per, induced)
        assert name not in data
    assert name not in batch
    assert name not in batch[0]


@with_torch
def test_cycles_and_named_patterns():
    host = HOSTS[0]
    data = data_of(host.n, host.arcs)
    square, path = [(0, 1), (1, 2), (2, 3), (3, 0)], [(0, 1), (1, 2)]

    def at(order, edges, roots):
        found = brute.copies(*host, order, edges, roots)
        rows = data.edge_index.T.tolist() if roots[1:] else [[v] for v in range(host.n)]
        return [found.get(tuple(row), 0) for row in rows]

    assert AddCounts(cycles=4)(data).counts[:, 1].tolist() == at(4, square, [0])
    named = {"square": "C4", "path": "a-b-c"}
    assert AddCounts(patterns=named).columns == ("square", "path")
    assert AddCounts(patterns=named)(data).counts.T.tolist() == [
        at(4, square, [0]),
        at(3, path, [0]),
    ]
    assert AddCounts(patterns=named, roots="b")(data).counts[:, 1].tolist() == at(3, path, [1])
    arcs = AddCounts(patterns=named, per="arc")(data).edge_counts
    assert arcs.T.tolist() == [at(4, square, [0, 1]), at(3, path, [0, 1])]
    ends = AddCounts(patterns="a-b-c", roots="a,c", per="arc")(data).edge_counts
    assert ends[:, 0].tolist() == at(3, path, [0, 2])
    edges = AddCounts(patterns=named, per="edge")(data).edge_counts
    assert edges[:, 1].tolist() == np.add(at(3, path, [0, 1]), at(3, path, [1, 0])).tolist()


@with_torch
def test_arrows_and_types():
    digraph = Digraph.random(9, 0.5, 0.3, seed=1)
    found = AddCounts(3, directed=True)(data_of(*digraph)).counts
    assert found.tolist() == digraph.census(3, "vertex").tolist()
    water = data_of(3, [(0, 1), (1, 0), (0, 2), (2, 0)], z=torch.tensor([8, 1, 1]))
    bonds = AddCounts(patterns={"OH": "a:8-b:1", "CH": "a:6-b:1"}, vertex_types="z")
    with pytest.warns(rc.RootcountWarning, match="no vertex of type '6'"):
        assert bonds(water).counts.tolist() == [[2, 0], [0, 0], [0, 0]]


@with_torch
def test_a_loop_gets_zeros_and_one_note_for_all_graphs():
    data = Data(
        edge_index=torch.tensor([[0, 1, 1, 2, 2, 0, 1], [1, 0, 2, 1, 0, 2, 1]]), num_nodes=3
    )
    transform = AddCounts(cycles=3, per="edge")
    with pytest.warns(rc.RootcountWarning, match="loop"):
        assert transform(data).edge_counts.ravel().tolist() == [1] * 6 + [0]
    with warnings.catch_warnings(action="error"):
        transform(data)


@with_torch
def test_each_kind_of_note_is_given_once():
    def graph(arcs, *z):
        return data_of(len(z), [(0, 1), (1, 0), *arcs], z=torch.tensor(z))

    transform = AddCounts(patterns={"OH": "a:8-b:1", "CH": "a:6-b:1"}, vertex_types="z")
    graphs = [graph([(0, 0)], 1, 6, 8), graph([(0, 0), (1, 1)], 1, 6, 8)]
    graphs += [graph([], 1, 6), graph([], 7, 7), graph([], 8, 1, 7), graph([(1, 2)], 1, 6, 8)]
    with pytest.warns(rc.RootcountWarning) as notes:
        list(map(transform, 2 * graphs))
    causes = "1 loop", "no vertex of type '8'", "1 direction"
    assert all(cause in str(note.message) for cause, note in zip(causes, notes, strict=True))


@with_torch
@pytest.mark.parametrize(
    ("per", "places"),
    [("vertex", "a b"), ("edge", "a-b b-c"), ("arc", "a,b b,a b,c")],
)
def test_each_orbit_gets_a_column(per, places):
    host, path = HOSTS[0], [(0, 1), (1, 2), (2, 3)]
    data, transform = data_of(host.n, host.arcs), AddCounts(patterns="P4", roots="each", per=per)
    assert transform.columns == tuple(f"count@{place}" for place in places.split())
    found = transform(data)["counts" if per == "vertex" else "edge_counts"]
    rows = [[v] for v in range(host.n)] if per == "vertex" else data.edge_index.T.tolist()
    for column, place in zip(found.T.tolist(), places.split(), strict=True):
        roots = ["abcd".index(letter) for letter in place[::2]]
        turns = [roots, roots[::-1]] if place == "a-b" else [roots]
        copies = [brute.copies(*host, 4, path, turn) for turn in turns]
        assert column == [sum(each.get(tuple(row), 0) for each in copies) for row in rows]


@with_torch
def test_a_networkx_pattern_keeps_its_types_and_its_edge():
    water = data_of(3, [(0, 1), (1, 0), (0, 2), (2, 0)], z=torch.tensor([8, 1, 1]))
    bond = nx.Graph(["oh"])
    nx.set_node_attributes(bond, {"o": 8, "h": 1}, "z")
    each = AddCounts(patterns=bond, roots="each", vertex_types="z")
    assert each.columns == ("count@o", "count@h")
    assert each(water).counts.tolist() == [[2, 0], [0, 1], [0, 1]]
    per_edge = AddCounts(patterns=bond, per="edge", vertex_types="z")
    assert per_edge(water).edge_counts.tolist() == [[1]] * 4


@with_torch
def test_log1p_and_cat():
    host = HOSTS[0]
    data = data_of(host.n, host.arcs, x=torch.ones(8, dtype=torch.long))
    both = Compose([AddCounts(4, log1p=True, cat=True), AddCounts(4, "arc", cat=True)])(data)
    assert both.x.dtype == torch.float32
    assert np.allclose(both.x, np.insert(np.log1p(host.census(4, "vertex")), 0, 1, axis=1))
    assert both.edge_attr.tolist() == expected(host, data, "arc")
    assert data.x.shape == (8,)


@with_torch
def test_a_count_past_int64_needs_log1p():
    star = data_of(2001, [arc for v in range(1, 2001) for arc in ((0, v), (v, 0))])
    claw = " ".join(f"a-{leaf}" for leaf in "bcdefghi")
    with pytest.raises(rc.LimitError, match="log1p"):
        AddCounts(patterns=claw)(star)
    found = AddCounts(patterns=claw, log1p=True)(star).counts[0].item()
    assert found == pytest.approx(math.log(math.comb(2000, 8)))


@with_torch
@pytest.mark.parametrize("how", ["transform", "pre_transform"])
def test_a_data_set_with_loader_processes(how, tmp_path):
    graphs = [data_of(h.n, h.arcs) for h in HOSTS]

    class Stored(InMemoryDataset):
        processed_file_names = "graphs.pt"

        def __init__(self, **transforms):
            super().__init__(str(tmp_path), log=False, **transforms)
            self.load(self.processed_paths[0])

        def process(self):
            self.save(list(map(self.pre_transform or Compose([]), graphs)), self.processed_paths[0])

    transform = pickle.loads(pickle.dumps(AddCounts(4)))
    loader = DataLoader(Stored(**{how: transform}), batch_size=3, num_workers=1)
    found = torch.cat([batch.counts for batch in loader])
    assert found.tolist() == np.vstack([host.census(4, "vertex") for host in HOSTS]).tolist()
    if how == "pre_transform":
        with warnings.catch_warnings(action="error"):
            Stored(pre_transform=AddCounts(4))
        with pytest.warns(UserWarning, match="differs"):
            Stored(pre_transform=AddCounts(4, induced=True))


@with_torch
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"order": 4, "cycles": 5}, "compose several"),
        ({"roots": "a"}, "with their roots"),
        ({"per": "node"}, "per vertex"),
        ({"patterns": "C4", "roots": "a,b"}, "needs 1 root"),
        ({"patterns": "C4", "roots": "each", "per": "graph"}, "not per graph"),
        ({"patterns": "K1", "roots": "each", "per": "edge"}, "has no edge"),
        ({"per": "graph", "cat": True}, "cat appends"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(rc.InputError, match=message):
        AddCounts(**arguments)


@with_torch
def test_heterogeneous_data_is_refused_with_a_way_out_that_works():
    data = HeteroData(author={"num_nodes": 2}, paper={"num_nodes": 1})
    data["author", "wrote", "paper"].edge_index = torch.tensor([[0, 1], [0, 0]])
    with pytest.raises(rc.InputError, match="to_homogeneous"):
        AddCounts()(data)
    shared = AddCounts(patterns="a:0-[0]->b:1<-c", vertex_types="node_type", edge_types="edge_type")
    assert shared(data.to_homogeneous()).counts.tolist() == [[1], [1], [0]]


@with_torch
@pytest.mark.filterwarnings("ignore:the graph has no vertex of type")
def test_a_typed_census_gives_every_graph_the_same_columns():
    path = [(0, 1), (1, 0), (1, 2), (2, 1)]
    water, ozone, other = (
        data_of(3, path, z=torch.tensor(z)) for z in ([1, 8, 1], [8, 8, 8], [8, 6, 8])
    )
    transform = AddCounts(per="graph", typed=True, vertex_types="z", all_vertex_types=[8, 1])

    def found(data):
        values = transform(data).graph_counts[0].tolist()
        return {name: n for name, n in zip(transform.columns, values, strict=True) if n}

    assert len(transform.columns) == 3 + 6 + 4
    assert found(water) == {"a:1-b:8": 2, "a:8-b:1 a-c:1": 1}
    assert found(ozone) == {"a:8-b:8": 2, "a:8-b:8 a-c:8": 1}
    with pytest.warns(rc.RootcountWarning, match="all_vertex_types lacks '6'"):
        assert found(other) == {}
    named = AddCounts(typed=True, columns=["a:8-b:1", "a:8-b:8"], vertex_types="z")
    assert named(water).counts.tolist() == [[0, 0], [2, 0], [0, 0]]
    for arguments in {}, {"vertex_types": "z"}, {"vertex_types": [1, 8]}:
        with pytest.raises(rc.InputError, match="all_vertex_types="):
            AddCounts(typed=True, **arguments)


@with_torch
def test_dense_data_keeps_its_padding():
    hosts = HOSTS[0], HOSTS[2]
    graphs = [ToDense(9)(data_of(h.n, h.arcs, x=torch.ones(h.n, 2))) for h in hosts]
    padded = [np.pad(h.census(3, "vertex"), ((0, 9 - h.n), (0, 0))).tolist() for h in hosts]
    assert [AddCounts(3)(data).counts.tolist() for data in graphs] == padded
    assert AddCounts(3, cat=True)(graphs[0]).x[:, 2:].tolist() == padded[0]
    batch = next(iter(DenseDataLoader(graphs, batch_size=2)))
    assert AddCounts(3, cat=True)(batch).x[..., 2:].tolist() == padded
    with pytest.raises(rc.InputError, match="edge_index"):
        AddCounts(3, per="edge")(graphs[0])


@with_torch
def test_a_count_never_turns_into_infinity():
    spokes = [(0, v) for v in range(1, 400)]
    star = data_of(400, spokes + [(v, u) for u, v in spokes], x=torch.ones(400, 1).half())
    with pytest.raises(rc.LimitError, match=r"float16; use log1p"):
        AddCounts(3, cat=True)(star)
    assert AddCounts(3, cat=True, log1p=True)(star).x.isfinite().all()


@with_torch
def test_weights_and_homomorphisms():
    index = torch.tensor([[0, 1, 1, 2, 2, 0], [1, 0, 2, 1, 0, 2]])
    weights = torch.tensor([2, 2, 3, 3, -5, -5])
    triangles = AddCounts(patterns="triangle", weighted="product")
    for dtype in torch.int64, torch.float64:
        found = triangles(Data(edge_index=index, edge_weight=weights.to(dtype), num_nodes=3)).counts
        assert (found.dtype, found.tolist()) == (dtype, [[-30]] * 3)
    data = Data(x=torch.zeros(3, 1), edge_index=index, edge_attr=weights[:, None] / 2)
    asked = {"patterns": "triangle", "weighted": "product", "weight": "edge_attr"}
    joined = AddCounts(**asked, cat=True)(data).x
    assert (joined.dtype, joined.tolist()) == (torch.float32, [[0, -3.75]] * 3)
    assert AddCounts(**asked, log1p=True)(data).counts[0].item() == pytest.approx(-math.log(4.75))
    assert AddCounts(cycles=4, homomorphisms=True)(data).counts.tolist() == [[2, 6]] * 3
    assert repr(triangles) != repr(AddCounts(patterns="triangle"))
