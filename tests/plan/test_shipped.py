"""The nests that ship are those that the planner finds.

If the planner was changed on purpose, run `python -m rootcount.plan.shipping`, also with `seven`.
"""

import pytest

from rootcount.plan import shipping
from rootcount.plan.nests import shipped as designs
from rootcount.plan.nests.shipped import as_line, shipped


def test_every_atom_has_a_line_that_reads_back():
    assert [as_line(atom, shipped(atom)) for atom in shipping.atoms()] == (
        designs.SEVEN.read_text().splitlines()[1:]
    )


def _cases():
    quick = {5, 241}
    return [pytest.param(i, marks=[pytest.mark.slow] * (i not in quick)) for i in range(242)]


@pytest.mark.parametrize("place", _cases())
def test_the_lines_are_current(place):
    atom = shipping.atoms()[place]
    assert shipping.line(atom) == as_line(atom, shipped(atom))


@pytest.mark.parametrize("step", [9, pytest.param(1, marks=pytest.mark.slow)])
@pytest.mark.parametrize("per", ["vertex", "arc", "graph"])
def test_a_census_needs_no_search(per, step):
    briefs = sorted(shipping.problems_of(6, per), key=str)
    assert all(map(shipped, briefs))
    for problem in briefs[::step]:
        assert shipping.line(problem) == as_line(problem, shipped(problem))
