"""Pictures tell apart the patterns that differ only in their types."""

from itertools import pairwise

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from rootcount.draw import sheet
from rootcount.draw.motifs import plot_motifs
from rootcount.draw.places import Grid, plot_places
from rootcount.draw.styles import Styles
from rootcount.patterns.pattern import picture
from rootcount.patterns.syntax import as_pattern

LONG = "a:transcription_factor-[represses]->b:messenger_rna<-[silences]-c:micro_rna c<-a"


def named(text, roots=None):
    return picture(as_pattern(text, roots))._replace(name=text)


def draw(pictures):
    return sheet.draw(pictures, Figure())


def legend_of(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_each_edge_type_has_its_own_dashes_and_an_entry_in_the_legend():
    (ax,) = draw([named("a-[+]-b-[+]-c-[-]-a"), named("a-[-]-b-[-]-c-[-]-a")]).axes
    dashes = [str(style) for style in ax.collections[0].get_linestyles()]
    assert sorted(map(dashes.count, set(dashes))) == [2, 4]
    assert legend_of(ax) == ["edge: +", "edge: -"]


def test_each_vertex_type_has_its_own_colour_and_shape_also_at_a_root():
    (ax,) = draw([named("a:X-b:Y-c:X-d:Z", "a")]).axes
    others, roots = ax.collections[3:]
    fills = [tuple(fill) for dots in (roots, others) for fill in dots.get_facecolors()]
    shapes = [path.vertices.tobytes() for dots in (roots, others) for path in dots.get_paths()]
    assert [fills.index(each) for each in fills] == [0, 1, 0, 3]
    assert [shapes.index(each) for each in shapes] == [0, 1, 0, 3]
    assert legend_of(ax) == ["vertex: X", "vertex: Y", "vertex: Z", "root"]


def test_a_pair_with_two_types_has_two_lines():
    (ax,) = draw([named("a-[+]->b-[-]->a")]).axes
    first, second = ax.collections[0].get_segments()
    assert np.linalg.norm(first - second, axis=1).min() > 4


def test_a_forbidden_edge_is_crossed_out():
    (ax,) = draw([named("a-b-c-d")._replace(non_edges=((0, 2),))]).axes
    at = {text.get_text(): complex(*text.get_position()) for text in ax.texts}
    (cross,) = ax.collections[-1].get_offsets().data @ [1, 1j]
    assert abs(cross - at["a"]) + abs(cross - at["c"]) == pytest.approx(abs(at["a"] - at["c"]))
    assert legend_of(ax) == ["forbidden"]


def test_a_web_is_drawn_in_two_rows_and_plain_patterns_have_no_legend():
    (ax,) = draw([named("a:bee-b:rose-c:bee-d:rose-e:bee")]).axes
    height = {text.get_text(): text.get_position()[1] for text in ax.texts}
    assert height["a"] == height["c"] == height["e"] > height["b"] == height["d"]
    assert draw([named("a-b-c", "a")]).axes[0].get_legend() is None


def test_a_sheet_shows_all_of_a_long_name():
    (ax,) = draw([named(LONG)]).axes
    assert LONG.replace(" ", "") in "".join(t.get_text() for t in ax.texts).replace(" ", "")


@pytest.mark.parametrize("count", [1, 16])
def test_long_captions_under_bars_are_whole_and_stay_apart(count):
    columns, ps = [(named(LONG), [LONG])] * count, [0.01] + [0.5] * (count - 1)
    ax = plot_motifs(columns, [3.0] * count, ps, "title", figure := Figure(), 0.05)
    FigureCanvasAgg(figure).draw()
    lines = [text for text in ax.child_axes[0].texts if len(text.get_text()) > 1]
    assert "".join(t.get_text() for t in lines).replace(" ", "") == LONG.replace(" ", "") * count
    boxes = [text.get_window_extent() for text in lines]
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    for row in {round(box.y0 + box.y1, -1) for box in boxes}:
        level = [box for box in boxes if round(box.y0 + box.y1, -1) == row]
        assert all(a.x1 < b.x0 or a.y0 >= b.y1 - 1 for a, b in pairwise(level))
    assert [(star.get_text(), star.xy) for star in ax.texts] == [("★", (0, 3.0))]


def test_the_map_of_places_is_coloured_by_significance_and_hatches_the_impossible():
    adjusted, signs = (
        np.array([[0.82, 0.05], [0.001, 1], [1, 1]]),
        np.array([[1, 1], [-1, 1], [1, 1]]),
    )
    columns = [(named("a-b-c", "a"), ["o1"]), (named("a-b-c", "b"), ["o2"])]
    absent = np.arange(6).reshape(3, 2) == 5
    grid = Grid(["x", "$y^$", "z"], columns, adjusted, signs, absent)
    ax = plot_places(grid, "title", figure := Figure(), "red: more", 0.05)
    FigureCanvasAgg(figure).draw()
    assert ax.lines[0].get_xydata().tolist() == [[1, 0], [0, 1]]
    assert [label.get_text() for label in ax.get_yticklabels()] == grid.vertices
    colours = ax.images[0].to_rgba(ax.images[0].get_array())[..., :3]
    assert colours[0, 0].min() > 0.9 > 0.65 > colours[0, 1].min()
    assert colours[1, 0].argmax() == 2
    assert [(patch.get_xy(), patch.get_hatch()) for patch in ax.patches] == [((0.5, 1.5), "///")]


def test_a_type_keeps_its_style_whatever_else_is_drawn():
    alone = Styles([named("a:kinase-[-]-b:kinase")])
    among = Styles([named("a:gene-[+]-b:kinase-[-]-c"), named("a-b")])
    assert alone.dots["kinase"] == among.dots["kinase"] != among.dots["gene"]
    assert alone.strokes["-"] == among.strokes["-"] != among.strokes["+"]
    many = Styles([named(f"a:type{i}x-[type{i}x]-b") for i in range(25)])
    assert (len(set(many.dots.values())), len(set(many.strokes.values()))) == (26, 25)
