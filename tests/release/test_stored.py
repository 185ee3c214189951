"""What the releases stored still opens, and what is stored now has the same layout."""

import json
import warnings
from math import comb
from pathlib import Path

import networkx as nx
import numpy as np
import pyarrow.parquet as pq
import pytest

import brute
import brute_marks
import rootcount as rc

EDGES = [(0, 1), (0, 2), (1, 2), (1, 3), (3, 4), (4, 2)]
GENES = ["crp", "araC", "araB", "lacZ"]
ARCS = [(0, 1, "+"), (1, 2, "+"), (0, 2, "-"), (2, 3, "-"), (3, 2, "+"), (3, 0, "+")]
FACTS = [("arc", *arc) for arc in ARCS]
FACTS += [("vertex", v, kind) for v, kind in enumerate(["TF", "TF", "enzyme", "enzyme"])]


def directed(**options):
    return rc.census("genes.csv", 3, induced=True, directed=True, **options)


def typed(**options):
    graph = rc.read("genes.csv", directed=True, vertex_types="kinds.csv", edge_types="sign")
    return rc.count(graph, {"up": "a:TF-[+]->b", "down": "a-[-]-b:enzyme"}, "a", **options)


def weighted(**options):
    return rc.census("ties.csv", 4, weighted="product", **options)


CALLS = {
    "vertex.parquet": lambda: rc.census("house.csv", 4, induced=True),
    "vertex.npz": lambda: rc.census("house.csv", 4, induced=True),
    "edge.parquet": lambda: rc.census("house.csv", 4, "edge"),
    "arc.npz": lambda: rc.census("house.csv", 4, "arc"),
    "tuple.parquet": lambda: rc.count("house.csv", "x-y-z", "x,z"),
    "graph.npz": lambda: rc.cycles("house.csv", 5),
    "collection.parquet": lambda: rc.census("cliques.g6", 3),
    "wide.parquet": lambda: rc.count(nx.star_graph(600), "K1,9", "a"),
    "wide.npz": lambda: rc.count(nx.star_graph(600), "K1,9", "a"),
    "directed.parquet": directed,
    "directed.npz": directed,
    "typed.parquet": typed,
    "typed.npz": typed,
    "paths.parquet": lambda: rc.count("genes.csv", "x->y->z", "x,z"),
    "loops.npz": lambda: rc.cycles("genes.csv", 4, "edge", directed=True),
    "members.npz": lambda: rc.census("cliques.g6", 3),
    "product.parquet": weighted,
    "product.npz": weighted,
    "intensity.parquet": lambda: rc.cycles(
        rc.read("ties.csv", absolute=True, weighted=True), 4, "edge", weighted="intensity"
    ),
    "walks.npz": lambda: rc.count("ties.csv", "x-y-z", "x,z", homomorphisms=True),
    "open.parquet": lambda: rc.count("ties.csv", "a-b-c a!-c", "b"),
    "study.parquet": lambda: rc.census("study", 3),
    "study.npz": lambda: rc.census("study", 3, "graph"),
}
pytestmark = pytest.mark.filterwarnings("ignore:.*weight:rootcount.RootcountWarning")


def opened(path):
    """The description, and each array or column with its type."""
    if path.endswith(".npz"):
        with np.load(path) as file:
            arrays = {name: (file[name].dtype.kind, file[name].tolist()) for name in file}
        return json.loads(arrays.pop("metadata")[1]), arrays
    table = pq.read_table(path)
    columns = {f.name: (str(f.type), table[f.name].to_pylist()) for f in table.schema}
    return json.loads(table.schema.metadata[b"rootcount"]), columns


def holds(now, then):
    """Whether `now` is `then`, but for its format and for fields that were added."""
    if isinstance(then, dict):
        # Totals have no labels, whose kind could be kept.
        free = {"format", "integer_labels"} if then.get("per") == "graph" else {"format"}
        kept = {key: value for key, value in then.items() if key not in free}
        return all(key in now and holds(now[key], value) for key, value in kept.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("name", CALLS)
def test_results_are_written_as_they_were(name):
    CALLS[name]().write(f"new-{name}")
    assert all(map(holds, opened(f"new-{name}"), opened(name)))


@pytest.mark.parametrize("name", CALLS)
def test_results_load_whole(name):
    now, then = CALLS[name](), rc.load(name)
    for field in ("rows", "columns", "induced", "weighted", "homomorphisms"):
        assert getattr(then, field) == getattr(now, field)
    assert (then.patterns, then.values.tolist()) == (now.patterns, now.values.tolist())
    then.write(f"again-{name}")
    assert all(map(holds, opened(f"again-{name}"), opened(name)))


def by_brute_force(counts):
    """The table of a count at each gene."""
    columns = []
    for p in counts.patterns:
        facts = [("edge", *edge, None) for edge in p.edges] + [("arc", *a, None) for a in p.arcs]
        facts += [("edge", *edge) for edge in p.edge_types] + [("arc", *a) for a in p.arc_types]
        facts += [("vertex", v, kind) for v, kind in enumerate(p.vertex_types) if kind]
        columns.append(brute_marks.copies(4, FACTS, p.order, facts, p.roots, counts.induced))
    return [[column.get((v,), 0) for column in columns] for v in range(4)]


@pytest.mark.parametrize("name", ["directed.parquet", "directed.npz", "typed.parquet", "typed.npz"])
def test_format_2_keeps_arrows_and_types(name):
    counts = rc.load(name)
    assert (opened(name)[0]["format"], counts.rows) == (2, GENES)
    assert counts.values.tolist() == by_brute_force(counts)


def test_wide_counts_open_as_documented():
    assert int(opened("wide.parquet")[1]["count"][1][0]) == comb(600, 9)
    assert int(opened("wide.npz")[1]["values"][1][0][0]) == comb(600, 9)


def files(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.parametrize("lost", ["nothing", "[4-9]-all.zip"])
def test_a_checkpoint_gives_the_same_table_and_is_not_altered(lost):
    for path in Path("vertex.checkpoint").rglob(lost):
        path.unlink()
    before = files("vertex.checkpoint")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rc.RootcountWarning)  # The kernels may have changed.
        counts = rc.census("house.csv", 4, induced=True, checkpoint="vertex.checkpoint")
    assert counts.values.tolist() == brute.census(5, EDGES, counts.patterns, induced=True).tolist()
    assert files("vertex.checkpoint").items() >= before.items()


def test_a_checkpoint_is_claimed_as_it_was():
    rc.census("house.csv", 4, induced=True, checkpoint="new")
    new, old = (
        Path(folder, "rootcount.json").read_text() for folder in ("new", "vertex.checkpoint")
    )
    assert new == old
    with pytest.raises(rc.InputError, match="another query"):
        rc.census("house.csv", 4, checkpoint="vertex.checkpoint")


@pytest.mark.parametrize("lost", ["nothing", "[1-9]*.zip"])
@pytest.mark.parametrize("call", [directed, typed])
def test_a_checkpoint_with_arrows_and_types_is_taken_and_not_altered(call, lost):
    folder = Path(f"{call.__name__}.checkpoint")
    for path in folder.rglob(lost):
        path.unlink()
    before = files(folder)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rc.RootcountWarning)  # The kernels may have changed.
        counts = call(checkpoint=folder)
    assert counts.values.tolist() == by_brute_force(counts)
    assert files(folder).items() >= before.items()
    call(checkpoint="new")
    assert Path("new/rootcount.json").read_bytes() == before[folder / "rootcount.json"]


@pytest.mark.parametrize("lost", ["nothing", "[3-9]*.zip"])
def test_a_weighted_checkpoint_is_taken_and_not_altered(lost):
    folder = Path("product.checkpoint")
    for path in folder.rglob(lost):
        path.unlink()
    before = files(folder)
    with pytest.warns(rc.RootcountWarning, match="the checkpoint"):
        counts = weighted(checkpoint=folder)
    assert counts.values.tolist() == rc.load("product.npz").values.tolist()
    assert files(folder).items() >= before.items()
    weighted(checkpoint="new")
    assert Path("new/rootcount.json").read_bytes() == before[folder / "rootcount.json"]
