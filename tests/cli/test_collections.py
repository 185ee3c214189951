"""Collections and the options of weights, on the command line."""

import json
import tarfile

import pytest

import rootcount as rc


@pytest.fixture
def study(folder):
    for name, text in ("ill/b", "a b\nb c\nc a\na b\n"), ("well/a", "a b\nb c\nb c\n"):
        (path := folder / "study" / f"{name}.txt").parent.mkdir(parents=True)
        path.write_text(text)


@pytest.mark.parametrize("given", ["study", "study/*/*.txt", "study/well/a.txt study/ill"])
def test_the_rows_have_the_names_of_the_files(run, study, given):
    done = run(f"cycles {given} --max-length 3")
    assert [row[:2] for row in done.table[1:]] == [["ill/b", "1"], ["well/a", "0"]]
    assert done.err.count("dropped") == done.err.count("rootcount: read ") == 1
    assert "in 2 graphs together: dropped 2 repeated edges" in done.err


def test_names_reach_a_file_and_the_other_commands(run, study):
    run("count study a-b -o edges.parquet")
    assert rc.load("edges.parquet").rows == ["ill/b", "well/a"]
    assert [row[0] for row in run("copies study triangle").table] == ["graph", "ill/b"]
    assert run("compare study").table[0] == ["graph", "ill/b", "well/a"]
    assert json.loads(run("info study --json").out)["names"] == ["ill/b", "well/a"]
    assert "Graphs\n  'ill/b'\n  'well/a'\n" in run("info study").out


def test_compare_keeps_its_paths_and_gives_a_note_once(run, study):
    done = run("compare study/well/a.txt study/ill/b.txt")
    assert done.table[0] == ["graph", "study/well/a.txt", "study/ill/b.txt"]
    assert done.err.count("dropped") == 1


@pytest.mark.parametrize("given", ["in", "in/*.csv", "in/b.csv in/a.csv"])
def test_no_input_is_overwritten(run, folder, given):
    (folder / "in").mkdir()
    for name in "ab":
        (folder / "in" / f"{name}.csv").write_text("1,2\n")
    assert run(f"census {given} -o in/a.csv").refused("cannot write in/a.csv", "input")
    assert (folder / "in" / "a.csv").read_text() == "1,2\n"


def test_the_flags_reach_the_reader(run, folder):
    (folder / "log.csv").write_text("from,to,weight,day\na,b,1,1\nB,a,-4,2\nb,c,2,2\nb,c,5,7\n")
    flags = "--window 5 --time day --ignore-case --repeats sum --signs --absolute --density 33%"
    table = run(f"count log.csv plus=a-[+]-b minus=a-[-]-b {flags}").table
    assert table == [["graph", "plus", "minus"], ["1", "0", "1"], ["6", "1", "0"]]
    assert run("census log.csv --window 1e-6 --time day").refused("6,000,001 graphs")
    assert run("census log.csv -").refused("standard input")


@pytest.mark.slow
def test_the_mice_from_their_archive_and_from_a_folder(run, shared, folder):
    archive = shared / "subjects" / "mice.tar.xz"
    counts = json.loads(archive.with_name("mice.json").read_text())["counts"]
    expected = [[f"{name}_ses-1_dti", *map(str, row)] for name, row in sorted(counts.items())]
    with tarfile.open(archive) as packed:
        packed.extractall(folder, filter="data")
    for given in [archive, "--member", "*.edgelist"], ["mice"]:
        done = run("census --density 10% --order 4 --per graph --induced", *given)
        assert done.table[1:] == expected
        assert done.err.count("warning") == 1


def test_count_says_to_quote_a_glob_that_the_shell_has_expanded(run, folder):
    for name in "first.txt", "second.txt":
        (folder / name).write_text("a b\n")
    done = run("count first.txt second.txt triangle")
    assert done.status == 2
    assert "second.txt is a second file; give their folder, or a glob in quotes" in done.err
