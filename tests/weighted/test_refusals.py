"""What cannot be weighted, or counted as homomorphisms. Each refusal names a way out."""

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from rootcount.cli import main
from rootcount.patterns.counting import Counting
from rootcount.queries.binding import bind_to_graph
from rootcount.queries.question import ask_census


def path(*weights, kind=nx.Graph):
    return kind([(v, v + 1, {"weight": w, "sign": "+"}) for v, w in enumerate(weights)])


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (rc.census, {"weighted": True}, "'product', 'intensity' or 'probability', not True"),
        (rc.cycles, {"weighted": "sum"}, "'product', 'intensity' or 'probability', not 'sum'"),
        (rc.census, {"order": 6}, "order 5, not 6; use --order 5"),
        (rc.census, {"order": 5, "induced": True}, "order 4, not 5; use --order 4"),
        (rc.census, {"order": 4, "directed": True}, "order 3, not 4; use --order 3"),
        (rc.census, {"order": 4, "typed": True}, "order 3, not 4; use --order 3"),
        (rc.census, {"columns": "o3,o100"}, "order 5, not 6.*`count`"),
        (rc.census, {"columns": "np20"}, "order 3, not 5.*`count`"),
        (rc.count, {"pattern": "a->b-c"}, "write b->c or b<-c"),
        (rc.count, {"pattern": {"x": "a->b", "y": "a-b"}}, "write a->b or a<-b"),
        (rc.count, {"pattern": {"x": "a->b", "y": "a!-b"}}, "count it by itself"),
        (rc.connection_matrix, {"pattern": "a-b a!->c"}, "drop all arrows"),
    ],
)
def test_questions_are_refused_before_reading(function, arguments, message):
    with pytest.raises(rc.InputError, match=message):
        function("missing.txt", **{"weighted": "product"} | arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"pattern": "C4", "induced": True}, "drop --induced"),
        ({"pattern": "a-b-c a!-c"}, "forbidden edge.*drop that"),
        ({"pattern": "a->b b!->a"}, "forbidden edge.*drop that"),
        ({"pattern": "C4", "weighted": "intensity"}, "use --weighted product"),
        ({"pattern": "C4", "weighted": "probability"}, "use --weighted product"),
    ],
)
def test_homomorphisms(arguments, message):
    with pytest.raises(rc.InputError, match=message):
        rc.count("missing.txt", homomorphisms=True, **arguments)


@pytest.mark.parametrize(
    ("graph", "how", "message"),
    [
        (path(1, -2), "intensity", "the weight -2 of 1 and 2 is negative; use --absolute"),
        (path(0.5, -0.5), "probability", "-0.5 of 1 and 2 is negative; use --absolute"),
        (path(1, 1.5), "probability", "1.5 of 1 and 2 is more; .*--weighted product"),
        (path(1, float("inf")), "product", "min.weight|remove|finite"),
        (nx.path_graph(3), "product", "weight"),
        (nx.DiGraph([(0, 1, {"weight": 1}), (1, 0, {"weight": 2})]), "product", "repeats"),
        (rc.Graph.from_edges([(0, 1)]), "product", r"read\(source, weighted=True\)"),
        (
            rc.read(path(1, 2, kind=nx.DiGraph), directed=True, weighted=True),
            "product",
            "without --directed.*--repeats",
        ),
    ],
)
def test_graphs(graph, how, message):
    with pytest.raises(rc.InputError, match=message):
        rc.count(graph, "a-b", weighted=how)


@pytest.mark.parametrize(
    ("arguments", "order"),
    [({}, 5), ({"induced": True}, 4), ({"directed": True}, 3), ({"typed": True}, 3)],
)
def test_the_default_order_falls(arguments, order):
    directed = "directed" in arguments
    graph = rc.read(path(1, 2), edge_types="sign", weighted=True, directed=directed)
    others = {name: value for name, value in arguments.items() if name != "induced"}
    question = ask_census(None, "vertex", Counting("induced" in arguments, "product"), **others)
    assert bind_to_graph(question, graph).patterns[-1].order == order


def test_two_modes_fall_to_order_3():
    question = ask_census(None, "graph", Counting(weighted="product"), typed=True)
    web = rc.read(np.array([[1, 2, 0], [0, 1, 3]]), two_mode=True, weighted=True)
    assert bind_to_graph(question, web).columns == ("m1", "m2", "m3")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("census missing.txt --weighted sum", "'product', 'intensity', 'probability'"),
        ("matrix missing.txt a->b-c --together --weighted product", "drop all arrows"),
        ("count missing.txt C4 --homomorphisms --induced", "drop --induced"),
    ],
)
def test_commands(command, message, capsys):
    assert main(command.split()) == 2
    assert message in capsys.readouterr().err
