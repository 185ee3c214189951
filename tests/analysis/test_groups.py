"""The groups of a contrast, as people keep them."""

import gzip

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import rootcount as rc
from rootcount.analysis.contrast.design import design_of
from rootcount.errors import AmbiguityError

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
KEYED = FRAME.rename(columns={"genotype": "Group"})


def text(rows=ROWS, delimiter=",", end="\n"):
    return "".join(delimiter.join(row) + end for row in rows)


def assigned(groups, by=None, within=None, graphs=GRAPHS):
    found = design_of(graphs, groups, by, within)
    return [found.titles[number] for number in found.values]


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
    assert assigned(saved(content), within="site") == RIGHT
    found = design_of(GRAPHS, saved(content), "Genotype", "site")
    assert (found.titles, found.model.strata.tolist()) == (["wild type", "mutant"], [1, 0, 1, 0])
    assert assigned(saved(content), by="site") == ["Oslo", "Köln", "Oslo", "Köln"]


def test_a_header_may_be_absent_or_look_like_a_name(saved):
    assert assigned(saved(text(ROWS[1:])), by=2) == RIGHT
    assert assigned(saved(text(ROWS[1:])), by=3) == ["Oslo", "Köln", "Oslo", "Köln"]
    assert assigned(saved("sub-1 a\nsub-2 a\nsub-3 b\nsub-10 b\n")) == list("abab")
    graphs = ["mouse_a", "b", "c", "d"]
    assert assigned(saved("mouse,group\nmouse_a,x\nb,x\nc,y\nd,y"), graphs=graphs) == list("xxyy")


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Doses"], [], ["animal", "dose"], [0, 2.0], [1, 0.5], [2, 2], [3, 0.5]]:
        book.active.append(row)
    book.save(path := tmp_path / "groups.xlsx")
    assert assigned(path, graphs=list("0123")) == ["2", "0.5", "2", "0.5"]


@pytest.mark.parametrize(
    "groups",
    [
        KEYED,
        KEYED.set_index("sub"),
        FRAME.set_index("sub")["genotype"],
        pl.DataFrame(KEYED.to_dict("list")),
        pa.table(KEYED.to_dict("list")),
        {name: kind for name, kind, _ in ROWS[1:]},
        RIGHT,
        np.array(RIGHT),
        pd.Series(RIGHT, index=[4, 9, 2, 7]),
    ],
)
def test_python_objects(groups):
    assert assigned(groups) == RIGHT
    assert design_of(GRAPHS, groups, None, [5, 5, 6, 6]).model.strata.tolist() == [0, 0, 1, 1]


def test_keys_and_row_numbers():
    keys = [("m", day) for day in pd.date_range("2024-01-01", periods=4)]
    graphs = [f"m/2024-01-0{day}" for day in (1, 2, 3, 4)]
    assert assigned(dict(zip(keys, "aabb", strict=True)), graphs=graphs) == list("aabb")
    frame = pd.DataFrame({"scan": [2, 0, 1, 3], "state": list("aabb")})
    assert assigned(frame, graphs=list("0123")) == list("abab")
    with pytest.raises(rc.InputError, match="1 graph, '0', and no graph is called '4'"):
        assigned(frame.assign(scan=[3, 1, 2, 4]), by="state", graphs=list("0123"))


def test_folders_and_names_of_files():
    graphs = ["ill/a", "ill/b", "well/c", "well/d.1"]
    assert assigned(None, graphs=graphs) == ["ill", "ill", "well", "well"]
    by_file = {"a.csv.gz": 1, "study\\ill\\b.csv": 2, "c": 1, "d.1": 2}
    assert assigned(by_file, graphs=graphs) == list("1212")
    assert assigned({"s": 1, "s_b": 2, "t": 2, "u": 1}, graphs=["s", "s_b", "t", "u"]) == [*"1221"]


@pytest.mark.parametrize("empty", ["", "n/a", "NA", "-", "?", ".", None, float("nan"), pd.NA])
def test_an_empty_group_leaves_the_graph_out(empty):
    with pytest.warns(rc.RootcountWarning, match="left out 1 graph .*'sub-10_dti'"):
        found = design_of([*GRAPHS, "x"], ["a", empty, "b", "a", "b"])
    assert (found.places, found.values.tolist()) == ([0, 2, 3, 4], [0, 1, 0, 1])


def test_notes_on_what_was_done(saved):
    with pytest.warns(rc.RootcountWarning, match="no graph for 1 name .*'sub-4'"):
        assert assigned(saved(text() + "sub-4,mutant,Oslo\n"), "genotype") == RIGHT
    assert assigned(saved(text([[*row[1:], row[0]] for row in ROWS])), "genotype") == RIGHT


@pytest.mark.parametrize(
    "names",
    ["ill Ill", "wild-type wild_type", "control control.", "sub-1 sub1", "É é", "Oslo Ｏｓｌｏ"],
)
def test_names_that_differ_only_in_case_or_punctuation_are_refused(names):
    values = names.split() * 2
    for given in {"groups": values}, {"within": values}, {"covariates": {"x": values}}:
        with pytest.raises(rc.InputError, match="differ only in case or punctuation"):
            design_of(GRAPHS, **{"groups": list("aabb")} | given)


@pytest.mark.parametrize("names", ["+/- -/+", "HER2+ HER2-", "-1 1", "1.5T 15T", "<65 >65", "+ -"])
def test_signs_and_decimal_points_are_no_punctuation(names):
    assert assigned(names.split() * 2) == names.split() * 2


STUDY = pd.DataFrame(
    {
        "id": list("abcdefgh"),
        "sex": list("fmfmmfmf"),
        "age": [31, 45, 28, 50, 39, 61, 45, 33],
        "diagnosis": ["ill"] * 4 + ["well"] * 4,
    }
)


def designed(table=STUDY, **arguments):
    return design_of(list("abcdefgh"), table, **arguments)


def test_several_columns_ask_which_one_and_each_answer_works():
    with pytest.raises(AmbiguityError, match="which column") as asked:
        designed()
    answers = [choice.options for choice in asked.value.choices]
    assert answers == [{"by": "sex"}, {"by": "diagnosis"}, {"score": "age"}]
    assert [designed(**each).titles for each in answers] == [["f", "m"], ["ill", "well"], []]
    assert designed(covariates="sex, age").titles == ["ill", "well"]


@pytest.mark.parametrize(("values", "is_measured"), [(range(84), True), ([0.5, 2, 10], False)])
def test_a_measurement_is_no_grouping_even_if_each_value_repeats(values, is_measured):
    graphs = list(map(str, range(2 * len(values))))
    if is_measured:
        with pytest.raises(rc.InputError, match=r"84 different values.*--score"):
            assigned([*values] * 2, graphs=graphs)
    else:
        assert assigned([*values] * 2, graphs=graphs) == ["0.5", "2", "10"] * 2


def test_the_likeliest_column_of_groups_is_offered_first():
    with pytest.raises(AmbiguityError) as asked:
        designed(STUDY[["id"]].assign(study="s", day=list("mtwhfsum"), sex=STUDY["sex"]))
    assert asked.value.choices[0].options == {"by": "sex"}


def test_a_whole_number_is_one_group_with_or_without_its_decimal_point():
    assert assigned(["1", "2.0", "1.0", "2"]) == ["1", "2.0", "1", "2.0"]


def test_a_few_numbers_with_a_unit_are_categories():
    found = designed(STUDY.assign(field=["3T", "7T"] * 4), by="diagnosis", covariates="field")
    assert found.model.covariates.tolist() == [[0, 1] * 4]


def test_a_missing_stratum_leaves_the_graph_out_as_a_missing_covariate_does():
    table = STUDY.assign(site=["", *"xyxyxyx"])
    with pytest.warns(rc.RootcountWarning, match="left out 1 graph .* for 'site': 'a'"):
        assert designed(table, by="diagnosis", within="site").graphs == list("bcdefgh")
    with pytest.raises(rc.InputError, match="--strict"):
        designed(table, by="diagnosis", within="site", strict=True)


def test_covariates_come_as_columns_or_as_values():
    ages, sexes = STUDY["age"].tolist(), STUDY.set_index("id")["sex"]
    for given in "age,sex", ["age", "sex"], {"age": ages, "sex": sexes}, STUDY[["age", "sex"]]:
        model = designed(by="diagnosis", covariates=given).model
        assert model.covariates.tolist() == [ages, (sexes == "m").tolist()]


@pytest.mark.parametrize("empty", ["", "NA", "n/a", "-"])
def test_a_missing_number_leaves_the_graph_out(empty):
    table = STUDY.assign(age=[empty, "4,5", *STUDY["age"][2:]])
    for given in {"score": "age"}, {"by": "diagnosis", "covariates": "age"}:
        with pytest.warns(rc.RootcountWarning, match="left out 1 graph .* for 'age': 'a'"):
            found = designed(table, **given)
        assert found.graphs == list("bcdefgh")
        assert 4.5 in (found.values[0], *found.model.covariates[:, 0])
    with pytest.warns(rc.RootcountWarning, match="left out"):
        assert designed(table, by="sex", covariates="age").titles == ["f", "m"]
    with pytest.raises(rc.InputError, match="--strict"):
        designed(table, **given, strict=True)


@pytest.mark.parametrize(
    ("columns", "arguments", "cause"),
    [
        ({}, {"by": "age"}, "'age' is a measurement.*--score"),
        ({}, {"score": "sex"}, "'sex' is 'f' for 'a', which is no finite number"),
        ({}, {"score": "age", "by": "sex"}, "the other can be a covariate"),
        ({"x": 3}, {"score": "x"}, "the same score"),
        ({"x": list("aaaabbbc")}, {"by": "x"}, "group 'c' has only one graph, 'h'"),
        ({"x": [*range(7), "89+"]}, {"by": "sex", "covariates": "x"}, r"'89\+' for 'h'"),
        ({"x": [*range(7), "1,200"]}, {"score": "x"}, "decimals or thousands"),
        ({"x": [1] * 4 + [5] * 4}, {"by": "diagnosis", "covariates": "age,x"}, "covariate 'x'"),
        ({}, {"score": "age", "covariates": "age"}, "covariate 'age' determines the score"),
        ({}, {"by": "sex", "covariates": "id"}, "covariate 'id' determines the groups"),
        ({"x": list("aabcdefg")}, {"by": "sex", "covariates": "x"}, "too few for this model"),
        ({"x": [f"0{k}Y" for k in STUDY["age"]]}, {"by": "sex", "covariates": "x"}, "with a unit"),
        ({}, {"by": "sex", "covariates": [[1, 2]]}, "names of columns, or a dict"),
    ],
)
def test_refusals_of_a_model(columns, arguments, cause):
    with pytest.raises(rc.InputError, match=cause):
        designed(STUDY.assign(**columns), **arguments)


@pytest.mark.parametrize(
    ("content", "by", "within", "cause"),
    [
        (
            text().replace("mutant", "wild type"),
            2,
            None,
            "only one group, 'wild type', with 'su",
        ),
        (text(), "sub", None, "has only one graph, 'sub-1_dti'"),
        (text() + "sub,x,y\n", 2, None, "line 6: the name 'sub' matches 4 graphs, 'sub-1_dti'"),
        (text() + "sub-2_dti,x,y\n", 2, None, "line 6: .*'sub-2_dti'.*'x' here .*line 5"),
        (text().replace("sub-2", "sub2"), 2, None, "1 graph, 'sub-2_dti', .* called 'sub2'"),
        (text(), "sex", None, "no column 'sex' .* it has 'sub', 'genotype', 'site'"),
        (text(), 2, "genotype", "nothing to relabel"),
        (text(), 2, "sub", "nothing to relabel"),
        (text(delimiter=" "), None, None, "line 2: expected 3 cells"),
        (text([row[:1] for row in ROWS]), None, None, "needs two columns"),
        (text([[*row, row[1]] for row in ROWS]), "genotype", None, "two columns called"),
        (b"PAR1 cut short", None, None, "broken parquet"),
    ],
)
def test_refusals_name_the_graph_or_the_row(saved, content, by, within, cause):
    with pytest.raises(rc.InputError, match=cause):
        design_of(GRAPHS, saved(content), by, within)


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
        design_of(GRAPHS, groups, by, None)
