"""Cutting terms into atoms, and the symmetries that it rests on."""

import random
from collections import Counter

import networkx as nx
import pytest

from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import automorphism_count, canonical
from rootcount.plan.atoms.cutting import cut
from rootcount.plan.planner import plan
from rootcount.plan.query import Query

ATLAS = nx.graph_atlas_g()[1:]


def small(graph, roots=()):
    return Small.of(len(graph), graph.edges, roots)


def test_canonical_forms_tell_all_graphs_apart_and_ignore_labels():
    rng = random.Random(0)
    forms = [canonical(small(graph)) for graph in ATLAS]
    assert len(set(forms)) == len(ATLAS)
    for form in forms:
        assert canonical(form.mapped(rng.sample(range(form.order), form.order))) == form


@pytest.mark.parametrize("graph", [*ATLAS[::17], nx.petersen_graph()], ids=lambda graph: graph.name)
def test_automorphisms_are_as_many_as_networkx_finds(graph):
    found = list(nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())
    assert automorphism_count(small(graph)) == len(found)
    assert automorphism_count(small(graph, [0])) == sum(image[0] == 0 for image in found)


def test_a_graph_is_an_atom_unless_a_vertex_or_an_edge_separates_it():
    atoms = Counter()
    for graph in (g for g in ATLAS if 3 <= len(g) <= 6 and nx.is_connected(g)):
        cliques = [*((v,) for v in graph), *graph.edges]
        whole = all(nx.is_connected(graph.subgraph(set(graph) - set(c))) for c in cliques)
        assert (cut(canonical(small(graph)))[0].order == len(graph)) == whole
        atoms[whole] += 1
    assert min(atoms[True], atoms[False]) > 30


def test_a_nest_prints_as_pseudo_code():
    text = str(plan(Query((small(nx.cycle_graph(4)),))))
    assert "atom 0-1 0-2 1-3 2-3" in text
    assert "for 2 distinct twins" in text
