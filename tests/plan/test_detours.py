"""Keeping a detour off its rivals changes the terms and the work, and no count."""

import pytest

import brute
import rootcount as rc
from hosts import Host, assert_table, nonzero
from marked import Marked, Shape, count
from rootcount.patterns.small import Small, members
from rootcount.plan.atoms import cutting as atoms
from rootcount.plan.nests import anchoring, shapes
from rootcount.plan.planner import plan
from rootcount.plan.query import Query
from rootcount.plan.terms import distinct as terms

HOSTS = [Host.random(10, 0.5, 1), Host.random(9, 0.75, 2)]
#: Vertex 4 joins the ends 0 and 1, as do its adjacent rivals.
TWO_RIVALS = "02 03 12 13 23 04 14"
#: Vertex 5 joins the ends of the path 1, 2, 3, 4, whose vertices are all joined to 0.
FAN = "01 02 03 04 12 23 34 15 45"


def edges(text):
    return [(int(u), int(v)) for u, v in text.split()]


def small(text, roots=()):
    return Small.of(int(max(text)) + 1, edges(text), roots)


@pytest.mark.parametrize(
    ("atom", "detour", "rivals"),
    [
        pytest.param(TWO_RIVALS, (4,), (2, 3), id="adjacent rivals"),
        pytest.param("02 03 12 13 25 35 05 04 14", (4,), (2, 3), id="twin rivals"),
        pytest.param(FAN, (5,), (0,), id="one rival"),
        pytest.param("01 12 23 34 04", (), (), id="no rival"),
        pytest.param("02 03 04 12 13 14", (), (), id="it has twins"),
        pytest.param("02 03 12 13 25 05 04 14", (), (), id="rivals that may meet"),
        pytest.param("01 02 12 03 14 34 25 35", (), (), id="two detours"),
    ],
)
def test_which_atoms_have_a_detour(atom, detour, rivals):
    assert tuple(map(members, atoms.detour_of(small(atom)))) == (detour, rivals)


@pytest.fixture
def forget_terms():
    def forget():
        terms.terms.cache_clear()
        terms._as_homomorphisms.cache_clear()

    yield forget
    forget()


@pytest.mark.parametrize("roots", [(), (4,), (0, 4), (2, 3)])
def test_the_same_counts_without_the_rule(roots, replan, forget_terms):
    def checked_plan():
        for host in HOSTS:
            found = rc.count(host.graph, rc.Pattern(5, edges(TWO_RIVALS), roots=roots))
            assert nonzero(found) == brute.copies(*host, 5, edges(TWO_RIVALS), roots)
        return str(plan(Query((small(TWO_RIVALS, roots),))))

    assert "less 2 taken by rivals" in checked_plan()
    for module in (atoms, shapes, anchoring):
        replan(module, "detour_of", lambda atom: (0, 0))
    forget_terms()
    assert "rivals" not in checked_plan()


@pytest.mark.parametrize("hubs", [0, 3])
def test_every_root_of_a_fan(hubs, with_hubs):
    """The detour may fall on a hub, or rank below a rival that does."""
    with_hubs(hubs)
    patterns = {f"at {root}": rc.Pattern(6, edges(FAN), roots=(root,)) for root in (0, 1, 2, 5)}
    for host in HOSTS:
        copies = [brute.copies(*host, 6, edges(FAN), p.roots) for p in patterns.values()]
        expected = [[found.get((v,), 0) for found in copies] for v in range(host.n)]
        assert_table(rc.count(host.graph, patterns), expected)


@pytest.mark.parametrize("roots", [(2,), (4,), (0, 4)])
@pytest.mark.parametrize("marks", ["4:X 2:Y 0-4 1-4", "4:X 2:X 0>4 4>1:s", "3:X 0-4 1-4"])
def test_marks_on_a_detour_and_its_rivals(marks, roots):
    host = Marked.random(10, 0.8, True, "XXY", "st", seed=3)
    shape = Shape.of(f"0-2 0-3 1-2 1-3 2>3 {marks}")
    expected = host.copies(shape, roots)
    assert expected
    assert nonzero(count(host.graph, shape, roots)) == expected
