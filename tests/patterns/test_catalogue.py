import json
from importlib.resources import files
from itertools import permutations
from pathlib import Path

import pytest

from rootcount import InputError
from rootcount.patterns.catalogue import column, columns
from rootcount.patterns.numbering import canonical_patterns, derived_text

# Connected graphs (OEIS A001349), and their orbits of vertices, edges and arcs, summed by order.
SIZES = {
    "vertex": [4, 15, 73, 480],
    "edge": [2, 12, 68, 545],
    "arc": [3, 18, 113, 961],
    "graph": [3, 9, 30, 142],
}


@pytest.mark.parametrize("per", SIZES)
def test_names_count_up_from_zero_and_lower_orders_come_first(per):
    prefix = {"vertex": "o"}.get(per, per[0])
    for order, size in enumerate(SIZES[per], 3):
        found = columns(order, per)
        assert [pattern.name for pattern in found] == [f"{prefix}{i}" for i in range(size)]
        assert max(pattern.order for pattern in found) == order


@pytest.mark.parametrize(
    ("per", "roots"), [("vertex", (0,)), ("edge", (0, 1)), ("arc", (0, 1)), ("graph", ())]
)
def test_roots(per, roots):
    assert {(p.roots, p.per_edge) for p in columns(6, per)} == {(roots, per == "edge")}


def test_no_name_ever_changes_its_meaning():
    """Users keep tables with these names. If this fails, mend the catalogue and not the pins."""
    pins = json.loads(Path(__file__).with_name("pinned_names.json").read_text())
    found = {
        p.name: f"{sum(1 << (v * (v - 1) // 2 + u) for u, v in p.edges):x}"
        for per in SIZES
        for p in columns(6, per)
    }
    assert found == {
        f"{prefix}{i}": bits
        for prefix, lines in pins.items()
        for i, bits in enumerate(" ".join(lines).split())
    }


def test_the_derived_file_is_current():
    assert (files("rootcount.patterns") / "derived.txt").read_text("utf-8") == derived_text()


@pytest.mark.parametrize("per", SIZES)
def test_each_pattern_of_order_up_to_5_has_one_column(per):
    found = columns(5, per)
    orders = range(found[0].order, 6)
    every = [edges for k in orders for edges in canonical_patterns(k, found[0].name[0])]
    assert sorted(pattern.edges for pattern in found) == sorted(every)


@pytest.mark.parametrize(
    ("per", "first"), [("vertex", 73), ("edge", 68), ("arc", 0), ("graph", 30)]
)
def test_the_documented_rule(per, first):
    patterns = columns(6, per)[first:]
    keys = [(pattern.order, len(pattern.edges), pattern.edges) for pattern in patterns]
    assert keys == sorted(set(keys))
    for pattern in patterns[::7]:
        roots, same = pattern.roots, set if pattern.per_edge else tuple
        forms = (
            sorted(tuple(sorted((p[u], p[v]))) for u, v in pattern.edges)
            for p in permutations(range(pattern.order))
            if same(p[: len(roots)]) == same(roots)
        )
        assert list(pattern.edges) == min(forms)


def test_the_standard_numbering(shared):
    known = json.loads((shared / "reference" / "patterns.json").read_text())
    for found, expected in [
        (columns(6, "vertex"), known["vertex_orbits"] + known["vertex_order_6"]),
        (columns(5, "edge"), known["edge_orbits"]),
        (columns(5, "graph"), known["graphlets"]),
    ]:
        assert [list(map(list, pattern.edges)) for pattern in found] == expected


@pytest.mark.parametrize("name", ["o480", "e545", "a961", "g142", "o03", "O3", "x1", ""])
def test_unknown_columns(name):
    with pytest.raises(InputError, match=r"o0\.\.o479, e0\.\.e544, a0\.\.a960, g0\.\.g141"):
        column(name)


@pytest.mark.parametrize(
    ("order", "per", "cause"),
    [(2, "vertex", "not 2"), (7, "edge", "not 7"), ("5", "arc", "not '5'"), (5, "node", "'node'")],
)
def test_unknown_censuses(order, per, cause):
    with pytest.raises(InputError, match=cause):
        columns(order, per)
