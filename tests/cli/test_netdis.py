import networkx as nx
import pytest


def test_netdis_with_a_reference(run, folder):
    graphs = nx.karate_club_graph(), nx.davis_southern_women_graph(), nx.les_miserables_graph()
    for name, graph in zip(("karate", "davis", "lesmis"), graphs, strict=True):
        nx.write_edgelist(nx.convert_node_labels_to_integers(graph), f"{name}.txt", data=False)
    command = "compare karate.txt davis.txt --reference lesmis.txt"
    header, first, _ = run(f"{command} --measure netdis4").table
    assert header == ["graph", "karate.txt", "davis.txt"]
    assert float(first[2]) == pytest.approx(0.04368823, abs=1e-8)
    assert run(command).refused("--measure netdis3 or netdis4")
    (folder / "lesmis.txt").rename("lesmis.csv")
    over = "compare karate.txt davis.txt --measure netdis3 --reference lesmis.csv -o lesmis.csv"
    assert run(over).refused("it is the input")
