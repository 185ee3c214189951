"""What all the results do: print, convert, write and plot."""

import pickle
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import rootcount as rc

matplotlib.use("agg")
HOSTILE = '=1+$x$,"<b>\x1b[2J'


@pytest.fixture(scope="module")
def results():
    caves = nx.relabel_nodes(nx.ring_of_cliques(8, 4), {0: HOSTILE})
    graphs = {HOSTILE: nx.star_graph(9), "ring": nx.cycle_graph(9), "star": nx.star_graph(12)}
    return {
        "motifs": rc.motifs(caves, {"path": "P3", HOSTILE: "triangle", "edge": "a-b"}, samples=20),
        "places": rc.motifs(caves, {HOSTILE: "o3", "degree": "o0"}, per="vertex", samples=20),
        "compare": rc.compare(graphs),
        "similar": rc.similar(caves, top=2),
        "together": rc.motif_matrix(caves, "triangle"),
    }


@pytest.fixture(params=["motifs", "places", "compare", "similar", "together"])
def result(request, results):
    return results[request.param]


@pytest.mark.parametrize("ending", [".csv", ".tsv.gz", ".parquet"])
def test_a_file_holds_what_pandas_gets(result, ending, tmp_path):
    result.write(path := tmp_path / f"table{ending}", raw_labels=True)
    if ending == ".parquet":
        read = pd.read_parquet(path)
    else:
        read = pd.read_csv(path, sep="," if ending == ".csv" else "\t")
    frame = result.to_pandas()
    assert list(read) == [*frame.index.names, *result.columns]
    assert read.iloc[:, 0].tolist() == list(map(str, frame.index.get_level_values(0)))
    numbers = frame.to_numpy(float, na_value=np.nan)
    assert np.allclose(read[list(result.columns)], numbers, 1e-14, 0, equal_nan=True)


def test_a_label_stays_text(result, tmp_path):
    assert "\\x1b" in repr(result)
    assert "\x1b" not in repr(result)
    assert "&lt;b&gt;" in result._repr_html_()
    assert "<b>" not in result._repr_html_()
    with pytest.warns(rc.RootcountWarning, match="spreadsheet"):
        result.write(tmp_path / "table.csv")
    assert "\"'=1+" in (tmp_path / "table.csv").read_text()


ANALYSES = {
    "clustering": lambda: rc.clustering("a.csv"),
    "together": lambda: rc.motif_matrix("a.csv", "triangle"),
    "motifs": lambda: rc.motifs("a.csv", samples=2),
    "against": lambda: rc.motifs("b.csv", against=["a.csv", "c.csv"]),
    "similar": lambda: rc.similar("b.csv", "a.csv"),
    "compare": lambda: rc.compare(["b.csv", "a.csv"]),
    "reference": lambda: rc.compare(["b.csv", "c.csv"], "netdis3", reference="a.csv"),
    "contrast": lambda: rc.contrast([f"{name}.csv" for name in "abcd"], list("xxyy")),
    "groups": lambda: rc.contrast([f"{name}.csv" for name in "abcd"], "groups.csv"),
}


@pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")
@pytest.mark.parametrize("name", ANALYSES)
def test_a_result_is_not_written_over_its_input(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for graph in "abcd":
        nx.write_edgelist(nx.wheel_graph(6), f"{graph}.csv", delimiter=",", data=False)
    (tmp_path / "groups.csv").write_text("a,x\nb,x\nc,y\nd,y\n")
    before = (path := tmp_path / ("groups.csv" if name == "groups" else "a.csv")).read_bytes()
    with pytest.raises(rc.InputError, match="it is the input"):
        ANALYSES[name]().write(path)
    assert path.read_bytes() == before


def test_a_result_can_be_pickled(result):
    assert pickle.loads(pickle.dumps(result)).to_pandas().equals(result.to_pandas())


def test_load_says_that_a_result_is_no_table_of_counts(result, tmp_path):
    result.write(tmp_path / "table.parquet")
    with pytest.raises(rc.InputError, match="holds an analysis"):
        rc.load(tmp_path / "table.parquet")


@pytest.mark.parametrize("name", ["motifs", "places", "compare"])
def test_a_plot_is_well_formed_and_the_same_each_time(name, results, tmp_path):
    for file in ("a.svg", "b.svg"):
        results[name].write(tmp_path / file)
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()
    texts = ElementTree.parse(tmp_path / "a.svg").getroot().itertext()
    assert any(text.startswith("=1+$x$") for text in texts)


def test_the_strongest_motif_comes_first_with_its_picture(results):
    found = results["motifs"]
    assert [line.split()[0][:4] for line in repr(found).splitlines()[2:5]] == [
        "=1+$",
        "path",
        "edge",
    ]
    ax = found.plot(Figure().add_subplot())
    assert [bar.get_height() for bar in ax.patches] == [found["z"][1], found["z"][0], 0]
    assert [text.get_text() for text in ax.texts] == ["★", "★", "no z"]
    assert "0.05 or less in 2 of 3 rows" in ax.get_title("left")
    (strip,) = ax.child_axes
    assert len(strip.collections[0].get_segments()) == 3 + 1 + 2


def test_a_long_summary_shows_both_ends():
    found = rc.motifs(nx.ring_of_cliques(8, 5), order=5, samples=20)
    names = [line.split()[0] for line in repr(found).splitlines()[2:19]]
    assert len(found) == 21
    assert "..." in names
    with_z = [name for name in names if name != "..." and found["sd"][found.rows.index(name)]]
    assert with_z[-1] == found.rows[found["z"].argmin()]
    assert set(names[len(with_z) + 1 :]).isdisjoint(with_z)
    assert max(map(len, repr(found).splitlines()[1:])) <= 80


def test_the_heat_map_puts_like_graphs_side_by_side(results):
    found = results["compare"]
    ax = found.plot(Figure().add_subplot())
    assert ax.get_yticklabels()[1].get_text() != "ring"
    assert sorted(ax.images[0].get_array().ravel()) == sorted(found.values.ravel())


def test_equal_graphs_can_be_plotted(tmp_path):
    rc.compare([nx.path_graph(5)] * 70).write(tmp_path / "same.png")
    assert (tmp_path / "same.png").read_bytes().startswith(b"\x89PNG")
