"""Tables as databases, spreadsheets and publishers export them, around one known graph."""

import json
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rootcount as rc

HOST = nx.gnm_random_graph(15, 50, seed=1)
EDGES = [edge[:: random.Random(i).choice([1, -1])] for i, edge in enumerate(HOST.edges)]
NAMES = [f"{chr(65 + v)}on" for v in HOST]
NAMED = [(NAMES[a], NAMES[b]) for a, b in EDGES]
WEIGHTS = nx.to_numpy_array(HOST, dtype=int) * np.add.outer(range(15), range(1, 16))
SPECIES = [f"{name} minor" for name in NAMES]
MATRIX = pd.DataFrame(WEIGHTS, SPECIES, SPECIES)
OF_SPECIES = [(SPECIES[a], SPECIES[b]) for a, b in EDGES]


def table(header, row, edges=NAMED):
    return header + "\n" + "".join(row.format(*e, i=i, k=i % 3) + "\n" for i, e in enumerate(edges))


def undirected(edges):
    return set(map(frozenset, edges))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("importer,exporter,value", "{1},{0},1"),
        ("successor,predecessor", "{1},{0}"),
        ("year,carrier,flight,DESTINATION_AIRPORT,ORIGIN_AIRPORT", "2015,C{k},{i},{1},{0}"),
        ("hash,nonce,block,from_address,to_address,gas", "0x{i}f,{i},9{k},{0},{1},21000"),
        ("ride,started_at,ended_at,start_dock,end_dock", "r{i},2020-01-02,2020-01-03,{0},{1}"),
        (
            "".join(f"m{i}," for i in range(13)) + "to_town,from_town",
            "".join(f"{j}.{{i}}," for j in range(13)) + "{1},{0}",
        ),
        ("", "{1} <- {0}"),
        ("", '{{"source": "{0}", "target": "{1}"}}'),
    ],
)
def test_the_ends_and_their_direction(load, header, row):
    assert load(table(header, row), directed=True).edges == NAMED


@pytest.mark.parametrize(
    "content",
    [
        table("id,person,friend", "{i},{0},{1}", EDGES),
        table("from,to,weight", "{0},{1},1", EDGES) + "Total,,50\n",
        table("15", "{0} {1}", EDGES),
        table("50", "{0} {1}", EDGES),
        table("15\n50", "{0} {1}", EDGES),
    ],
)
def test_numbers_that_are_no_vertices(load, content):
    result = load(content)
    assert (result.labels, result.edges) == (list(HOST), EDGES)


def test_a_lone_number_that_may_count_isolated_vertices(load, asks):
    assert asks(load, table("20", "{0} {1}", EDGES))[0] == "--size-line"
    assert load(table("20", "{0} {1}", EDGES), size_line=True).graph.n == 20


def test_columns_of_names_and_of_ids_are_one_reading(load):
    rows = [(NAMES[a], 7 * a + 100, NAMES[b], 7 * b + 100) for a, b in EDGES]
    assert load(table("", "{0}\t{1}\t{2}\t{3}", rows)).edges == NAMED


def test_a_word_above_categories_is_a_header(load):
    assert load(table("focal,partner,behaviour", "{0},{1},play")).edges == NAMED


@pytest.mark.parametrize(
    ("header", "row", "condition"),
    [
        ("count,from,to", "{k},{0},{1}", "count>0"),
        ("from,to,count,spread", "{0},{1},{k},0.{i}", "count>0"),
        ("from,to,linked", "{0},{1},{2}", "linked=TRUE"),
    ],
)
def test_rows_that_may_be_no_edges(load, header, row, condition):
    content = table(header, row, [(*e, "yes" if i % 3 else "no") for i, e in enumerate(NAMED)])
    with pytest.raises(rc.AmbiguityError) as caught:
        load(content)
    assert caught.value.choices[0].options == {"where": [condition]}
    assert load(content, where=condition).edges == [e for i, e in enumerate(NAMED) if i % 3]


@pytest.mark.parametrize("word", ["n.a.", "none", "Null", "--", "—", "#NUM!", "(blank)", "unknown"])
def test_words_for_a_missing_end(load, asks, word):
    content = table("from,to", "{0},{1}", [*NAMED, ("Aon", word)])
    assert asks(load, content) == ["--missing skip", "--missing keep"]


def test_integers_that_were_written_as_floats(load, take):
    assert load("from,to\n1e+05,7\n7,100000\n").labels == [7, 100_000]
    with pytest.raises(rc.InputError, match=r"7\.20576E\+17 is a rounded number"):
        load("from,to\n7.20576E+17,7.20577E+17\n")
    with pytest.raises(rc.InputError, match="is a rounded number"):
        take(pd.DataFrame({"from": [2**60 + 1, None], "to": [2**60 + 2, 5]}), missing="skip")


@pytest.mark.parametrize("row", ["[{0}, {1}]", "{{{0},{1}}}", "({0}, {1})", "{0}::{1}"])
def test_rows_without_two_plain_cells(load, row):
    with pytest.raises(rc.InputError, match="line 2: expected the two ends of an edge, but found"):
        load(table("", row, EDGES))


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(nx.generate_adjlist(HOST)),
        "".join(f"{v}: {' '.join(map(str, HOST[v]))}\n" for v in HOST),
    ],
)
def test_lists_of_neighbours_are_offered(load, asks, content):
    assert asks(load, content)[0] == "--format adjlist"
    assert undirected(load(content, format="adjlist").edges) == undirected(EDGES)


def test_nominations_are_offered_as_lists_of_neighbours(load, asks):
    rows = [(NAMES[v], NAMES[v - 1], NAMES[v - 4]) for v in HOST]
    content = table("pupil,first,second", "{0},{1},{2}", rows)
    assert asks(load, content, header=True)[0] == "--format adjlist --header"
    assert load(content, format="adjlist", header=True).graph.m == 30


def with_margins(name, summary):
    wider = MATRIX.assign(**{name: summary(MATRIX, axis=1)})
    return pd.concat([wider, summary(wider, axis=0).to_frame(name).T])


@pytest.mark.parametrize(
    "frame",
    [
        with_margins("Gesamt", pd.DataFrame.sum),
        with_margins("Mean", pd.DataFrame.mean),
        MATRIX.assign(degree=(MATRIX > 0).sum(axis=1)),
        MATRIX.where(np.tri(15, k=-1) > 0),
        MATRIX.astype(object).mask(np.eye(15) > 0, "X"),
        MATRIX.reset_index(names="species"),
    ],
    ids=["sums", "means", "degrees", "lower half", "crossed diagonal", "row numbers"],
)
def test_what_surrounds_a_matrix(load, frame):
    result = load(frame.to_csv())
    assert (result.labels, undirected(result.edges)) == (SPECIES, undirected(OF_SPECIES))


@pytest.mark.parametrize("name", ["Total cholesterol", "Number of children", "Total"])
def test_a_vertex_that_is_named_like_a_margin(load, name):
    renamed = MATRIX.rename(index={SPECIES[-1]: name}, columns={SPECIES[-1]: name})
    assert load(renamed.to_csv()).graph.m == 50


@pytest.mark.parametrize("size", ["15", "15 15"])
def test_a_matrix_below_its_size(load, size):
    content = size + "\n" + MATRIX.to_csv(sep=" ", header=False, index=False)
    assert undirected(load(content).edges) == undirected(EDGES)


@pytest.mark.parametrize("frame", [MATRIX[:11], MATRIX.assign(mass=np.arange(15) + 0.5)])
def test_a_symmetric_matrix_that_is_not_square(load, asks, frame):
    assert asks(load, frame.to_csv(), doubt="may be cut short")


def test_a_matrix_of_crosses_is_refused_as_such(load):
    with pytest.raises(rc.InputError, match="the entries of this matrix are 'x'"):
        load(MATRIX.map(lambda weight: "x" if weight else "").to_csv())


def test_ratings_with_times_are_edges(load):
    content = table("", "{0}\t{1}\t1{k}\t88125{i:04}", EDGES)
    assert load(content, two_mode=True).graph.m == 50


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices 3\n*Edges 3\n1 2\n",
        "# Nodes: 3, Edges: 3\n1 2\n",
        '<gexf><graph><nodes><node id="a"/></nodes><edges count="3"/></graph></gexf>',
        '<graphml><graph parse.edges="3"><node id="a"/></graph></graphml>',
    ],
)
def test_fewer_edges_than_declared(load, content):
    with pytest.raises(rc.InputError, match=r"declares 3 edges.*cut short"):
        load(content)


def test_strict_refuses_a_title_that_could_be_data(load):
    with pytest.raises(rc.InputError, match="refuses to leave out 'Links' as a title"):
        load("Links\na,b\nb,c\nc,a\n", strict=True)


def test_no_break_spaces(load):
    result = load("u;v;weight\nA\xa0B;c;1\xa0200,5\nd;A B;2\n", weighted=True)
    assert (result.labels[0], result.graph.marks.weights[0]) == ("A B", 1200.5)


def test_json_lines_name_a_broken_line(load):
    line = json.dumps({"source": 1, "target": 2}) + "\n"
    with pytest.raises(rc.InputError, match="line 3: broken JSON"):
        load(line * 2 + line[:-5])
