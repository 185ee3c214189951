"""The options of reading together, on data as studies keep it."""

import datetime

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import io, sparse

import rootcount as rc

pytestmark = pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")

FULL = np.corrcoef(np.random.default_rng(0).random((5, 9)))
VISITS = pd.DataFrame(
    {"site": list("AABB"), "plant": list("RSRR"), "bee": list("xxyy"), "n": [1, 2, 3, 4]}
)


@pytest.mark.parametrize("name", ["pvalue", "p.adj", "FDR", "adj.P.Val", "E-value", "distance"])
def test_a_density_of_p_values_asks(load, asks, name):
    text = "from,to,{}\na,b,0.001\na,c,0.02\nb,c,0.5\n"
    for option in {"density": "33%"}, {"min_weight": 0.05}:
        assert asks(load, text.format(name), doubt="--where", **option) == [f"--weight {name}"]
    assert load(text.format("strength"), density="33%").notes == []


def test_repeats_across_types_get_a_note(load):
    text = "from,to,w,kind\na,b,2,groom\na,b,5,{}\nb,c,1,fight\n"
    options = {"edge_types": "kind", "repeats": "sum", "weighted": True}
    assert "one weight for 1 pair, such as 'a' - 'b'" in load(text.format("fight"), **options).said
    assert load(text.format("groom"), **options).notes == []


def test_a_date_and_a_time_of_day_are_one_time(load):
    days, clocks = ["2024-01-01", "2024-01-01", "2024-01-02"], ["9:00", "23:30:00", "01:00"]
    table = pd.DataFrame({"from": list("abc"), "to": list("bca"), "Date": days, "Time": clocks})
    objects = table.assign(
        Date=pd.to_datetime(days), Time=[datetime.time(9), datetime.time(23, 30), datetime.time(1)]
    )
    graph = nx.from_pandas_edgelist(table, "from", "to", True)
    for source in table, objects, graph:
        found = rc.read_all(source, window="12h")
        assert [each.m for each in found] == [1, 2]
    names = load(table.to_csv(index=False), window="12h").graph.names
    assert names == ("2024-01-01 09:00:00", "2024-01-01 21:00:00")


@pytest.mark.parametrize(("clock", "said"), [("", "has no time"), ("noon", "'2024-01-02 noon'")])
def test_a_bad_time_of_day_is_named(load, clock, said):
    with pytest.raises(rc.InputError, match=f"'b' - 'c'.*{said}"):
        load(f"from,to,date,time\na,b,2024-01-01,9:00\nb,c,2024-01-02,{clock}\n", window="1d")


def test_a_date_beside_other_times_is_in_doubt(load):
    text = "from,to,date,time\na,b,2024-01-01,1000\nb,c,2024-01-20,1100\n"
    with pytest.raises(rc.InputError, match="--time COLUMN"):
        load(text, window="7d")
    assert len(load(text, window="7d", time="date").graph.names) == 3


@pytest.mark.parametrize("how", [{"by": "site"}, {"level": "site"}, {"level": 0}])
@pytest.mark.parametrize("column", ["n", ["n"]])
def test_a_key_in_the_index_is_no_end(take, how, column):
    sums = VISITS.groupby(["site", "plant", "bee"])[column].sum()
    found = take(sums.groupby(**how), weighted=True)
    assert found.edges == [("R", "x"), ("S", "x"), ("R", "y")]
    assert found.graph.marks.weights[::2].tolist() == [1, 2, 7]


def test_halves_that_differ_by_rounding_are_not_to_be_added():
    with pytest.raises(rc.InputError, match="repeats='mean'"):
        rc.read([("a", "b", 0.3), ("b", "a", 0.1 + 0.2)], weighted=True)


def test_a_full_matrix_asks(take, asks):
    for matrix in FULL, np.triu(FULL), pd.DataFrame(FULL, list("abcde"), list("abcde")):
        assert asks(take, matrix)[::2] == ["--density 10%", "--unweighted"]
    assert asks(take, FULL[:3], two_mode=True)[2] == "--unweighted"
    assert take(np.where(FULL > 0.2, FULL, 0)).graph.n == take(7 - np.eye(5)).graph.n == 5
    assert take(sparse.csr_array(FULL)).graph.m == 10


def test_a_cell_array_is_a_stack(take, asks, tmp_path):
    cells = np.empty(2, object)
    cells[:] = [FULL, -FULL]
    io.savemat(path := tmp_path / "study.mat", {"conn": cells, "age": [30, 40]})
    expected = rc.read([FULL, -FULL], density=0.3).edges
    assert np.array_equal(rc.read(path, density=0.3).edges, expected)
    io.savemat(path, {"conn": cells, "mask": np.ones((5, 5))})
    assert asks(take, path, unweighted=True) == ["--member conn", "--member mask"]
    assert np.array_equal(rc.read(path, density=0.3, member="conn").edges, expected)


def test_a_stack_beside_another_graph_asks(take, asks, tmp_path):
    np.savez(path := tmp_path / "study.npz", conn=[FULL, FULL], edges=[[0, 1], [1, 2], [2, 3]])
    assert asks(take, path, unweighted=True) == ["--member conn", "--member edges"]
    np.savez(path, conn=[FULL, FULL], places=FULL[:, :3], positions=FULL[:, :2])
    assert len(rc.read_all(path, unweighted=True)) == 2


def test_the_attributes_of_networkx_are_no_rival_ends(load):
    assert load("a b {'weight': 2.5}\na c {'weight': 3}\n", weighted=True).notes == []


@pytest.mark.parametrize(("how", "weight"), [("intensity", -1), ("probability", 2)])
def test_a_refused_weight_names_its_graph(how, weight):
    graphs = {"first": [("a", "b", 0.5)], "second": [("a", "b", weight)]}
    with pytest.raises(rc.InputError, match="of 'a' and 'b' of graph 'second'"):
        rc.census(graphs, order=3, weighted=how)


@pytest.mark.parametrize("ends", ["source,target", "plant,bee", "i,j"])
def test_a_first_row_with_a_word_is_no_header_below_a_header(load, ends):
    text = f",{ends},year,site,n\n0,7,4,2008,P,5\n1,2,1,2000,P,3\n2,4,1,2018,P,2\n3,7,3,2000,Q,0\n"
    found = load(text, two_mode=True, unweighted=True)
    a, b = ends.split(",")
    assert found.edges == [(f"{a}:{u}", f"{b}:{v}") for u, v in ((7, 4), (2, 1), (4, 1), (7, 3))]


def test_numbered_rows_are_never_a_side_in_silence(load):
    text = ",{},bee,r,year\n0,5,3,0.73,2003\n1,4,1,0.13,2002\n2,2,5,0.88,2002\n"
    assert load(text.format("plant"), two_mode=True).edges[0] == ("plant:5", "bee:3")
    assert load(text.format("flower"), two_mode=True).edges[0] == ("flower:5", "bee:3")


def test_spaces_in_labels_do_not_beat_the_delimiter_of_the_header(load):
    found = load(",giver,taker\n0,Bird 4,Bird 2\n1,Bird 3,Bird 1\n2,Bird 0,Bird 4\n")
    assert found.edges == [("Bird 4", "Bird 2"), ("Bird 3", "Bird 1"), ("Bird 0", "Bird 4")]
