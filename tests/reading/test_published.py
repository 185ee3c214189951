"""Real files as people publish them, read without options."""

import numpy as np
import pytest
import scipy.sparse as sp

import rootcount as rc
from rootcount.graph.graph import split

# File, graphs, vertices, edges, triangles.
FILES = [
    ("cora.cites", 1, 2708, 5278, 1630),
    ("CA-GrQc.txt", 1, 5242, 14484, 48260),
    ("facebook_combined.txt.gz", 1, 4039, 88234, 1612010),
    ("out.ucidata-zachary", 1, 34, 78, 45),
    ("asoiaf-book1-edges.csv", 1, 187, 684, 1480),
    ("string.tsv", 1, 19, 18, 0),
    ("biogrid_test.txt", 1, 78, 49, 0),
    ("galFiltered.sif", 1, 330, 358, 25),
    ("soc-dolphins.mtx", 1, 62, 159, 95),
    ("DD21.mtx", 1, 5748, 14267, 9286),
    ("ca-netscience.mtx", 1, 379, 914, 921),
    ("karate.graph", 1, 34, 78, 45),
    ("power.graph", 1, 4941, 6594, 651),
    ("bio-diseasome.dimacs.txt", 1, 517, 1188, 1360),
    ("ERDOS971.NET", 1, 472, 1314, 1183),
    ("RNorvegicus.gw", 1, 1657, 2330, 480),
    ("football.gml", 1, 115, 613, 810),
    ("lesmis.graphml", 1, 77, 254, 467),
    ("staticTest.gexf", 1, 306, 2148, 3241),
    ("sr251256.g6", 15, 375, 2250, 3750),
    ("graph8c.g6", 11117, 88936, 160220, 86317),
    ("MUTAG", 188, 3371, 3721, 0),
]


def triangles(graph):
    upper = sp.csr_array((np.ones(graph.m), np.sort(graph.edges).T), shape=(graph.n, graph.n))
    return int((upper @ upper * upper).sum())


@pytest.mark.parametrize(("name", "graphs", "n", "m", "t"), FILES, ids=[row[0] for row in FILES])
def test_figures(shared, take, name, graphs, n, m, t):
    result = take(shared / "files" / name)
    graph = result.graph
    assert (len(split(graph)), graph.n, graph.m, triangles(graph)) == (graphs, n, m, t)
    assert result.assumptions == []
    rc.Graph(graph.labels, graph.edges, graph.parts)  # It refuses anything invalid.


@pytest.mark.parametrize(("name", "n", "m"), [(f[0], f[2], f[3]) for f in FILES if f[0] != "MUTAG"])
def test_content_is_enough_without_the_name(shared, load, name, n, m):
    graph = load((shared / "files" / name).read_bytes(), "download").graph
    assert (graph.n, graph.m) == (n, m)


def test_labels(shared, take):
    assert take(shared / "files/biogrid_test.txt").edges[0] == ("MAP2K4", "FLNC")
    assert take(shared / "files/ERDOS971.NET").labels[0] == "Abbott, Harvey L."
