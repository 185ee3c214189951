"""Totals of published weighted graphs, from matrix products in NumPy and SciPy."""

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from rootcount.cli import main

pytestmark = pytest.mark.slow

HCP, BITCOIN, COLLEGE = "hcp-functional-200.csv.gz", "bitcoin-alpha.csv.gz", "CollegeMsg.txt.xz"


@pytest.mark.parametrize(
    ("file", "options", "pattern", "total"),
    [
        (HCP, "--density 10%", "a-b", 1990),
        (HCP, "--density 10%", "triangle", 9904),
        (HCP, "--weighted product", "triangle", 20259.29122),
        (HCP, "--weighted product", "C4", 702097.6233),
        (HCP, "--weighted product", "K4", 26415.54732),
        (HCP, "--weighted intensity", "triangle", 258391.8267),
        (BITCOIN, "--weight Rating --weighted product", "030T", 2231557),
        (BITCOIN, "--weight Rating --weighted product --repeats sum", "triangle", 2703884),
        (BITCOIN, "--weight Rating --signs", "a-[+]->b-[+]->c<-[+]-a", 74632),
        (BITCOIN, "--weight Rating --signs", "a-[-]->b-[-]->c<-[+]-a", 550),
        (COLLEGE, "--repeats count --min-weight 3", "a-b", 5839),
        (COLLEGE, "--repeats count --min-weight 3", "triangle", 2220),
    ],
)
def test_totals(shared, capsys, file, options, pattern, total):
    assert main(["count", str(shared / "weighted" / file), pattern, *options.split()]) == 0
    found = type(total)(capsys.readouterr().out.split()[-1])
    assert found == (total if isinstance(total, int) else pytest.approx(total, rel=1e-6))


def test_ratings_that_differ_by_direction_are_refused(shared, capsys):
    options = ["--weight", "Rating", "--weighted", "product"]
    assert main(["count", str(shared / "weighted" / BITCOIN), "triangle", *options]) == 2
    message = capsys.readouterr().err
    assert "2,858" in message
    assert "--repeats" in message


def test_weighted_clustering_of_a_connectome(shared):
    graph = rc.read(shared / "weighted" / HCP, weighted=True)
    source = nx.empty_graph(graph.n)
    weights = graph.marks.weights[::2]
    source.add_weighted_edges_from(zip(*graph.edges.T.tolist(), weights.tolist(), strict=True))
    degrees = np.array([d for _, d in source.degree])
    intensity = rc.count(graph, "triangle", "a", weighted="intensity")["count"]
    found = intensity / (degrees * (degrees - 1) / 2) / weights.max()
    true = list(nx.clustering(source, weight="weight").values())
    assert found.tolist() == pytest.approx(true, rel=1e-6)
    assert found.mean() == pytest.approx(0.1589404872, rel=1e-6)
