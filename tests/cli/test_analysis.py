import signal
import sys
import time

import networkx as nx
import pytest

import rootcount as rc


@pytest.fixture(autouse=True)
def files(folder):
    nx.write_edgelist(nx.ring_of_cliques(8, 4), folder / "caves.txt", data=False)
    (folder / "three.g6").write_text("D~{\nDhc\nDs_\n")


def test_motifs_prints_the_functions_table(run):
    header, *rows = run("motifs caves.txt --samples 20 --seed 5 --switches 3").table
    assert ",".join(header) == "pattern,count,mean,sd,z,p_over,p_under,profile,p_adjusted"
    assert [row[:2] for row in rows] == [["g1", "48"], ["g2", "32"]]
    found = rc.motifs("caves.txt", samples=20, seed=5, switches=3)
    assert [float(row[4]) for row in rows] == found["z"].tolist()


def test_motifs_reads_arrows_from_the_flag_or_the_patterns(run):
    assert len(run("motifs paw.txt --directed --samples 5").table) == 1 + 13
    table = run("motifs paw.txt loop=a->b->c->a ffl=030T --samples 5").table
    assert [row[:2] for row in table[1:]] == [["loop", "1"], ["ffl", "0"]]


def test_a_rigid_graph_has_empty_cells_and_a_warning(run):
    done = run("motifs paw.txt --samples 5")
    assert done.table[2] == ["g2", "1", "1.0", "0.0", "", "1.0", "1.0", "", "1.0"]
    assert "no switch changed this graph" in done.err
    assert run("motifs paw.txt --samples 5 -q").err == ""


def test_compare_takes_files_and_collections(run):
    table = run("compare caves.txt three.g6 --measure gdd").table
    names = ["caves.txt", "three.g6:0", "three.g6:1", "three.g6:2"]
    assert table[0] == ["graph", *names]
    assert [row[0] for row in table[1:]] == names
    expected = rc.compare(["caves.txt", "three.g6"], "gdd").values.tolist()
    assert [list(map(float, row[1:])) for row in table[1:]] == expected
    assert run("compare three.g6").table[0] == ["graph", "0", "1", "2"]


def test_similar_within_a_graph_and_between_two(run):
    table = run("similar paw.txt --top 1").table
    assert table[:3] == [["vertex", "match", "similarity"], ["a", "b", "1.0"], ["b", "a", "1.0"]]
    assert run("similar paw.txt paw.txt --top 1").table[-1] == ["d", "d", "1.0"]


def test_together_follows_induced(run, folder):
    assert ["a", "b", "3"] in run("matrix paw.txt a-b-c --together").table
    assert {tuple(row) for row in run("matrix paw.txt a-b-c --together --induced").table} >= {
        ("source", "target", "count"),
        ("c", "d", "2"),
    }
    assert run("matrix paw.txt a->b->c->a --together -o k.mtx").status == 0
    assert "4 4 6" in (folder / "k.mtx").read_text()


@pytest.mark.parametrize("command", ["motifs caves.txt --samples 5", "compare three.g6"])
def test_a_plot_is_written(run, command, folder):
    assert "wrote plot.svg" in run(f"{command} -o plot.svg").err
    assert "<svg" in (folder / "plot.svg").read_text()


@pytest.mark.parametrize("command", ["motifs caves.txt", "matrix caves.txt C4 --together"])
def test_a_dry_run_writes_nothing(run, command, folder):
    assert run(f"{command} --dry-run -o table.csv").out.startswith("time    about")
    assert not (folder / "table.csv").exists()


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("motifs caves.txt --samples 20", "2 induced patterns against 20 random graphs"),
        ("compare three.g6", "Closest: "),
        ("similar paw.txt", "the best 3 matches for each of 4 vertices"),
        ("matrix paw.txt triangle --together", "6 non-zero entries"),
    ],
)
def test_a_terminal_gets_a_summary(run, command, shown, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert shown in run(command).out


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("compare paw.txt", "at least two graphs"),
        ("compare - -", "only one of the graphs"),
        ("compare paw.txt missing.txt", "missing.txt"),
        ("motifs missing.txt --order 9", "order"),
        ("motifs missing.txt -o m.npz", ".svg"),
        ("motifs paw.txt --order 5", "too few"),
        ("motifs three.g6", "collection of 3"),
        ("motifs paw.txt --checkpoint kept", "--checkpoint"),
        ("similar paw.txt -o plot.svg", ".csv"),
        ("matrix paw.txt triangle --together --rows a", "takes no roots"),
    ],
)
def test_refusals(run, command, cause):
    assert run(command).refused(cause)


def test_no_input_is_overwritten(run, folder):
    (folder / "other.csv").write_text("a,b\n")
    assert run("compare paw.txt other.csv -o other.csv").refused("it is the input")


@pytest.mark.slow
@pytest.mark.parametrize("work", ["--samples 1000000", "--switches 1000000000"])
def test_an_interrupt_ends_the_sampling(run, start, work, folder):
    assert run("motifs caves.txt --samples 2").status == 0  # compiles
    process = start(f"rootcount motifs caves.txt {work} -o m.csv")
    time.sleep(2)
    process.send_signal(signal.SIGTERM)
    assert process.wait(30) == 130
    assert not (folder / "m.csv").exists()


def test_one_run_writes_the_table_and_the_plot(run, folder):
    done = run("motifs caves.txt --samples 5 -o m.svg -o m.csv")
    assert "wrote m.csv and m.svg" in done.err
    assert (folder / "m.csv").read_text().startswith("pattern,count")
    assert "<svg" in (folder / "m.svg").read_text()
    assert run("motifs caves.txt -o other.csv -o m.jpg").refused(".svg")
    assert not (folder / "other.csv").exists()


def test_motifs_per_vertex_shows_a_triads_lettering(run):
    done = run("motifs caves.txt --per vertex --samples 5", "top=030T at a")
    assert ",".join(done.table[0]) == "vertex,pattern,count,mean,sd,z,p_over,p_under,p_adjusted"
    assert len(done.table) == 1 + 32
    assert "030T is lettered a->b<-c<-a" in done.err


def test_motifs_takes_types_and_a_null_model(run, folder):
    (folder / "signs.csv").write_text("from,to,sign\na,b,+\nb,c,+\nc,a,+\nc,d,-\n")
    done = run("motifs signs.csv --edge-types sign --typed --null types --samples 5")
    assert len(done.table) == 1 + 7
    assert "with the types shuffled" in done.err


def test_weights_reach_motifs_and_the_motif_matrix(run, folder):
    (folder / "w.csv").write_text("from,to,weight\na,b,2\nb,c,3\nc,a,5\nc,d,7\n")
    done = run("motifs w.csv triangle --weighted product --samples 5")
    assert done.table[1][:2] == ["triangle", "30"]
    assert "with the weights shuffled" in done.err
    assert ["a", "b", "30"] in run("matrix w.csv triangle --together --weighted product").table
