"""The graphs of a run: real ones from a folder, or seeded ones."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import networkx as nx
import numpy as np

import rootcount as rc

CORE = ("ca-GrQc", "web-spam", "p2p-Gnutella04", "wing")
FIVE = (*CORE, "as-caida")
EIGHT = (*FIVE, "email-Enron", "facebook", "wave")
SMALL = ("power", "cora")

SEEDED = {
    "sparse": lambda: nx.powerlaw_cluster_graph(2500, 2, 0.3, seed=1),
    "clustered": lambda: nx.powerlaw_cluster_graph(4000, 5, 0.7, seed=2),
    "uniform": lambda: nx.gnm_random_graph(10_000, 40_000, seed=3),
    "cliques": lambda: nx.relaxed_caveman_graph(200, 12, 0.15, seed=4),
    "mesh": lambda: nx.triangular_lattice_graph(100, 200),
}


@dataclass
class Case:
    """A graph, loaded on first use, with its reference digests if there are any."""

    name: str
    source: Path | None
    scratch: Path

    @cached_property
    def graph(self):
        return rc.read(self.source) if self.source else as_graph(SEEDED[self.name]())

    @cached_property
    def file(self):
        """The graph in a form that a measuring process loads at once."""
        path = self.scratch / f"{self.name}.npz"
        np.savez(path, n=self.graph.n, edges=self.graph.edges)
        return str(path)

    @cached_property
    def reference(self):
        if self.source is None:
            return {}
        path = self.source.parent.parent / "reference" / f"{self.name}.json"
        return json.loads(path.read_text()) if path.exists() else {}


def as_graph(graph):
    edges = list(nx.convert_node_labels_to_integers(graph).edges)
    return rc.Graph.from_edges(np.array(edges, dtype=np.int64).reshape(-1, 2), n=len(graph))


def find_cases(folder, scratch):
    if folder is None:
        return {name: Case(name, None, scratch) for name in SEEDED}
    files = (path for path in sorted(folder.absolute().iterdir()) if path.is_file())
    named = ((path.name.split(".")[0], path) for path in files)
    return {name: Case(name, path, scratch) for name, path in named if name not in ("", "README")}
