"""Small files that are easily misread: the shared ones, and a second of each kind."""

import networkx as nx
import pytest

import rootcount as rc

# For each shared file, one of its kind that gives the same figures.
SECOND = {
    "regulators.csv": "Source\tTF\tTarget\tPMID\nlit\tA\tB\t1\nlit\tB\tC\t2\nchip\tC\tA\t3\n",
    "synapses.csv": "sends;gets\n" + "ADAL;AIBR\nAIBR;RIML\nRIML;ADAL\n" * 2,
    "hash_label.csv": "from\tto\n%ile 9\tb\nb\tc\nc\td\nd\tb\n",
    "contacts.txt": "20,7,8,A\n40,8,9,A\n40,9,7,B\n60,7,8,B\n",
    "nan_diagonal.csv": "NA;0,1;0;0\n0,1;NA;0,6;0,5\n0;0,6;NA;0,9\n0;0,5;0,9;NA\n",
    "r_names.csv": '"X7SK" "IL.6" "a.b"\n"7SK" 0 1 1\n"IL-6" 1 0 1\n"a b" 1 1 0\n',
    "not_square.csv": "0 3 0 2\n0 0 1 0\n4 0 0 7\n0 2 5 0\n1 0 0 0\n0 0 2 2\n",
    "visits.csv": "site\tash\telm\toak\nA\t2\t1\t0\nB\t1\t1\t4\nC\t0\t9\t1\nD\t5\t0\t2\n",
    "ratings.csv": "userId;movieId;rating\n7;7;4,5\n7;9;3\n9;7;1\n9;9;5\n",
    "edge_index.txt": "10,20,30,30,40\n20,30,10,40,50\n",
    "two_mode.net": '*Vertices 4 1\n1 "a"\n2 "a"\n3 "b"\n4 "c"\n*Edges\n1 2\n1 3\n1 4\n',
    "hamming.alist": "7 3\n3 4\n1 1 2 1 2 2 3\n4 4 4\n1\n2\n1 2\n3\n1 3\n2 3\n1 2 3\n"
    "1 3 5 7\n2 3 6 7\n4 5 6 7\n",
    "triangle.tgf": "a\nb\nc\n#\na b likes\nb c\nc a\n",
    "molecules.smi": "CC(=O)O\tacetic\nCCO\tethanol\nC#N\tcyanide\n",
    "named.gexf": '<graphml><key id="k" for="node" attr.name="label"/><graph>'
    '<node id="0"><data key="k">AKT1</data></node><node id="1"><data key="k">TP53</data></node>'
    '<edge source="0" target="1"/></graph></graphml>',
    "group.xgmml": '<graph><node id="3" label="g"><att><graph><node id="1" label="a"/>'
    '<node xlink:href="#2"/><edge xlink:href="#7"/></graph></att></node><node id="2" label="b"/>'
    '<edge id="7" source="1" target="2"/></graph>',
    "trailer.gw": "LEDA.GRAPH\nstring\nint\n-2\n2\n|{a}|\n|{b}|\n1\n2 1 0 |{1}|\n"
    "# version string\nGraphWin 1.4\n# scaling\n1.0 -10 -5 499 517\n1 0\n",
    "signed_ids.gml": "graph [ node [ id -07 ] node [ id 3 ] edge [ source -7 target +003 ] ]",
    "zero_ncon.graph": "3 2 11 0\n1 2 4\n1 1 4 3 6\n1 2 6\n",
    "negative_list.net": "*Vertices 3\n*Edgeslist\n3 -1 -2\n",
    "cancelling.mtx": "%%MatrixMarket matrix coordinate integer symmetric\n"
    "3 3 3\n3 1 2\n3 1 3\n3 1 -5\n",
}


@pytest.fixture(params=["shared", "second"])
def case(request, take, load):
    """Reads the shared file of a name, or the second of its kind under a name that says nothing."""

    def case(name, **options):
        if request.param == "second":
            return load(SECOND[name], "download", **options)
        return take(request.getfixturevalue("shared") / "files/cases" / name, **options)

    return case


def cycles(result, length):
    found = nx.simple_cycles(nx.Graph(result.edges), length)
    return sum(len(cycle) == length for cycle in found)


def figures(result):
    return result.graph.n, result.graph.m, cycles(result, 3)


def test_source_may_be_the_source_of_the_evidence(case, load, asks):
    assert case("regulators.csv").edges == [("A", "B"), ("B", "C"), ("C", "A")]
    content = "Source\tKinase\tTarget\tPMID\nlit\tA\tB\t1\nlit\tB\tC\t2\nchip\tC\tA\t3\n"
    assert asks(load, content) == ["--ends Kinase,Target", "--ends Source,Target"]


@pytest.mark.parametrize("first", ["TF", "miRNA", "Factor"])
def test_source_as_evidence_beside_ends_that_share_no_label(load, asks, first):
    content = f"{first},Target,Source\nx,A,ChIP\ny,B,ChIP\nx,C,screen\n"
    assert asks(load, content) == [f"--ends {first},Target", "--ends Source,Target"]


def test_a_header_without_the_usual_names(case):
    assert figures(case("synapses.csv")) == (3, 3, 1)


def test_a_first_edge_that_looks_like_a_comment(case, asks):
    flags = asks(case, "hash_label.csv", doubt="line 2: ")
    assert flags == ["--comments keep", "--comments skip"]
    assert [case("hash_label.csv", comments=how).graph.m for how in ("keep", "skip")] == [4, 3]


def test_times_before_the_ends(case, asks):
    assert asks(case, "contacts.txt")[:2] == ["--ends 2,3", "--ends 1,2"]
    assert figures(case("contacts.txt", ends="2,3")) == (3, 3, 1)


def test_a_matrix_with_nothing_on_its_diagonal(case):
    assert figures(case("nan_diagonal.csv")) == (4, 4, 1)
    assert figures(case("nan_diagonal.csv", min_weight=0.5)) == (4, 3, 1)


def test_names_that_r_has_altered(case):
    result = case("r_names.csv")
    assert figures(result) == (3, 3, 1)
    assert not any("." in label for label in result.labels)


@pytest.mark.parametrize("name", ["not_square.csv", "visits.csv"])
def test_a_rectangle_needs_two_modes(case, name):
    with pytest.raises(rc.InputError, match="two_mode=True"):
        case(name)
    assert case(name, two_mode=True).graph.marks.vertex_types == ("column", "row")


def test_a_rectangle_in_two_modes(case):
    result = case("visits.csv", two_mode=True)
    assert (result.graph.n, result.graph.m, cycles(result, 4)) == (7, 9, 3)
    assert all(a.startswith("row:") and b.startswith("column:") for a, b in result.edges)


def test_ends_that_are_numbered_separately(case, asks):
    result = case("ratings.csv", two_mode=True)
    assert (result.graph.n, cycles(result, 4)) == (4, 1)
    assert [label[:4] for label in result.labels[:2]] == ["user", "user"]
    assert asks(case, "ratings.csv")[0] == "--two-mode"


def test_two_rows_of_ends(case, asks):
    assert asks(case, "edge_index.txt")[0] == "--format edge_index"
    assert figures(case("edge_index.txt", format="edge_index")) == (5, 5, 1)


def test_pajek_in_two_modes(case):
    result = case("two_mode.net")
    assert (figures(result), result.notes, result.labels[0]) == ((4, 3, 0), [], "row:a")


def test_a_parity_check_matrix(case):
    result = case("hamming.alist")
    assert [cycles(result, length) for length in range(3, 7)] == [0, 3, 0, 4]
    assert result.graph.marks.of_vertices("row").sum() == 3


@pytest.mark.parametrize(("name", "kind"), [("triangle.tgf", "TGF"), ("molecules.smi", "SMILES")])
def test_a_format_is_refused_by_its_name(case, name, kind):
    with pytest.raises(rc.InputError, match=kind):
        case(name)


def test_names_beside_serial_numbers(case):
    assert case("named.gexf").labels == [0, 1]
    assert "--labels label" in case("named.gexf").said
    named = case("named.gexf", labels="label")
    assert (named.labels, named.notes) == (["AKT1", "TP53"], [])


@pytest.mark.parametrize(
    ("name", "m"),
    [
        ("group.xgmml", 1),
        ("trailer.gw", 1),
        ("signed_ids.gml", 1),
        ("zero_ncon.graph", 2),
        ("negative_list.net", 2),
        ("cancelling.mtx", 0),
    ],
)
def test_corners_of_formats(case, name, m):
    assert case(name).graph.m == m
