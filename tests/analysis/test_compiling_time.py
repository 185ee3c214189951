"""The estimate of an analysis counts the compiling of each program once."""

from dataclasses import replace

import networkx as nx
import pytest

import rootcount as rc
from rootcount.queries.request import CountRequest


@pytest.fixture(autouse=True)
def each_count_takes_a_second_after_1000_of_compiling(monkeypatch):
    estimate = CountRequest.estimate
    monkeypatch.setattr(
        CountRequest,
        "estimate",
        lambda *arguments: replace(estimate(*arguments), seconds=1001.0, compiling_seconds=1000.0),
    )


@pytest.mark.parametrize(("per", "rounds"), [("graph", 1), ("vertex", 2)])
def test_all_samples_share_one_program(per, rounds):
    found = rc.dry_run(rc.motifs, nx.ring_of_cliques(8, 4), per=per, samples=10, threads=1)
    assert found.compiling_seconds == 1000
    assert 1000 + 11 * rounds <= found.seconds < 1100  # the graph and ten samples, each round


def test_a_motif_matrix_has_a_program_for_each_orbit_of_pairs():
    found = rc.dry_run(rc.motif_matrix, nx.petersen_graph(), "a-b-c")
    assert (found.seconds, found.compiling_seconds) == (2002, 2000)
    assert sum(found.atoms.values()) == pytest.approx(1)
