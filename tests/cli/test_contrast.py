"""`rootcount contrast`, on three triangles with a tail against three paths."""

import shutil
import zipfile

import pyarrow.parquet as pq
import pytest

import rootcount as rc

pytestmark = pytest.mark.filterwarnings("ignore:the groups differ in their numbers of edges")

NAMES = ["ill/s1", "ill/s2", "ill/s3", "well/s4", "well/s5", "well/s6"]
TABLE = "id,site,state\ns1,x,=ill\ns2,y,=ill\ns3,z,=ill\ns4,x,well\ns5,y,well\ns6,z,well\n"
#: One of the four triples is a triangle, or none. Two of the 20 relabellings keep the groups apart.
TRIANGLES = ["0.25", "0.0", "inf", "0.1", "0.1", "-0.25", "-0.25", "-0.25"]


@pytest.fixture(autouse=True)
def _study(folder):
    for name in NAMES:
        (path := folder / "study" / f"{name}_dti.txt").parent.mkdir(parents=True, exist_ok=True)
        path.write_text("a b\nb c\nc d\n" + ("c a\n" if name.startswith("ill") else ""))
    (folder / "groups.csv").write_text(TABLE)


def test_folders_are_groups(run):
    done = run("contrast study --order 3")
    assert done.table[0] == [
        "pattern",
        "mean_ill",
        "mean_well",
        "f",
        "p",
        "p_adjusted",
        "effect",
        "low",
        "high",
    ]
    assert done.table[2:] == [["g1", "0.5", "0.5", *[""] * 6], ["g2", *TRIANGLES]]
    assert "3 induced patterns in 6 graphs of 2 groups, with all 20 relabellings" in done.err
    assert run("contrast study/well study/ill --order 3").table == done.table


def test_a_table_beside_the_graphs_is_no_graph(run, folder):
    shutil.copy("groups.csv", "study")
    with zipfile.ZipFile("study.zip", "w") as archive:
        for path in folder.glob("study/*/*"):
            archive.write(path, path.relative_to(folder))
    files = [f"study/{name}_dti.txt" for name in reversed(NAMES)]
    for graphs in ("study", "study/*/*.txt", " ".join(files), "study.zip --member *.txt"):
        done = run(f"contrast {graphs} t=a-b-c-a --groups study/groups.csv --by state")
        assert done.table[1] == ["t", *TRIANGLES]
    for graphs, groups in ("study", "study/groups.csv"), (files, "groups.csv"):
        assert rc.contrast(graphs, groups, "triangle", by="state")["mean_=ill"].tolist() == [0.25]
    assert rc.contrast(files, list("wwwiii"), "triangle")["mean_i"].tolist() == [0.25]


def test_pairs_per_vertex_as_a_table_and_a_plot(run, folder):
    given = "--groups groups.csv --by state --within site --per vertex --order 3"
    assert "all 8 relabellings" in run(f"contrast study {given} -o t.parquet -o t.svg").err
    rows = pq.read_table("t.parquet").to_pylist()
    assert rows[3] == {
        "vertex": "a",
        "pattern": "o3",
        "mean_=ill": pytest.approx(1 / 3),
        "mean_well": 0,
    } | {
        "f": float("inf"),
        "p": 2 / 8,
        "p_adjusted": 2 / 8,
    } | dict.fromkeys(["effect", "low", "high"], pytest.approx(-1 / 3))
    assert rows[-1]["f"] is None
    assert "=ill" in (folder / "t.svg").read_text("utf-8")


def test_the_terminal_gets_the_strongest_rows_with_their_patterns(on_terminal):
    lines = [line.split() for line in on_terminal("contrast study p=a-b-c t=a-b-c-a").splitlines()]
    at = lines.index(["t", "a-b-c-a", "0.25", "0", "inf", "0.10", "-0.25", "-0.25", "to", "-0.25"])
    assert lines[at + 1] == ["p", "a-b-c", "0.5", "0.5", *["-"] * 4]


def test_a_file_may_look_like_a_pattern(run, folder):
    (folder / "study").rename("k=3")
    assert run("contrast k=3 t=triangle").table[1] == ["t", *TRIANGLES]
    assert run("contrast k=4").refused("no graph was given")


def test_refusals(run, folder):
    assert run("contrast study --groups none.csv").refused("none.csv", "no such table")
    assert run("contrast study --groups groups.csv -o groups.csv").refused("it is the input")
    assert run("contrast study --within site").refused("--groups")
    assert run("contrast study/ill").refused("no group is known for 's1_dti'")
    assert run("contrast paw.txt").refused("several graphs")
    (folder / "study" / "well" / "s5_dti.txt").write_text("a b\nb c\nc e\n")
    assert run("contrast study --per vertex --vertices own").refused(
        "'well/s5_dti' lacks the vertex 'd'"
    )


def test_a_dry_run_gives_the_shape_and_writes_nothing(run, folder):
    done = run("contrast study --order 3 --per vertex --dry-run -o table.csv")
    assert "16 rows x 8 columns" in done.out
    assert not (folder / "table.csv").exists()
    few, many = (
        rc.dry_run(rc.contrast, [[(0, 1), (1, 2)]] * 60, [0, 1] * 30, order=3, permutations=n)
        for n in (10, 10**10)
    )
    assert many.seconds > 100 * few.seconds


def test_a_table_of_several_columns_asks_and_takes_scores_and_covariates(run, folder):
    rows = (f"s{i},{'fm'[i % 2]},{30 + i * i % 11},{'ab'[i > 3]}\n" for i in range(1, 7))
    (folder / "people.csv").write_text("id,sex,age,state\n" + "".join(rows))
    line = "contrast study t=a-b-c-a --groups people.csv"
    assert "--by state" in run(line).err
    assert run(f"{line} --by age").refused("measurement", "--score")
    assert run(f"{line} --score age -o t.svg -o t.csv").status == 0
    assert (folder / "t.csv").read_text().startswith("pattern,f,p,p_adjusted,effect,low,high")
    done = run(f"{line} --by state --covariates age --covariates sex")
    assert "holding age and sex fixed" in done.err
    assert float(done.table[1][6]) == pytest.approx(-0.25)
    assert run("contrast study p=a-b-c --not-induced").table[1][:3] == ["p", "1.25", "0.5"]


def test_edge_lists_that_omit_isolated_vertices_ask(run, folder):
    for name in NAMES[:3]:
        (folder / "study" / f"{name}_dti.txt").write_text("a b\nb c\nc a\n")
    line = "contrast study e=a-b"
    asked = run(line)
    assert asked.status == 2
    assert asked.err.index("--vertices all") < asked.err.index("--vertices own")
    assert run(f"{line} --vertices all").table[1][:4] == ["e", "0.5", "0.5", ""]
    assert run(f"{line} --vertices own").table[1][:3] == ["e", "1.0", "0.5"]
    for name in NAMES:
        (folder / "study" / f"{name}_dti.txt").write_text(f"a {name}\n{name} {name}2\n")
    assert run(line).status == 0


def test_letters_that_the_font_lacks_get_one_note(run, folder):
    (folder / "groups.csv").write_text(TABLE.replace("well", "健康"), "utf-8")
    line = "contrast study --groups groups.csv --by state --order 3 -o "
    said = run(line + "plot.png").err
    assert said.count("lacks the letters '健康'") == 1
    assert "Glyph" not in said
    assert "font" not in run(line + "plot.svg").err
