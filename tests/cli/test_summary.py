"""The terminal shows the strongest rows of a large table, with the patterns of its columns."""

import pytest


@pytest.fixture(autouse=True)
def _stars(folder):
    """A path of 40 vertices, whose vertices 20 and 25 have five and three more neighbours."""
    edges = [(v, v + 1) for v in range(39)]
    edges += [(20, 100 + i) for i in range(5)] + [(25, 200 + i) for i in range(3)]
    (folder / "stars.txt").write_text("".join(f"{u} {v}\n" for u, v in edges))


def test_the_largest_counts_come_first(on_terminal):
    lines = [line.split() for line in on_terminal("census stars.txt --order 3").splitlines()]
    assert lines[4:6] == [["20", "7", "2", "21", "0"], ["25", "5", "2", "10", "0"]]
    assert ["o3", "a-b-c-a", "at", "a"] in lines


def test_the_closest_matches_come_first(on_terminal):
    lines = [line.split() for line in on_terminal("similar stars.txt --top 3").splitlines()]
    assert [line[-1] for line in lines[4:24]] == ["1.0000"] * 20


def test_of_many_totals_the_largest_are_listed(on_terminal):
    lines = on_terminal("census stars.txt --directed --per graph").splitlines()
    totals = [int(line.split()[-1]) for line in lines[4:34]]
    assert totals == sorted(totals, reverse=True)
    assert totals[0] == 47


def test_typed_columns_are_numbered_and_explained(on_terminal, folder):
    (folder / "signed.csv").write_text("source,target,weight\nx,y,1\ny,z,-1\n")
    lines = [line.split() for line in on_terminal("census signed.csv --signs --typed").splitlines()]
    assert lines[3][:3] == ["vertex", "#1", "#2"]
    assert lines[4][:3] == ["x", "1", "0"]
    assert ["#1", "a-[+]-b", "at", "a"] in lines
