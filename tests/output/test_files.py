"""A file appears whole or not at all."""

import errno
import os
import signal
import stat
from contextlib import contextmanager
from unittest import mock

import numpy as np
import pytest
from scipy.io import mmread

import rootcount as rc
from rootcount.patterns.counting import Counting
from rootcount.results.connection.matrix import from_entries
from rootcount.write.endings import TABLE_ENDINGS
from rootcount.write.table import write_table

resource = pytest.importorskip("resource")


@contextmanager
def disk_full_after(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        # A module that is first imported now would leave its bytecode cut short, for good.
        with mock.patch("sys.dont_write_bytecode", new=True):
            yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
        signal.signal(signal.SIGXFSZ, handler)


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rows", [10, 20_000])
@pytest.mark.parametrize("ending", TABLE_ENDINGS)
def test_a_full_disk_leaves_the_old_file_and_nothing_else(table, tmp_path, ending, rows):
    path = tmp_path / f"c{ending}"
    path.write_text("old")
    counts = table([[i] for i in range(rows)])
    with pytest.raises(OSError, match=path.name) as caught, disk_full_after(20):
        counts.write(path)
    assert caught.value.errno == errno.EFBIG
    assert contents(tmp_path) == {path.name: "old"}


@pytest.mark.parametrize("ending", TABLE_ENDINGS)
def test_an_interruption_between_blocks_leaves_nothing(table, tmp_path, ending):
    def blocks():
        yield table([[1]])._block.as_columns()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_table(blocks(), tmp_path / f"c{ending}", "", {})
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("c.xlsx", ".csv, .tsv, .csv.gz, .tsv.gz, .parquet or .npz"),
        ("c", ".csv, .tsv, .csv.gz, .tsv.gz, .parquet or .npz"),
        ("missing/c.csv", "folder does not exist"),
        ("folder.csv", "is a folder"),
        ("new.csv/", "is a folder"),
        ("file/c.csv", "Not a directory"),
        ("loop.csv", "symbolic links"),
        ("c" * 300 + ".csv", "too long"),
        ("a\0.csv", "NUL"),
    ],
    ids=lambda value: repr(value[:16]),
)
def test_an_unusable_path_is_bad_input(table, tmp_path, name, cause):
    (tmp_path / "folder.csv").mkdir()
    (tmp_path / "file").touch()
    (tmp_path / "loop.csv").symlink_to("loop.csv")
    with pytest.raises(rc.InputError, match=cause):
        table([[1]]).write(f"{tmp_path}/{name}")
    assert sorted(os.listdir(tmp_path)) == ["file", "folder.csv", "loop.csv"]


def test_a_link_is_followed_and_permissions_are_kept(table, tmp_path):
    real = tmp_path / ("r" * 250 + ".csv")
    real.touch(mode=0o600)
    (tmp_path / "link.csv").symlink_to(real)
    table([[1]]).write(tmp_path / "link.csv")
    assert real.read_text() == "vertex,o0\n0,1\n"
    assert stat.S_IMODE(real.stat().st_mode) == 0o600


def test_a_named_pipe_is_written_to_rather_than_replaced(table, tmp_path):
    os.mkfifo(tmp_path / "pipe.csv")
    with open(os.open(tmp_path / "pipe.csv", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        table([[1]]).write(tmp_path / "pipe.csv")
        assert reader.read() == "vertex,o0\n0,1\n"


def connection(labels, rows, cols, tuples, values):
    graph = rc.Graph(labels, [(0, 1), (1, 2)])
    path = rc.Pattern(3, ((0, 1), (1, 2)))
    return from_entries(graph, path, rows, cols, np.array(tuples), np.array(values), Counting())


def test_matrix_market_has_its_labels_beside_it(tmp_path):
    k = connection(["x", "=y", "z"], (0,), (1, 2), [[0, 1, 2], [2, 1, 0]], [2**63 - 1, 4])
    with pytest.warns(rc.RootcountWarning, match="1 label "):
        k.write(tmp_path / "k.mtx")
    dense = [[0, 0, 2**63 - 1, 0], [0, 0, 0, 0], [0, 4, 0, 0]]
    assert mmread(tmp_path / "k.mtx").toarray().tolist() == dense
    written = contents(tmp_path)
    assert written["k.rows.csv"] == "row,a\n1,x\n2,'=y\n3,z\n"
    assert written["k.cols.csv"] == "col,b,c\n1,x,'=y\n2,'=y,x\n3,'=y,z\n4,z,'=y\n"


def test_a_side_without_roots_has_one_line(tmp_path):
    connection([7, 8, 9], (), (1,), [[1]], [1]).write(tmp_path / "k.mtx")
    assert mmread(tmp_path / "k.mtx").toarray().tolist() == [[0, 1, 0]]
    assert contents(tmp_path)["k.rows.csv"] == "row\n1\n"


def test_a_matrix_as_a_table_lists_its_entries(tmp_path):
    connection([7, 8, 9], (0, 1), (1, 2), [[0, 1, 2], [2, 1, 0]], [1, 1]).write(tmp_path / "k.csv")
    assert contents(tmp_path) == {"k.csv": "a,b,b_,c,count\n7,8,8,9,1\n9,8,8,7,1\n"}


@pytest.mark.parametrize("side", [((0,), ()), ((), (0,))])
def test_the_files_of_a_matrix_are_replaced_together(tmp_path, side):
    old = dict.fromkeys(["k.mtx", "k.rows.csv", "k.cols.csv"], "old")
    for name in old:
        (tmp_path / name).write_text("old")
    k = connection(["x" * 500, "y", "z"], *side, [[0]], [1])
    with pytest.raises(OSError, match="too large"), disk_full_after(300):
        k.write(tmp_path / "k.mtx")
    assert contents(tmp_path) == old
