"""Weighted counts against a sum over every map, in exact fractions."""

import networkx as nx
import numpy as np
import pytest
from weighted_hosts import Weighted

import rootcount as rc

pytestmark = pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


KINDS = [("product", "signed"), ("intensity", "decades"), ("probability", "chances")]
MORE_KINDS = [("product", "whole"), ("product", "huge"), ("product", "decades")]
ALL_KINDS = [slow(*kind) for kind in KINDS + MORE_KINDS]


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(("how", "draw"), [*KINDS, MORE_KINDS[0]])
def test_the_census_of_order_3(how, draw, induced):
    case = Weighted.random(draw)
    case.check(rc.census(case.graph, 3, induced=induced, weighted=how), induced, how)


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("per", ["vertex", "edge", "arc", "graph"])
@pytest.mark.parametrize(("how", "draw"), ALL_KINDS)
def test_the_census_of_order_4(how, draw, per, induced):
    case = Weighted.random(draw)
    case.check(rc.census(case.graph, 4, per, induced, weighted=how), induced, how)


@pytest.mark.parametrize(("how", "draw"), ALL_KINDS[:4])
def test_the_census_of_order_5(how, draw):
    case = Weighted.random(draw, density=0.7)
    case.check(rc.census(case.graph, weighted=how), False, how)


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    "marks", [(True, "", ""), (False, "XY", ""), (False, "", "st"), (True, "X", "s")]
)
@pytest.mark.parametrize(("how", "draw"), ALL_KINDS[:4])
def test_the_census_with_arrows_and_types(how, draw, marks, induced):
    case = Weighted.random(draw, 8, 0.6, *marks)
    counts = rc.census(case.graph, induced=induced, typed=any(marks[1:]), weighted=how)
    case.check(counts, induced, how)


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    ("text", "roots"),
    [
        ("a-b-c-d a!-c", "a"),
        ("a-b-c-d", "a,c"),
        ("a-b-c-a c-d", "d,c"),
        ("a-b c", ""),
        ("a:X", "a"),
        ("a b", "a"),
        ("a:X-[s]-b-c", "b"),
        ("a->b->c<-a", "a,b"),
        ("a->b<->c b!->a a!-c", ""),
        ("a->b->c c!->a", "b"),
        ("a:X-[s]->b<-c", "a,c,b"),
    ],
)
@pytest.mark.parametrize(("how", "draw"), ALL_KINDS[:4])
def test_single_patterns(how, draw, text, roots, induced):
    hosts = (Weighted.random(draw, 10, 0.6, ">" in text, "XY", "st", s) for s in range(50))
    case = next(each for each in hosts if each.sums(text, (), induced, how))
    case.check(rc.count(case.graph, text, roots, induced, weighted=how), induced, how)


@pytest.mark.parametrize(("text", "roots"), [("a-b-c-d-e-f-a", ""), ("a-b-c-d-e-f-g", "d")])
@pytest.mark.parametrize(
    ("how", "draw", "induced"),
    [
        slow("product", "whole", False),
        slow("product", "signed", True),
        slow("intensity", "decades", True),
        slow("probability", "chances", False),
    ],
)
def test_larger_patterns(how, draw, induced, text, roots):
    hosts = (Weighted.random(draw, 10, 0.3 if induced else 0.6, seed=s) for s in range(50))
    case = next(each for each in hosts if each.sums(text, (), induced, how))
    case.check(rc.count(case.graph, text, roots, induced, weighted=how), induced, how)


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("how", "draw"), ALL_KINDS[:4])
def test_cycles(how, draw, directed, induced):
    case = Weighted.random(draw, 10, 0.55, directed)
    longest = 5
    if how == "probability" and directed and induced:
        with pytest.raises(rc.LimitError, match=r"at most 10 edges or arcs.*--max-length"):
            rc.cycles(case.graph, 5, "vertex", induced, weighted=how)
        longest = 3
    case.check(rc.cycles(case.graph, longest, "vertex", induced, weighted=how), induced, how)


@pytest.mark.parametrize("draw", ["whole", slow("signed"), slow("decades")])
@pytest.mark.parametrize(("text", "roots"), [("a-b-c-d-a", "a"), slow("a->b->c<-d", "a,c")])
def test_homomorphisms(text, roots, draw):
    case = Weighted.random(draw, directed=">" in text)
    counts = rc.count(case.graph, text, roots, weighted="product", homomorphisms=True)
    case.check(counts, False, "product", homomorphisms=True)


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("order", [3, slow(4)])
@pytest.mark.parametrize("how", ["product", "intensity", "probability"])
def test_weights_of_1_give_the_plain_count(how, order, induced):
    graph = Weighted.random("ones", 30, 0.4).graph
    plain = rc.census(graph, order, induced=induced)
    assert (rc.census(graph, order, induced=induced, weighted=how).values == plain.values).all()


def test_a_matrix_a_collection_and_a_file(tmp_path):
    cases = [Weighted.random("whole", seed=seed) for seed in (1, 2)]
    matrix = rc.connection_matrix(cases[0].graph, "a-b-c", "a", "c", weighted="product").matrix
    true = cases[0].sums("a-b-c", (0, 2), False, "product")
    assert matrix.toarray().tolist() == [
        [true.get((u, v), [0])[0] for v in range(8)] for u in range(8)
    ]
    totals = rc.count([case.graph for case in cases], "triangle", weighted="product")
    true = [case.sums("a-b-c-a", (), False, "product")[()][0] for case in cases]
    totals.write(tmp_path / "totals.parquet")
    again = rc.load(tmp_path / "totals.parquet")
    assert (again.weighted, again["count"].tolist()) == ("product", true)


@pytest.mark.parametrize("how", ["product", slow("intensity"), slow("probability")])
def test_a_stray_tiny_weight_is_answered_or_named(how):
    case = Weighted.random("chances", density=0.9)
    (u, v), *_ = case.weights
    case = case._replace(weights=case.weights | {(u, v): 1e-300, (v, u): 1e-300})
    try:
        counts = rc.count(case.graph, "triangle", "a", weighted=how)
    except (rc.InputError, rc.LimitError) as refusal:
        said = str(refusal)
    else:
        said = "1e-300"
        case.check(counts, False, how)
    assert "1e-300" in said


def test_weighted_clustering_as_in_networkx():
    graph = nx.les_miserables_graph()
    found = rc.count(graph, "triangle", "a", weighted="intensity")["count"]
    pairs = np.array([max(d * (d - 1) // 2, 1) for _, d in graph.degree])
    heaviest = max(w for *_, w in graph.edges(data="weight"))
    true = list(nx.clustering(graph, weight="weight").values())
    assert (found / pairs / heaviest).tolist() == pytest.approx(true, rel=1e-6)
