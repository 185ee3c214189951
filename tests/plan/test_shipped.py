"""The nests that ship for order 7 are those that the planner finds."""

import pytest

from rootcount.plan import designs, order_seven
from rootcount.plan.designs import as_line, shipped


def test_every_atom_has_a_line_that_reads_back():
    atoms = order_seven.atoms()
    assert [as_line(atom, shipped(atom)) for atom in atoms] == (
        designs.SHIPPED.read_text().splitlines()[1:]
    )


def _cases():
    quick = {5, 241}
    return [pytest.param(i, marks=[pytest.mark.slow] * (i not in quick)) for i in range(242)]


@pytest.mark.parametrize("place", _cases())
def test_the_lines_are_current(place):
    """If the planner was changed on purpose, run `python -m rootcount.plan.order_seven`."""
    atom = order_seven.atoms()[place]
    assert order_seven.line(atom) == as_line(atom, shipped(atom))
