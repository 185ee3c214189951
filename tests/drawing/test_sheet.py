"""The pictures, measured as matplotlib draws them."""

import random
import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from rootcount import InputError, Pattern
from rootcount.draw import sheet
from rootcount.patterns.catalogue import column, columns
from rootcount.patterns.pattern import picture
from rootcount.patterns.syntax import as_pattern


def draw(patterns):
    return sheet.draw([*map(picture, patterns)], Figure())


def write_atlas(patterns, path):
    sheet.write_atlas([*map(picture, patterns)], path)


def odd_patterns():
    rng = random.Random(0)
    named = ["K1", "K2", "K10", "P10", "C10", "K1,9", "K5,5", "a b c d e f g h i j", "WW-MM-00"]
    named += [f"a:{'W' * 40}-[{'W' * 40}]->long_name<->c-[x]-a"]
    found = [*map(as_pattern, named), as_pattern([("W" * 40, "M" * 40)], ["W" * 40])]
    for order in [*range(2, 11)] * 4:
        density = rng.random()
        edges = [pair for pair in combinations(range(order), 2) if rng.random() < density]
        found.append(Pattern(order, edges, rng.sample(range(order), 2), name="W" * 30))
    return found


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).iterfind(".//{*}text")]


@pytest.mark.parametrize(
    "kind",
    ["few vertices", "graph", "odd", "seven", "few edges"]
    + [pytest.param(per, marks=pytest.mark.slow) for per in ("vertex", "edge", "arc")],
)
def test_no_edge_meets_a_third_vertex_and_no_label_overlaps(kind):
    others = {"odd": odd_patterns, "seven": lambda: columns(7, "graph")[142::40]}
    # Roots do not change a layout, so "graph" has all the layouts.
    others["few edges"] = lambda: columns(6, "edge")[::15]
    others["few vertices"] = lambda: columns(6, "vertex")[::15]
    patterns = others[kind]() if kind in others else columns(6, kind)
    figure = draw(patterns)
    figure.set_dpi(72)
    (ax,) = figure.axes
    plain, marked, _, *scatters = ax.collections
    dots = np.vstack([scatter.get_offsets().data for scatter in scatters]) @ [1, 1j]
    radius = np.sqrt(scatters[0].get_sizes()[0]) / 2 + scatters[0].get_linewidth()[0] / 2
    segments = np.array(plain.get_segments() + marked.get_segments()) @ [1, 1j]
    assert len(dots) == sum(pattern.order for pattern in patterns)
    assert len(segments) == sum(len(pattern.edges) for pattern in patterns)

    for dot in dots:
        assert np.sum(abs(dots - dot) < 2 * radius) == 1
    reach = radius + marked.get_linewidth()[0] / 2
    for start, end in segments:
        share = ((dots - start) / (end - start)).real.clip(0, 1)
        assert np.sum(abs(start + share * (end - start) - dots) < reach) == 2

    renderer = FigureCanvasAgg(figure).get_renderer()
    boxes = [text.get_window_extent(renderer) for text in ax.texts]
    left, low, right, high = np.array(
        [ax.transData.inverted().transform(b).ravel() for b in boxes]
    ).T
    assert left.min() >= 0
    assert right.max() <= ax.get_xlim()[1]
    assert low.min() >= ax.get_ylim()[0]
    for x0, y0, x1, y1 in zip(left, low, right, high, strict=True):
        assert np.sum((left < x1) & (x0 < right) & (low < y1) & (y0 < high)) == 1
        # A label either sits on its own dot, or is clear of them all.
        gaps = abs(dots.real.clip(x0, x1) + 1j * dots.imag.clip(y0, y1) - dots)
        on_a_dot = abs(dots - complex(x0 + x1, y0 + y1) / 2).min() < 1
        assert np.sum(gaps < radius) == on_a_dot


@pytest.mark.parametrize(
    ("name", "marks"), [("g6", (0, 0, 0)), ("o9", (0, 0, 1)), ("e6", (1, 0, 2)), ("a9", (1, 1, 2))]
)
def test_roots_are_marked(name, marks):
    (ax,) = draw([column(name)]).axes
    _, marked, arrowheads, _, roots = ax.collections
    assert (len(marked.get_paths()), len(arrowheads.get_paths()), len(roots.get_offsets())) == marks
    at = {text.get_text(): list(text.get_position()) for text in ax.texts}
    assert roots.get_offsets().tolist() == [at[label] for label in "ab"[: marks[2]]]


@pytest.mark.parametrize("roots", ["", "b,a"])
def test_each_arc_has_an_arrowhead_at_its_end(roots):
    (ax,) = draw([as_pattern("a->b<->c-d<-a", roots)]).axes
    at = {text.get_text(): np.array(text.get_position()) for text in ax.texts}
    found = []
    for head in ax.collections[2].get_paths():
        tip, base = head.vertices[0], head.vertices[1:3].mean(axis=0)
        end = min("abcd", key=lambda v: np.linalg.norm(tip - at[v]))
        behind = {v: (at[v] - at[end]) / np.linalg.norm(at[v] - at[end]) for v in {*"abcd"} - {end}}
        found.append(max(behind, key=lambda v: behind[v] @ (base - tip)) + end)
    assert sorted(found) == ["ab", "ad", "bc", "cb"]
    assert ("at b,a" in at) == bool(roots)


def test_types_are_tinted_and_named():
    pattern = as_pattern('a:X-[$s^$]->b:"<b>"-[t]-c:X-d')
    assert {"a is X", "b is <b>", "a→b $s^$", "b–c t"} <= set(texts(pattern._repr_svg_()))
    a, b, c, d = map(tuple, draw([pattern]).axes[0].collections[3].get_facecolors())
    assert a == c
    assert len({a, b, d}) == 3


def test_an_arrow_points_to_the_second_root():
    (ax,) = draw([as_pattern("a-b", "b,a")]).axes
    tip = ax.collections[2].get_paths()[0].vertices[0]
    nearest = min(ax.texts, key=lambda text: np.linalg.norm(tip - text.get_position()))
    assert nearest.get_text() == "a"


@pytest.mark.parametrize(
    ("name", "start"), [("a.svg", b"<?xml"), ("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")]
)
def test_formats(tmp_path, name, start):
    write_atlas(columns(3, "arc"), tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert (tmp_path / name).read_bytes().startswith(start)


def test_the_atlas_in_the_docs_names_every_column(request):
    found = texts((request.config.rootpath / "docs/pictures/atlas.svg").read_bytes())
    assert [text for text in found if len(text) > 1] == [f"o{i}" for i in range(73)]


def test_names_stay_text_whatever_the_settings():
    pattern = Pattern(2, [(0, 1)], name="$x^$ & \x01", vertices=("<b>", "</svg>"))
    with matplotlib.rc_context({"text.usetex": True}):
        assert {"$x^$ & ?", "0: <b>", "1: </svg>"} <= set(texts(pattern._repr_svg_()))


@pytest.mark.parametrize(
    ("name", "order", "cause"),
    [("a.jpg", 3, ".svg, .png or .pdf"), ("no/a.svg", 3, "folder"), ("a.svg", 0, "at least one")],
)
def test_refusals(tmp_path, name, order, cause):
    with pytest.raises(InputError, match=cause):
        write_atlas(columns(3, "vertex")[:order], tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_failure_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(self, stream, **options):
        stream.write(b"half")
        raise KeyboardInterrupt

    monkeypatch.setattr(Figure, "savefig", fail)
    (path := tmp_path / "atlas.svg").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_atlas(columns(3, "vertex"), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_without_matplotlib():
    script = (
        "import sys; sys.modules['matplotlib'] = None\n"
        "import rootcount\n"
        "print(rootcount.Pattern(1, ())._repr_svg_())\n"
        "import rootcount.draw.sheet"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "None\n"
    assert "`plot` extra" in run.stderr.splitlines()[-1]
