import pytest


def test_plain_and_directed(run):
    rows = [["vertex", "clustering"], ["a", "1.0"], ["b", "1.0"], ["c", str(1 / 3)], ["d", "0.0"]]
    assert run("clustering paw.txt").table == rows
    done = run("clustering paw.txt --directed")
    assert [float(value) for _, value in done.table[1:]] == [0.5, 0.5, 1 / 6, 0]
    assert "ignored" not in done.err


def test_a_method_with_weights_reads_them_from_several_files(run, folder):
    (folder / "x.csv").write_text("source,target,weight\na,b,1\na,c,2\nb,c,4\n")
    (folder / "y.csv").write_text("source,target,weight\na,b,-5\na,c,5\nb,c,5\n")
    header, *rows = run("clustering x.csv y.csv --method onnela").table
    assert header == ["graph", "vertex", "clustering"]
    assert [float(row[2]) for row in rows] == pytest.approx([0.5] * 3 + [-1] * 3)


def test_a_terminal_gets_the_mean(on_terminal):
    assert "plain clustering of 4 vertices, with the mean 0.5833" in on_terminal(
        "clustering paw.txt"
    )


def test_refusals_come_before_reading(run):
    assert run("clustering absent.txt --method zhang --directed").refused("with directions")
    assert run("clustering paw.txt -o paw.txt").refused("paw.txt")
