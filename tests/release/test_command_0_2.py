"""Every command, flag and column that release 0.2.0 added, used as its docs said."""

import gzip
import json
import zipfile
from pathlib import Path

import networkx as nx
import pytest

TYPES = "--directed --vertex-types kinds.csv --edge-types sign"
READING = f"{TYPES} --min-weight 1 --weight weight --member genes.csv --format edges --ends 1,2"
READING += " --header --no-size-line --delimiter , --encoding utf-8"
STATISTICS = "pattern,count,mean,sd,z,p_over,p_under,profile"
ANALYSES = ["motifs GRAPH --samples 2", "compare GRAPH GRAPH", "similar GRAPH"]
ANALYSES += ["matrix GRAPH K3 --together"]
COMMANDS = ["census GRAPH --order 3 --induced", "count GRAPH K3", "cycles GRAPH --max-length 3"]
COMMANDS += ["matrix GRAPH K3 --rows a", "copies GRAPH K3", "info GRAPH", *ANALYSES]


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("census genes.csv --directed --order 3 --induced", "vertex,do0,do1,do2,do3,"),
        ("census genes.csv --directed --order 3 --induced --per graph", "dg0,dg1,dg2,"),
        ("count house.csv tie=a-b trio=K3 --roots a", "a,tie,trio\nroof,2,1\n"),
        (f"count genes.csv a-[+]->b {TYPES}", "count\n4\n"),
        ("count genes.csv a-b --min-weight 3", "count\n3\n"),
        ("count house.csv a:source-b:target --two-mode", "count\n6\n"),
        ("cycles house.csv --max-length 5 --induced", "C3,C4,C5\n1,1,0\n"),
        ("cycles genes.csv --directed --max-length 4 --per edge", "source,target,C3,C4\n"),
        ("copies genes.csv x->y->z,x->z --induced --limit 1", "x,y,z\ncrp,araC,araB\n"),
        ("matrix house.csv K3 --together --induced", "source,target,count\nroof,left,1\n"),
        ("motifs house.csv --order 3 --samples 2 --seed 1 --switches 5", STATISTICS),
        ("motifs genes.csv ffl=030T --samples 2", STATISTICS),
        ("motifs house.csv --dry-run", "time "),
        ("matrix house.csv K3 --together --dry-run", "time "),
        ("compare house.csv genes.csv --measure gdd", "graph,house.csv,genes.csv\nhouse.csv,0"),
        ("similar house.csv house.csv --top 1", "vertex,match,similarity\nroof,roof,1.0\n"),
        ("info house.csv", "house.csv: 5 vertices, 6 edges\n"),
    ],
)
def test_results_go_to_stdout(run, line, start):
    status, out, _ = run(line)
    assert (status, out[: len(start)]) == (0, start)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_takes_the_flags_of_reading(run, command):
    with zipfile.ZipFile("both.zip", "w") as archive:
        archive.write("genes.csv")
        archive.write("house.csv")
    assert run(f"{command.replace('GRAPH', 'both.zip')} {READING}")[0] == 0
    listed = run(f"{command.split()[0]} --help")[1].split()
    assert {"--two-mode", "--labels", "--sheet", "--strict"} <= set(listed)


@pytest.mark.parametrize("command", ANALYSES)
def test_the_analyses_take_the_flags_of_counting(run, command):
    plain = command.replace("GRAPH", "house.csv")
    status, out, _ = run(plain)
    kept = "" if command.startswith("motifs") else "--checkpoint kept"
    flags = f"--raw-labels --threads 2 --memory 8G --quiet --strict {kept}"
    assert (status, run(f"{plain} {flags}")) == (0, (0, out, ""))
    assert run(f"{plain} -q -o table.csv")[:2] == (0, "")
    assert Path("table.csv").read_text() == out
    assert "--scheduler" in run(f"{command.split()[0]} --help")[1].split()


def test_outputs(run):
    line = "copies genes.csv x->y->z,x->z --induced --raw-labels --quiet --output found.tsv.gz"
    assert run(line) == (0, "", "")
    assert gzip.decompress(Path("found.tsv.gz").read_bytes()) == b"x\ty\tz\ncrp\taraC\taraB\n"
    assert run("compare cliques.g6 -o map.svg")[0] == 0
    assert "<svg" in Path("map.svg").read_text()


def test_labels(run):
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, {0: "crp", 1: "araC"}, "gene")
    nx.write_graphml(graph, "pair.graphml")
    assert run("count pair.graphml a-b --roots a --labels gene")[1].endswith("crp,1\naraC,1\n")


def test_info(run):
    facts = json.loads(run(f"info genes.csv --json {TYPES}")[1])
    expected = {"source": "genes.csv", "format": "edges", "graphs": 1, "vertices": 4, "edges": 5}
    expected |= {"directed": True, "arcs": 6, "two_mode": False}
    expected |= {"vertex_types": {"TF": 2, "enzyme": 2}, "edge_types": {"+": 4, "-": 2}}
    assert facts.items() >= expected.items()
    assert facts["first_edges"][0] == ["crp", "araC"]
    assert (type(facts["layout"]), type(facts["notes"])) == (dict, list)


def test_the_lists_of_columns(run):
    def listed(flags):
        return json.loads(run(f"patterns --json {flags}")[1])

    assert [len(listed(flags)) for flags in ("--directed", "--order 7")] == [730, 4786]
    assert len(listed("--order 7 --per graph")) == 995
    digraphs = listed("--directed --per graph")
    names = {"name": "dg6", "triad": "030T", "igraph": 7, "mfinder": 38}
    assert (len(digraphs), len(digraphs[6]["arcs"])) == (214, 3)
    assert digraphs[6].items() >= names.items()


@pytest.mark.parametrize(
    "name", ["adjacency", "edge_index", "mtx", "json", "sparse6", "alist", "tu", "parquet", "npy",
             "npz", "mat"]
)  # fmt: skip
def test_formats_keep_their_names(run, name):
    assert name in run("info --help")[1].replace(",", " ").replace(".", " ").split()
