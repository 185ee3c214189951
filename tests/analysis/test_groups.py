"""The groups of a contrast, as people keep them."""

import gzip

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import rootcount as rc
from rootcount.analysis.contrast.groups import groups_of

pytestmark = pytest.mark.filterwarnings("error")

GRAPHS = ["sub-1_dti", "sub-10_dti", "sub-2_dti", "sub-3_dti"]
ROWS = [
    ["sub", "genotype", "site"],
    ["sub-3", "wild type", "Köln"],
    ["sub-10", "mutant", "Köln"],
    ["sub-1", "wild type", "Oslo"],
    ["sub-2", "mutant", "Oslo"],
]
RIGHT = ["wild type", "mutant", "mutant", "wild type"]
FRAME = pd.DataFrame(ROWS[1:], columns=ROWS[0])


def text(rows=ROWS, delimiter=",", end="\n"):
    return "".join(delimiter.join(row) + end for row in rows)


def assigned(groups, by=None, within=None, graphs=GRAPHS):
    found = groups_of(graphs, groups, by, within)
    return [found.titles[number] for number in found.numbers]


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        data = content if isinstance(content, bytes) else content.encode()
        (path := tmp_path / "groups.txt").write_bytes(data)
        return path

    return saved


@pytest.mark.parametrize(
    "content",
    [
        text(),
        text(delimiter="\t", end="\r\n").encode("utf-16"),
        text(delimiter=";", end="\r").encode("utf-8-sig"),
        text(delimiter=", "),
        "sep=|\n" + text(delimiter="|"),
        "Mice of 2024,,\n,,\n" + text(end="\n\n"),
        "# from the colony\n#" + text(),
        text([[f'"{cell}"' for cell in row] for row in ROWS], " "),
        FRAME.to_csv(),
        text([["", row[0], "", *row[1:]] for row in ROWS]),
        text().replace("wild type", "wild\xa0type", 1).replace("ö", "o\u0308", 1),
        '"sub" "genotype" "site"\n'
        + text([[f'"{c}"' for c in (i, *row)] for i, row in enumerate(ROWS[1:], 1)], " "),
        gzip.compress(text().encode()),
        FRAME.to_parquet(),
    ],
    ids=lambda content: "",
)
def test_a_file_is_read_as_it_was_saved(saved, content):
    assert assigned(saved(content)) == RIGHT
    found = groups_of(GRAPHS, saved(content), "Genotype", "site")
    assert (found.titles, found.strata.tolist()) == (["wild type", "mutant"], [0, 1, 0, 1])
    assert assigned(saved(content), by="site") == ["Oslo", "Köln", "Oslo", "Köln"]


def test_a_header_may_be_absent_or_look_like_a_name(saved):
    assert assigned(saved(text(ROWS[1:]))) == RIGHT
    assert assigned(saved(text(ROWS[1:])), by=3) == ["Oslo", "Köln", "Oslo", "Köln"]
    assert assigned(saved("sub-1 a\nsub-2 b\nsub-3 b\nsub-10 b\n")) == list("abbb")
    graphs = ["mouse_a", "b", "c"]
    assert assigned(saved("mouse,group\nmouse_a,x\nb,x\nc,y\n"), graphs=graphs) == list("xxy")


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Doses"], [], ["animal", "dose"], [0, 2.0], [1, 0.5], [2, 2], [3, 0.5]]:
        book.active.append(row)
    book.save(path := tmp_path / "groups.xlsx")
    assert assigned(path, graphs=list("0123")) == ["2", "0.5", "2", "0.5"]


@pytest.mark.parametrize(
    "groups",
    [
        FRAME,
        FRAME.set_index("sub"),
        FRAME.set_index("sub")["genotype"],
        pl.DataFrame(FRAME.to_dict("list")),
        pa.table(FRAME.to_dict("list")),
        {name: kind for name, kind, _ in ROWS[1:]},
        RIGHT,
        np.array(RIGHT),
        pd.Series(RIGHT, index=[4, 9, 2, 7]),
    ],
)
def test_python_objects(groups):
    assert assigned(groups) == RIGHT
    assert groups_of(GRAPHS, groups, None, [5, 5, 6, 6]).strata.tolist() == [0, 0, 1, 1]


def test_keys_and_row_numbers():
    days = pd.date_range("2024-01-01", periods=3)
    keys = [("m", day) for day in days]
    graphs = [f"m/2024-01-0{day}" for day in (1, 2, 3)]
    assert assigned(dict(zip(keys, "aab", strict=True)), graphs=graphs) == list("aab")
    frame = pd.DataFrame({"scan": [2, 0, 1], "state": list("aab")})
    assert assigned(frame, graphs=list("012")) == list("aba")
    with pytest.raises(rc.InputError, match="1 graph, '0', and no graph is called '3'"):
        assigned(frame.assign(scan=[3, 1, 2]), by="state", graphs=list("012"))


def test_folders_and_names_of_files():
    graphs = ["ill/a", "ill/b", "well/c", "well/d.1"]
    assert assigned(None, graphs=graphs) == ["ill", "ill", "well", "well"]
    by_file = {"a.csv.gz": 1, "study\\ill\\b.csv": 2, "c": 1, "d.1": 2}
    assert assigned(by_file, graphs=graphs) == list("1212")
    assert assigned({"s": 1, "s_b": 2, "t": 2}, graphs=["s", "s_b", "t"]) == list("122")


@pytest.mark.parametrize("empty", ["", "n/a", None, float("nan"), pd.NA])
def test_an_empty_group_leaves_the_graph_out(empty):
    with pytest.warns(rc.RootcountWarning, match="left out 1 graph .*'sub-10_dti'"):
        found = groups_of(GRAPHS, ["a", empty, "b", "a"], None, None)
    assert (found.places, found.numbers.tolist()) == ([0, 2, 3], [0, 1, 0])


def test_notes_on_what_is_in_doubt(saved):
    with pytest.warns(rc.RootcountWarning, match="no graph for 1 name .*'sub-4'"):
        assert assigned(saved(text() + "sub-4,mutant,Oslo\n")) == RIGHT
    with pytest.warns(rc.RootcountWarning, match="names from column 3"):
        assert assigned(saved(text([[*row[1:], row[0]] for row in ROWS]))) == RIGHT
    with pytest.warns(rc.RootcountWarning, match="took 'ill' and 'Ill' as two"):
        assigned(["ill", "Ill", "well", "well"])
    with pytest.warns(rc.RootcountWarning, match="took 'NA' as a group"):
        assert assigned(["NA", "EU"] * 2) == ["NA", "EU"] * 2


@pytest.mark.parametrize(
    ("content", "by", "within", "cause"),
    [
        (
            text().replace("mutant", "wild type"),
            None,
            None,
            "only one group, 'wild type', with 'su",
        ),
        (text(), "sub", None, "no group has two graphs: each of 'sub-1_dti'"),
        (text() + "sub,x,y\n", None, None, "line 6: the name 'sub' matches 4 graphs, 'sub-1_dti'"),
        (text() + "sub-2_dti,x,y\n", None, None, "line 6: .*'sub-2_dti'.*'x' here .*line 5"),
        (text().replace("sub-2", "sub2"), None, None, "1 graph, 'sub-2_dti', .* called 'sub2'"),
        (text(), "sex", None, "no column 'sex' .* it has 'sub', 'genotype', 'site'"),
        (text(), None, "genotype", "nothing to relabel"),
        (text(), None, "sub", "nothing to relabel"),
        (text().replace("mutant,Oslo", "mutant,"), None, "site", "no value for 'sub-2_dti'"),
        (text(delimiter=" "), None, None, "line 2: expected 3 cells"),
        (text([row[:1] for row in ROWS]), None, None, "needs two columns"),
        (text([[*row, row[1]] for row in ROWS]), "genotype", None, "two columns called"),
        (b"PAR1 cut short", None, None, "cannot be read"),
    ],
)
def test_refusals_name_the_graph_or_the_row(saved, content, by, within, cause):
    with pytest.raises(rc.InputError, match=cause):
        groups_of(GRAPHS, saved(content), by, within)


@pytest.mark.parametrize(
    ("groups", "by", "cause"),
    [
        (None, None, "no group is known for 'sub-1_dti'"),
        (RIGHT, "genotype", "none was given"),
        (RIGHT[:3], None, "3 values for 4 graphs"),
        ({"a", "b"}, None, "takes a table"),
        (FRAME, ["site"], "name of a column"),
    ],
)
def test_refusals_of_arguments(groups, by, cause):
    with pytest.raises(rc.InputError, match=cause):
        groups_of(GRAPHS, groups, by, None)
