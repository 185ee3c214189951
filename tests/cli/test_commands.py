import gc
import gzip
import io
import json
import os
import re
import subprocess
import sys
from importlib.metadata import version
from math import comb
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from scipy.io import mmread

import rootcount as rc
from hosts import Host
from rootcount.cli import main
from rootcount.cli.app import program
from rootcount.run.progress import Progress

PAW = Host(4, ((0, 1), (1, 2), (2, 0), (2, 3)))


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    ("per", "keys"),
    [
        ("vertex", ["vertex", "a", "b", "c", "d"]),
        ("edge", ["source,target", "a,b", "b,c", "c,a", "c,d"]),
        ("arc", ["source,target", "a,b", "b,a", "b,c", "c,b", "c,a", "a,c", "c,d", "d,c"]),
        ("graph", ["", ""]),
    ],
)
def test_a_pipe_gets_the_census_as_csv_and_stderr_a_note(run, per, keys, induced):
    done = run(f"census paw.txt --order 4 --per {per}" + " --induced" * induced)
    counts = PAW.census(4, per, induced).tolist()
    width = len(counts[0])
    assert [",".join(row[:-width]) for row in done.table] == keys
    assert [list(map(int, row[-width:])) for row in done.table[1:]] == counts
    assert ("induced copies only" if induced else "non-induced copies (--induced") in done.err


def test_the_order_is_five_or_what_the_columns_need(run):
    assert run("census paw.txt").table[0][-1] == "o72"
    assert run("census paw.txt --columns o200,o3").table[:2] == [
        ["vertex", "o200", "o3"],
        ["a", "0", "1"],
    ]


def test_count_with_no_root_one_and_two(run):
    assert run("count paw.txt P3").out == "count\n5\n"
    assert run("count paw.txt P3 --induced").out == "count\n2\n"
    assert run("count paw.txt x-y-z --roots y").out == "y,count\na,1\nb,1\nc,3\nd,0\n"
    rows = run("count paw.txt P3 --roots a,c --induced").out.split()
    assert rows == ["a,c,count", "a,d,1", "b,d,1", "d,a,1", "d,b,1"]


def test_cycles(run):
    assert run("cycles paw.txt --max-length 4").out == "C3,C4\n1,0\n"
    assert run("cycles paw.txt --max-length 3 --per vertex").out.split()[-2:] == ["c,1", "d,0"]


def test_the_matrix_of_an_edge_is_the_adjacency_matrix(run, folder, on_terminal):
    done = run("matrix paw.txt a-b --rows a --cols b -o m.mtx")
    assert "wrote m.mtx: a 4 x 4 matrix with 8 non-zero entries" in done.err
    adjacency = [[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1], [0, 0, 1, 0]]
    assert mmread("m.mtx").toarray().tolist() == adjacency
    assert (folder / "m.cols.csv").read_text() == "col,b\n1,a\n2,b\n3,c\n4,d\n"
    piped = run("matrix paw.txt a-b --rows a --cols b").table
    assert " ".join(map("".join, piped)) == "abcount ab1 ac1 ba1 bc1 ca1 cb1 cd1 dc1"
    assert "4 x 4 matrix" in on_terminal("matrix paw.txt a-b --rows a --cols b")


def test_the_matrix_of_a_column_keeps_its_root_unless_others_are_named(run):
    assert run("matrix paw.txt o0").out.split() == ["a,count", "a,2", "b,2", "c,3", "d,1"]
    assert run("matrix paw.txt o0 --rows", "").out.split() == ["count", "4"]


@pytest.mark.parametrize(("name", "labels"), [("k.mtx", "k.rows.csv"), ("k.csv", "k.csv")])
def test_a_matrix_can_keep_its_labels_raw(run, folder, name, labels):
    (folder / "g.csv").write_text("source,target\n=A1,b\n")
    assert "warning" in run(f"matrix g.csv P2 --rows a -o {name}").err
    assert "'=A1" in (folder / labels).read_text()
    rc.connection_matrix("g.csv", "P2", rows="a").write(name, raw_labels=True)
    assert "=A1" in (folder / labels).read_text().replace("'=A1", "")


def test_a_count_past_int64_is_exact_in_the_csv(run, folder):
    (folder / "star.txt").write_text("".join(f"0 {leaf}\n" for leaf in range(1, 20_001)))
    done = run("count star.txt a-b,a-c,a-d,a-e,a-f --roots a")
    assert done.table[1:3] == [["0", str(comb(20_000, 5))], ["1", "0"]]


def test_a_file_takes_the_place_of_stdout(run):
    done = run("census paw.txt --order 3 -o c.parquet --threads 1")
    assert (done.status, done.out) == (0, "")
    assert "wrote c.parquet: 4 rows x 4 columns" in done.err
    assert pq.read_table("c.parquet")["o0"].to_pylist() == [2, 2, 3, 1]


def test_labels_are_guarded_in_files_but_not_in_pipes(run, folder):
    (folder / "g.txt").write_text("=A1 b\nb c\nc =A1\n")
    assert run("count g.txt P2 --roots a").table[1] == ["=A1", "2"]
    assert "--raw-labels" in run("count g.txt P2 --roots a -o c.csv").err
    assert "\n'=A1,2\n" in (folder / "c.csv").read_text()
    assert "warning" not in run("count g.txt P2 --roots a -o c.csv --raw-labels").err
    assert "\n=A1,2\n" in (folder / "c.csv").read_text()


def test_what_is_dropped_is_one_line_and_quiet_hides_it(run, folder):
    (folder / "g.txt").write_text("0 1\n1 1\n1 2\n")
    warning, _, _ = run("count g.txt P3").err.splitlines()
    assert re.fullmatch("rootcount: warning: .*1 .*loop.*", warning)
    assert run("count g.txt P3 --quiet") == (0, "count\n1\n", "")
    assert run("count g.txt P3 --strict").refused("loop")


def test_reading_options_reach_the_reader(run, folder):
    (folder / "g.dat").write_bytes("x|щ|ж\ny|ж|ю\n".encode("cp1251"))
    options = "--format edges --ends 2,3 --no-header --no-size-line --delimiter | --encoding cp1251"
    assert run(f"count g.dat P2 --roots a {options}").out.split() == [
        "a,count",
        "щ,1",
        "ж,2",
        "ю,1",
    ]


def test_a_terminal_gets_a_summary(on_terminal):
    lines = on_terminal("census paw.txt --order 3").splitlines()
    assert lines[:2] == [
        "paw.txt: 4 vertices, 4 edges",
        "4 rows x 4 columns, per vertex; non-induced copies",
    ]
    assert ["c", "3", "2", "3", "1"] in [line.split() for line in lines]
    assert "For each column's pattern: rootcount patterns --order 3 --per vertex" in lines
    totals = on_terminal("cycles paw.txt --max-length 4").splitlines()
    assert ["C3", "a-b-c-a", "1"] in [line.split() for line in totals]


def test_the_summary_names_standard_input(on_terminal, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"0 1\n1 2\n")))
    assert on_terminal("census - --order 3").startswith("standard input: 3 vertices, 2 edges")


def test_reading_and_writing_show_progress(run, monkeypatch):
    phases = []
    monkeypatch.setattr(Progress, "__call__", lambda self, phase, done: phases.append(phase))
    assert run("matrix paw.txt P2 --rows a -o m.mtx").status == 0
    assert (phases[0], phases[-1]) == ("Reading", "Writing")


def test_a_tilde_is_the_home_folder_for_output_as_for_input(run, folder, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(folder))
    assert run("count ~/paw.txt triangle -o ~/c.csv").status == 0
    assert (folder / "c.csv").read_text() == "count\n1\n"
    (folder / "orca.in").write_text("2 1\n0 1\n")
    assert run("orca node 4 ~/orca.in ~/orca.out").status == 0
    assert (folder / "orca.out").read_text().startswith("1 0 0 ")
    assert run("count ~/c.csv triangle -o ~/c.csv").refused("it is the input")


def test_users_text_cannot_steer_the_terminal(on_terminal, run, folder):
    name = "[red]:smile:\x1b[2J.txt"
    (folder / name).write_text("[/b] \x1b]0title\nq [/b]\n")
    shown = on_terminal("census --order 3 --no-header --format edges", name)
    assert "\x1b" not in shown
    assert all(text in shown for text in (r"[red]:smile:\x1b[2J.txt", "[/b]", r"\x1b]0title"))
    assert run("census", "no\n\x1b[2J").refused(r"no\n\x1b[2J")


def test_patterns_lists_and_draws_the_columns(run, folder, on_terminal):
    listed = json.loads(run("patterns --json").out)
    assert len(listed) == 73
    assert listed[3] == {"name": "o3", "order": 3, "edges": [[0, 1], [0, 2], [1, 2]], "roots": [0]}
    assert len(json.loads(run("patterns --json --order 6 --per arc").out)) == 961
    assert run("patterns --order 3 --per edge").out.splitlines()[-1] == 'e1,3,"a,b",a-b-c-a'
    assert run("patterns --order 3 -o atlas.svg") == (0, "", "")
    assert "<svg" in (folder / "atlas.svg").read_text()
    assert on_terminal("patterns --order 3").split()[-4:] == ["o3", "3", "a", "a-b-c-a"]


def test_help_and_version(run):
    for command in ["census", "count", "cycles", "matrix", "formula", "patterns", "orca"]:
        assert f"\n  {command} " in run("").out
        assert run(f"{command} -h").out.startswith(f"Usage: rootcount {command} ")
    assert run("--version") == (0, f"rootcount {version('rootcount')}\n", "")


def test_help_imports_nothing_heavy():
    script = "import sys, rootcount.cli as c; c.main(['--help']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "rich", "scipy", "llvmlite", "pyarrow", "networkx"} & set(loaded)


def test_a_small_census_imports_only_what_it_uses():
    script = "import sys, rootcount.cli as c; c.main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "census", "paw.txt", "--order", "3", "-o", "c.csv"]
    loaded = set(subprocess.check_output(command, text=True).split())
    assert "rootcount.readers.tables.edges" in loaded
    assert not {"rich", "scipy", "pyarrow", "networkx", "pandas", "rootcount.algebra"} & loaded
    assert "rootcount.analysis" not in loaded
    assert (
        not {f"rootcount.readers.formats.{name}" for name in ("gml", "markup", "workbook")} & loaded
    )


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("sensus paw.txt", "sensus"),
        ("census", "GRAPH"),
        ("census paw.txt --odrer 4", "--odrer"),
        ("census paw.txt --order four", "--order"),
        ("census paw.txt --order 8", "8"),
        ("census paw.txt --per face", "face"),
        ("census paw.txt --threads 0", "--threads"),
        ("census paw.txt --columns o9999", "o9999"),
        ("census paw.txt --columns ,", "column"),
        ("census paw.txt --format nonsense", "nonsense"),
        ("census missing.txt", "missing.txt"),
        ("count paw.txt a-a", "loop"),
        ("count paw.txt P3 --roots z", "'z'"),
        ("count paw.txt P3 --roots a,a", "'a'"),
        ("cycles paw.txt --max-length 25", "25"),
        ("patterns --order 2", "2"),
        ("patterns --typed", "needs a GRAPH"),
        ("patterns -o atlas.doc", ".svg"),
        ("patterns -o missing/atlas.svg", "folder"),
    ],
)
def test_bad_input_is_one_line_and_status_2(run, command, cause):
    assert run(command).refused(cause)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("census g.txt --order 8", "3 to 7"),
        ("census g.txt --columns e3", "--per edge"),
        ("census g.txt --order 8 --dry-run", "3 to 7"),
        ("count g.txt a-a", "loop"),
        ("count g.txt K11", "at most 10"),
        ("count g.txt P3 --roots a,a", "twice"),
        ("count triangle paw.txt", "'paw.txt'"),
        ("cycles g.txt --max-length 25", "3 to 24"),
        ("matrix g.txt P3 --rows z", "'z'"),
        ("matrix g.txt e1", "per edge"),
    ],
)
def test_a_bad_query_is_refused_before_the_graph_is_read(run, folder, command, cause):
    (folder / "g.txt").write_bytes(b"\0\1 not a graph")
    assert run(command).refused(cause)


@pytest.mark.parametrize(
    "flags", ["-oa.csv -ob.csv", "-qo a.csv -o b.csv", "-oa.csv --output=b.csv"]
)
def test_two_outputs_are_refused_however_the_flag_is_written(run, flags):
    assert run(f"census paw.txt {flags}").refused("--output is given twice", "a.csv", "b.csv")
    assert os.listdir() == ["paw.txt"]


def test_every_flag_with_one_value_refuses_two(run):
    commands = {
        max(option.opts, key=len): name
        for name, command in program().commands.items()
        for option in command.params
        if option.param_type_name == "option" and not (option.multiple or option.is_flag)
    }
    assert {"--output", "--seed", "--ends", "--limit"} <= commands.keys()
    for flag, name in commands.items():
        assert run(f"{name} {flag} 1 {flag}=2").refused(f"{flag} is given twice")


def test_messages_name_only_flags_that_exist():
    options = [option for command in program().commands.values() for option in command.params]
    flags = {flag for option in options for flag in option.opts + option.secondary_opts}
    source = "".join(path.read_text("utf-8") for path in Path(rc.__file__).parent.rglob("*.py"))
    named = set(re.findall(r"(?<![\w-])--[a-z]+(?:-[a-z]+)*(?![\w{-])", source))
    assert named - flags == {"--help", "--version"}


def test_the_labels_of_a_matrix_do_not_replace_its_input(folder):
    (folder / "k.rows.csv").write_text(edges := "source,target\na,b\n")
    with pytest.raises(rc.InputError, match=r"k\.rows\.csv: it is the input"):
        rc.connection_matrix("k.rows.csv", "a-b", rows="a").write("k.mtx")
    assert (folder / "k.rows.csv").read_text() == edges


def test_a_drawing_of_patterns_does_not_replace_the_graph(run, folder):
    (folder / "g.svg").write_text("a b\n")
    assert run("patterns g.svg --format edges --two-mode -o g.svg").refused("it is the input")
    assert (folder / "g.svg").read_text() == "a b\n"


def test_a_broken_line_leaves_the_old_output(run, folder):
    (folder / "g.txt").write_text("0 1\n1 2\n3\n")
    (folder / "c.csv").write_text("old")
    done = run("census g.txt -o c.csv")
    assert (done.choices, "g.txt, line 3" in done.err) == (["--missing skip"], True)
    assert (folder / "c.csv").read_text() == "old"


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("census g.csv -o c.doc", ".parquet"),
        ("census g.csv -o c.mtx", ".parquet"),
        ("census g.csv -o missing/c.csv", "folder"),
        ("census g.csv -o ./g.csv", "input"),
        ("matrix g.csv P2 --rows a -o m.mtx", "m.rows.csv"),
    ],
)
def test_an_unusable_output_is_refused_before_the_graph_is_read(run, folder, command, cause):
    (folder / "g.csv").write_bytes(b"\0\1 not a graph")
    (folder / "m.rows.csv").mkdir()
    assert run(command).refused("write", cause)
    assert sorted(os.listdir()) == ["g.csv", "m.rows.csv", "paw.txt"]


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (rc.LimitError("needs 9 TB"), "needs 9 TB"),
        (MemoryError(), "out of memory"),
        (EOFError("odd"), "EOFError: odd"),
    ],
)
def test_any_other_failure_is_one_line_and_status_1(run, monkeypatch, error, cause):
    def fail(*arguments, **options):
        raise error

    monkeypatch.setattr("rootcount.queries.request.answer", fail)
    assert run("census paw.txt").refused(cause, status=1)
    monkeypatch.setenv("ROOTCOUNT_DEBUG", "1")
    with pytest.raises(type(error)):
        run("census paw.txt")


def test_packed_output_streams(run, folder, monkeypatch):
    monkeypatch.delattr("rootcount.queries.request.CountRequest.table")
    assert run("census paw.txt --order 3 -o c.CSV.gz").status == 0
    packed = (folder / "c.CSV.gz").read_bytes()
    assert gzip.decompress(packed).decode() == run("census paw.txt --order 3").out


def test_the_executable_counts_with_the_usual_garbage_collection(monkeypatch):
    usual, seen = gc.get_threshold(), []
    monkeypatch.setattr(
        "rootcount.queries.request.answer", lambda *_: seen.append(gc.get_threshold())
    )
    for arguments in (["census", "paw.txt"], ["--help"]):
        monkeypatch.setattr(sys, "argv", ["rootcount", *arguments])
        main()
        seen.append(gc.get_threshold())
    assert seen == [usual] * 3
