"""The tables of docs/guides/directed.md hold."""

import re
from pathlib import Path

import pytest

import rootcount as rc
from marked import Marked
from rootcount.patterns.names import TRIADS
from rootcount.patterns.syntax import as_pattern

PAGE = (Path(__file__).parents[2] / "docs/guides/directed.md").read_text("utf-8")


def test_the_triads():
    def arcs(text):
        pattern = as_pattern(text)
        return {(pattern.vertices[u], pattern.vertices[v]) for u, v in pattern.arcs}

    shown = dict(re.findall(r"\| `([0-9]{3}[A-Z]?)` \| `(\S+)`", PAGE))
    assert {name: arcs(text) for name, text in shown.items()} == {t: arcs(t) for t in TRIADS}


@pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")
def test_the_examples_of_counts():
    rows = re.findall(r"^\| `(x.*?)` \| `(.*?)` \| (\d) \| (\d) \|$", PAGE, re.MULTILINE)
    assert rows
    for text, pattern, *expected in rows:
        host = as_pattern(text)
        links = host.arc_types or [(*pair, None) for pair in host.arcs or host.edges]
        facts = [("arc" if host.directed else "edge", *link) for link in links]
        facts += [("vertex", *typed) for typed in enumerate(host.vertex_types)]
        graph = Marked(host.order, facts, host.directed).graph
        found = [rc.count(graph, pattern, induced=i)["count"][0] for i in (False, True)]
        assert list(map(str, found)) == expected


def test_the_two_letterings():
    rows = re.findall(r"^\| `(030T|dg6)` \| `\S+` \| (\w) \| (\w) \| (\w) \|$", PAGE, re.MULTILINE)
    loop = rc.Graph.from_edges([(0, 1), (1, 2), (0, 2)], directed=True)
    assert len(rows) == 2
    for name, *letters in rows:
        assert rc.count(loop, name, letters).rows == [(0, 1, 2)]
