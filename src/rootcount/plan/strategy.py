"""`Strategy`: the few facts about a host that change how a query is planned.

A run chooses a `Strategy` from the host's statistics. The planner takes it in place of the host,
which it never sees, so one plan serves every host with the same strategy. No strategy changes a
count.
"""

from typing import NamedTuple

from rootcount.patterns.marks import PatternMarks


class States(NamedTuple):
    """The mutually exclusive states (types and arrows) that a host's vertices and arcs can have."""

    #: The numbers of the vertex types. The next state is that of any other type.
    vertices: tuple[int, ...]
    #: For each state of the arc (0, 1), all the marks that it meets. Empty if none are asked for.
    arcs: tuple[PatternMarks, ...]


class Strategy(NamedTuple):
    #: How many hubs of one map may each be counted in a graph of their own: see `hubs.py`.
    hub_depth: int = 0
    #: Whether the host may have so many copies that an expansion is worth a long wait to compile.
    many_copies: bool = False
    #: Whether the host has no odd cycle.
    bipartite: bool = False
    #: Whether the patterns' vertex types are the two sides of the host, which every edge joins.
    two_sided: bool = False
    #: Whether many vertices of high degree are joined to each other, so that visits to the last
    #: vertex of a clique would cost far more than products of bit matrices.
    dense: bool = False
    #: Whether to count a small clique by pivoting, where it carries no weight.
    pivots: bool = False
    #: Whether each vertex of the host stands for a class of twins, and is weighted by its size.
    twins: bool = False
    #: If given, marks are counted by these states.
    states: States | None = None
    #: The fixed-point integer that stands for a probability of 1.
    fixed_point_one: int = 1


#: What suits most hosts.
USUAL = Strategy()
