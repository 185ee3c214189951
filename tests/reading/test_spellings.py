"""Labels and types that are spelled in two ways."""

import json

import numpy as np
import pandas as pd
import pytest

import rootcount as rc

GENES = [("Fnr", "narL"), ("Fnr", "narG"), ("NarL", "narG")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("delimiter", ["\t", ";", " "])
def test_labels_in_two_cases(load, asks, encoding, delimiter):
    text = "".join(delimiter.join(row) + "\r\n\r\n" for row in [("tf", "gene"), *GENES])
    flags = asks(load, text.encode(encoding), doubt="'narL' and 'NarL' differ only in case")
    assert flags == ["--ignore-case", "--keep-case"]
    assert load(text.encode(encoding), keep_case=True).graph.n == 4
    joined = load(text.encode(encoding), ignore_case=True)
    assert (joined.labels, joined.graph.m) == (["Fnr", "narL", "narG"], 3)
    assert "case" not in joined.said.replace("test_labels_in_two_cases", "")


@pytest.mark.parametrize("slip", ["Ann.", "\uff21\uff4e\uff4e"])
def test_a_slip_in_typing_is_not_taken_for_a_vertex(load, asks, slip):
    text = f"source,target\nAnn,Bob\nBob,Cy\nCy,{slip}\n"
    assert asks(load, text, doubt="a period or the form of letters") == ["--keep-case"]
    assert load(text, ignore_case=True).graph.n == 4


def test_case_is_folded_in_any_script_and_in_text_only(take):
    rows = [("Straße", 1), ("STRASSE", "1"), ("Ж", "ж")]
    assert take(rows, ignore_case=True).labels == ["Straße", 1, "1", "Ж"]


def test_sides_and_graphs_stay_apart(take):
    sides = take(pd.DataFrame({"a": ["x", "X"], "A": ["x", "y"]}), two_mode=True, ignore_case=True)
    assert sides.labels == ["a:x", "A:x", "A:y"]
    graphs = [[("ab", "c")], [("AB", "c"), ("aB", "d")]]
    assert not take([graphs[0], [("AB", "c")]]).notes
    for source in graphs, dict(enumerate(graphs)):
        result = take(source, ignore_case=True)
        assert result.labels == ["ab", "c", "ab", "c", "d"]
        assert result.graph.parts.tolist() == [0, 2, 5]


def test_the_spellings_of_a_vertex_share_a_type(take):
    types = {"Fnr": "tf", "NarL": "tf", "narG": "gene"}
    marks = take(GENES, ignore_case=True, vertex_types=types).graph.marks
    assert marks.of_vertices("tf").tolist() == [True, True, False]
    with pytest.raises(rc.InputError, match=r"two types|has the types"):
        take(GENES, ignore_case=True, vertex_types=types | {"narL": "gene"})


def test_the_rows_of_a_matrix_that_are_joined_are_repeats(take):
    labels = ["a", "A", "b"]
    matrix = pd.DataFrame(np.array([[0, 0, 2], [0, 0, 3], [2, 3, 0]]), labels, labels)
    graph = take(matrix, ignore_case=True, repeats="sum", weighted=True).graph
    assert graph.marks.weights.tolist() == [5, 5]


@pytest.mark.parametrize(
    ("types", "said"),
    [
        (["TF", "tf", "TF"], "'TF' and 'tf' are two types, though they differ only in case"),
        (["1", "1.0", "+1"], "'+1', '1' and '1.0' are 3 types, though they spell one number"),
        (["kinase", "kinase.", "x"], "'kinase' and 'kinase.' are two types;"),
        (["1", "-1", "10"], ""),
    ],
)
def test_types_that_could_be_one(load, types, said):
    nodes = [{"id": label, "kind": kind} for label, kind in zip("abc", types, strict=True)]
    text = json.dumps({"nodes": nodes, "links": [{"source": "a", "target": "b"}]})
    rows = "".join(f"a,{label},{kind}\n" for label, kind in zip("bcd", types, strict=True))
    for result in load(text, vertex_types="kind"), load("from,to,kind\n" + rows, edge_types="kind"):
        assert said in result.said
        assert len(result.notes) == bool(said)


def test_types_that_could_be_one_in_two_graphs(take):
    tables = {k: pd.DataFrame({"from": [1], "to": [2], "kind": [k]}) for k in ("Up", "up")}
    (said,) = take(tables, edge_types="kind").notes
    assert "'Up' and 'up' are two types" in said


def test_the_shared_cases(take, asks, shared):
    cases = shared / "files" / "cases"
    assert asks(take, cases / "two_cases.tsv", doubt="'araC' and 'AraC'")[0] == "--ignore-case"
    genes = take(cases / "two_cases.tsv", ignore_case=True, directed=True)
    assert genes.labels == ["Crp", "araC", "araB"]
    assert rc.count(genes.graph, "030T").values.item() == 1
    assert "differ only in case" in take(cases / "type_case.json", vertex_types="kind").said
    assert "spell one number" in take(cases / "ones.csv", edge_types="sign").said
