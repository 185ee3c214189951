"""Folders, globs, archives, dicts, groups and stacks."""

import gzip
import pickle
import shutil

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import io

import rootcount as rc
from rootcount.graph.graph import split
from rootcount.readers.inputs import as_graph
from rootcount.readers.parsed import Paths

pytestmark = pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")

NAMES = ("ill/s10", "ill/s2", "well/s1.5")
_NOISE = np.triu(np.random.default_rng(0).random((3, 8, 8)), 1)
STACK = _NOISE + _NOISE.transpose(0, 2, 1)


@pytest.fixture
def study(tmp_path):
    for name, matrix in zip(NAMES, STACK, strict=True):
        (path := tmp_path / "study" / f"{name}.csv").parent.mkdir(parents=True, exist_ok=True)
        np.savetxt(path, matrix, delimiter=",")
    for other in "README.md", "ill/readme.csv", ".hidden.csv", "well/.DS_Store", ".git/x.csv":
        (path := tmp_path / "study" / other).parent.mkdir(exist_ok=True)
        path.write_text("no graph")
    return tmp_path / "study"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def edge_sets(graph):
    return [{frozenset(edge) for edge in own.edges.tolist()} for own in split(graph)]


def test_every_kind_of_collection_gives_the_same_graphs(study, tmp_path):
    heaviest = [np.argwhere(np.triu(m) >= np.sort(np.triu(m), None)[-14]) for m in STACK]
    expected = [{frozenset(edge) for edge in edges.tolist()} for edges in heaviest]
    triangles = [sum(nx.triangles(nx.Graph(e.tolist())).values()) // 3 for e in heaviest]
    np.save(tmp_path / "stack.npy", STACK)
    np.savez(tmp_path / "stack.npz", ages=[1, 2, 3], fc=STACK)
    io.savemat(tmp_path / "stack.mat", {"fc": STACK.transpose(1, 2, 0), "ages": [[1, 2, 3]]})
    archives = [shutil.make_archive(study, kind, tmp_path, "study") for kind in ("zip", "xztar")]
    for source, options, names in [
        (study, {}, NAMES),
        (f"{study}/*/s*.csv", {}, NAMES),
        (f"{study}/**", {}, NAMES),
        (Paths([study / "well", study / "ill/s2.csv", f"{study}/ill/s1?.csv"]), {}, NAMES),
        (archives[0], {"member": "*.csv"}, NAMES),
        (archives[1], {"member": "study/*/s*"}, NAMES),
        (dict(zip(NAMES, STACK, strict=True)), {}, NAMES),
        (list(STACK), {}, None),
        (STACK, {}, None),
        (STACK.transpose(1, 0, 2), {}, None),
        *((tmp_path / f"stack.{ending}", {}, None) for ending in ("npy", "npz", "mat")),
    ]:
        graph = rc.read(source, density=0.5, **options)
        assert (graph.names, edge_sets(graph)) == (names, expected), source
        assert rc.count(graph, "triangle").values.ravel().tolist() == triangles


def test_names_lose_their_endings_unless_they_need_them(tmp_path, take):
    write(tmp_path, {"a-b.txt": "1 2", "a.TXT": "1 2", "c.v1.txt.gz": gzip.compress(b"1 2")})
    assert rc.read(tmp_path).names == ("a", "a-b", "c.v1")
    assert pickle.loads(pickle.dumps(rc.read(tmp_path))).names == ("a", "a-b", "c.v1")
    write(tmp_path, {"a.csv": "1,2"})
    result = take(tmp_path / "a.*")
    assert result.graph.names == ("a.TXT", "a.csv")
    assert "keep their endings" in result.said


def test_a_folder_with_different_endings_is_refused_with_a_glob_that_works(study):
    write(study, {"groups.tsv": "name\tgroup\n"})
    with pytest.raises(rc.InputError, match=r"different endings.*groups\.tsv") as error:
        rc.read(study)
    assert rc.read(str(error.value).split('"')[1], unweighted=True).names == NAMES
    assert as_graph(study, passed_over=(study / "groups.tsv",), unweighted=True).names == NAMES


def test_what_exists_is_no_glob(tmp_path):
    folder = write(tmp_path / "in", {"a[1].txt": "1 2\n2 3", "a1.txt": "1 2"})
    archive = shutil.make_archive(folder, "zip", folder)
    for graph in rc.read(folder / "a[1].txt"), rc.read(archive, member="a[1].txt"):
        assert (graph.parts, graph.m) == (None, 2)
    assert rc.read(folder).names == ("a1", "a[1]")
    with pytest.raises(rc.InputError, match="none matches"):
        rc.read(folder / "*.csv")
    with pytest.raises(rc.InputError, match=r"no file of the archive matches.*a1\.txt"):
        rc.read(archive, member="*.csv")
    with pytest.raises(rc.InputError, match=r"member='\*\.txt'"):
        rc.read(archive)


def test_a_link_back_into_a_folder_is_not_followed(tmp_path):
    write(tmp_path, {"a.txt": "1 2", "deep/b.txt": "1 2"})
    (tmp_path / "deep" / "up").symlink_to(tmp_path)
    assert rc.read(tmp_path).names == ("a", "deep/b")


def test_a_file_of_several_graphs_numbers_them(tmp_path):
    write(tmp_path, {"one.g6": "Bw\n", "two.g6": "Bw\nC~\n"})
    assert rc.read(tmp_path).names == ("one", "two:0", "two:1")
    assert rc.read({"x": tmp_path, "y": STACK[:2] > 0}).names[2:] == ("x:two:1", "y:0", "y:1")
    listed = rc.read([tmp_path, tmp_path / "one.g6"])
    assert (listed.names, np.diff(listed.parts).tolist()) == (None, [3, 3, 4, 3])


def test_an_error_names_its_graph(tmp_path):
    folder = write(tmp_path / "in", {"a.txt": "u v 1\n", "b.txt": "a b 1\nb a 3\n"})
    archive = shutil.make_archive(folder, "zip", folder)
    broken = STACK.copy()
    broken[2, 0, 1] = 7
    np.save(tmp_path / "stack.npy", broken)
    for source, options, where in [
        (folder, {}, r"^\S*b\.txt: 1 pair has"),
        (archive, {"member": "*"}, r"^\S*in\.zip, b\.txt: 1 pair has"),
        ({"x": STACK[0], "y": broken[2]}, {}, "^graph 'y': 1 pair has"),
        (broken, {}, "^graph 2 of the stack: 1 pair has"),
        (tmp_path / "stack.npy", {}, r"^\S*stack\.npy, graph 2: 1 pair has"),
    ]:
        with pytest.raises(rc.InputError, match=where):
            rc.read(source, weighted=True, **options)


def test_a_note_on_many_graphs_is_given_once(tmp_path, take):
    files = {f"{i}.txt": f"a b 2\nb c 2\nc d{i} 2\n" + "a b 2\n" * i for i in range(4)}
    assert take(write(tmp_path, files), density=0.1).notes == [
        f"in 4 graphs, such as {tmp_path / '0.txt'}: a density of 10% is 1 edge, but ties with "
        "the last make it 3.",
        "in 3 graphs together: dropped 6 repeated edges; graphs are counted as simple and "
        "undirected.",
    ]
    with pytest.warns(rc.RootcountWarning) as caught:
        rc.compare(sorted(tmp_path.iterdir()))
    (only,) = caught
    assert "in 4 graphs together: dropped 6 repeated edges and 18 weights" in str(only.message)
    assert only.filename == __file__


def test_the_graphs_of_a_collection_share_their_types(tmp_path):
    files = {"a.csv": "from,to,kind\nx,y,up\n", "b.csv": "from,to,kind\nz,x,down\nx,z,up\n"}
    write(tmp_path, files | {"types.txt": "x gene\ny tf\nz enzyme\n"})
    options = {"edge_types": "kind", "vertex_types": tmp_path / "types.txt", "directed": True}
    marks = rc.read(tmp_path, **options).marks
    assert marks.of_arcs("up").tolist() == [True, False, False, True]
    assert marks.of_arcs("down").tolist() == [False, False, True, False]
    assert [marks.vertex_types[code] for code in marks.vertex_codes] == [
        "gene",
        "tf",
        "enzyme",
        "gene",
    ]
    write(tmp_path, {"c.csv": "from,to,kind\nx,w,up\n"})
    with pytest.raises(rc.InputError, match="the vertex 'w' of graph 'c' has no type"):
        rc.read(tmp_path, **options)


def test_a_stack_takes_the_types_of_one_matrix():
    marks = rc.read(STACK, vertex_types=list("aabbbbbb"), unweighted=True).marks
    assert marks.of_vertices("a").tolist() == 3 * ([True] * 2 + [False] * 6)


def test_a_dict_keeps_the_marks_that_all_its_graphs_have(take):
    arrows = rc.read([(1, 2)], directed=True, vertex_types=["a", "b"])
    assert take({1: arrows, 2: arrows}).graph.directed
    mixed = take({("x", 2): arrows, pd.Timestamp("2024-03-31"): nx.path_graph(2)})
    assert (mixed.graph.names, mixed.graph.marks.is_plain) == (("x/2", "2024-03-31"), True)
    assert "left out the vertex types" in mixed.said
    with pytest.raises(rc.InputError, match="graph 'b' is a Graph without directions"):
        rc.count({"a": arrows, "b": rc.read([(1, 2)])}, "a->b")
    with pytest.raises(rc.InputError, match="two graphs would have the name '1'"):
        rc.read({1: arrows, "1": arrows})


@pytest.mark.parametrize(
    "other",
    [
        {0: [1, 2], 1: [2]},
        {"a": [], "b": {"a"}},
        {"a": {"b": {"weight": 2}}},
        {"a": [("b", 0.5)], "b": []},
        {"a": "b", "b": "a"},
        {"source": np.arange(3), "target": np.arange(3)},
    ],
)
def test_a_dict_of_neighbours_or_columns_is_no_collection(other):
    with pytest.raises(rc.InputError, match="a dict is not a graph as it stands"):
        rc.read(other)


@pytest.mark.parametrize("two_mode", [False, True])
@pytest.mark.parametrize("label", [int, "v{}".format])
def test_a_groupby_gives_each_group_as_if_alone(two_mode, label):
    week, a, b = np.random.default_rng(2).integers(0, [4, 9, 9], (40, 3)).T
    edges = pd.DataFrame({"week": week, "i": list(map(label, a)), "j": list(map(label, b))})
    options = {"two_mode": two_mode, "repeats": "count", "weighted": True}
    graph = rc.read(edges.groupby("week"), **options)
    assert graph.names == ("0", "1", "2", "3")
    for own, (_, rows) in zip(split(graph), edges.groupby("week"), strict=True):
        alone = rc.read(rows, ends="i,j", **options)
        assert sorted(own.labels) == sorted(alone.labels)
        assert two_mode or own.labels.tolist() == alone.labels.tolist()
        assert own.labels[own.edges].tolist() == alone.labels[alone.edges].tolist()
        assert own.marks.weights.tolist() == alone.marks.weights.tolist()


def test_a_groupby_may_go_by_an_end():
    edges = pd.DataFrame({"source": list("aab"), "target": list("bcc"), "year": [1, 1, 2]})
    graph = rc.read(edges.groupby(["source", "year"]))
    assert (graph.names, graph.labels.tolist()) == (("a/1", "b/2"), list("abcbc"))


def test_the_axis_of_a_cube_is_that_of_its_language(tmp_path, take):
    cube = np.zeros((3, 3, 3))
    cube[0, 1, 2] = 1
    io.savemat(tmp_path / "cube.mat", {"A": cube})
    symmetric = cube + cube.swapaxes(0, 1)
    for source, edges in (
        (cube, [1, 0, 0]),
        (tmp_path / "cube.mat", [0, 0, 1]),
        (symmetric, [0, 0, 1]),
    ):
        assert [graph.m for graph in split(take(source).graph)] == edges


def test_a_stack_of_rectangles_needs_two_modes():
    with pytest.raises(rc.InputError, match="two_mode=True"):
        rc.read(np.ones((2, 3, 4)))
    assert [graph.m for graph in rc.read_all(np.ones((2, 3, 4)), two_mode=True)] == [12, 12]


def test_a_stack_beside_a_matrix_must_be_named(asks, tmp_path):
    io.savemat(path := tmp_path / "both.mat", {"mean": STACK.mean(0), "all": STACK})
    assert asks(rc.read, path, density=0.5) == ["--member all", "--member mean"]
    assert len(rc.read_all(path, member="all", unweighted=True)) == 3


def test_compare_names_the_graphs_of_a_collection(study):
    for file in study.glob("*/s*.csv"):
        file.write_text("a,b\nb,c\n")
    assert rc.compare(study).rows == list(NAMES)
    names = rc.compare([study / "well/s1.5.csv", study / "ill"]).rows
    assert names == [f"{study}/well/s1.5.csv", f"{study}/ill:s10", f"{study}/ill:s2"]
