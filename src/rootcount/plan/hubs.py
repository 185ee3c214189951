"""Rule *anchor again*: count the maps that reach a hub in the graph around that hub.

One anchor bounds the rows that a nest walks by its own degree at best, which is no help if it is a
hub. So the usual nests of most atoms see only the *light* vertices. Every other map has a highest
hub. Without the vertices that fall on that hub, it is a map of a smaller pattern, whose marks say
which vertices are the hub's neighbours. That is counted like any marked pattern, by a plan of its
own, in the graph of the vertices near the hub and below it. Its atoms get anchors of their own, and
its hubs graphs of their own.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from rootcount.patterns.marks import Demand, Mark, both_ways, has_values, tidy
from rootcount.patterns.quotients import Combination
from rootcount.patterns.small import Small, mask_of, members, neighbours
from rootcount.patterns.symmetry import move_mask
from rootcount.plan.atoms.cutting import Placement, can_merge, distinct_sets, is_given, is_symmetric
from rootcount.plan.nests.anchoring import Request
from rootcount.plan.tables import Slot
from rootcount.plan.terms.distinct import as_homomorphisms, as_terms

#: Atoms up to this order are cycles and cliques, whose anchor is their highest vertex.
MOST_UNSPLIT = 4


class RowMapping(Enum):
    """How the rows of a table in the graph around a hub map to rows of the whole graph's table."""

    SAME = auto()
    #: Every vertex reads the hub's row, and the total is added to it.
    HUB = auto()
    #: A neighbour's row maps to that of the arc between it and the hub.
    FROM_HUB = auto()
    TO_HUB = auto()


class OuterLane(NamedTuple):
    slot: Slot
    mapping: RowMapping


class Extent(NamedTuple):
    """How far from a hub the copies that touch it can reach, which bounds the graph around it."""

    radius: int = 1
    #: How many of the hub's neighbours a vertex at distance 2 has, at least.
    least: int = 2

    def joined(self, other: "Extent") -> "Extent":
        return Extent(max(self.radius, other.radius), min(self.least, other.least))


def is_split(atom: Small) -> bool:
    """Whether an atom's maps that touch hubs get a plan of their own, around each hub.

    Cycles, and cliques with twins joined to all of them, do not: their nests suit hubs already.
    """
    if atom.order <= MOST_UNSPLIT or atom.roots or atom.is_cycle:
        return False
    outside = mask_of(v for v in range(atom.order) if atom.degree(v) < atom.order - 1)
    return any(atom.adjacency[v] & outside for v in members(outside))


@cache
def _ties(atom: Small) -> list[int]:
    """The sets of an atom's vertices, as masks, that one map can send to the same hub."""
    return [tie for tie in range(1, atom.everything) if can_merge(atom, tie, distinct_sets(atom))]


def _extent(atom: Small, tie: int) -> Extent:
    near = neighbours(atom.adjacency, tie)
    reached, radius = tie | near, 1
    far = members(atom.everything & ~reached)
    # A far vertex has two of the hub's neighbours, unless all its near ones can merge.
    shared = (atom.adjacency[v] & near for v in far)
    least = 1 if any(can_merge(atom, own, distinct_sets(atom)) for own in shared) else 2
    while reached != atom.everything:
        reached, radius = reached | neighbours(atom.adjacency, reached), radius + 1
    return Extent(radius, least)


def _row_mapping(at: tuple[int, ...], tie: int) -> tuple[RowMapping, tuple[int, ...]]:
    """The row mapping of a vertex or arc when `tie` is on the hub, and its ends off the hub."""
    left = tuple(v for v in at if not tie >> v & 1)
    if left == at:
        return RowMapping.SAME, left
    if not left:
        return RowMapping.HUB, left
    return RowMapping.FROM_HUB if left[0] == at[1] else RowMapping.TO_HUB, left


class HubTerms:
    """Collects the smaller terms that remain of atoms once their vertices on a hub are removed."""

    def __init__(self, slots: Mapping[Small, Slot]) -> None:
        self._slots = slots
        self._maps: dict[OuterLane, Counter[Small]] = defaultdict(Counter)
        #: The number by which marks name each lane that they read. None is the hub's neighbours.
        self.inputs: dict[OuterLane | None, int] = {None: 0}
        self.extent = Extent()
        #: For each lane, the sum of the coefficients of all that is added to it, without signs.
        self.multiples: Counter[Slot] = Counter()

    def _marks(self, atom: Small, tie: int, placement: Placement) -> Iterator[Mark]:
        near = members(neighbours(atom.adjacency, tie))
        yield from (Mark((v,), Demand.FLAG, self.inputs[None]) for v in near)
        for whole, factor in placement.weights:
            mapping, at = _row_mapping(whole, tie)
            if mapping is RowMapping.TO_HUB and is_symmetric(factor):
                mapping = RowMapping.FROM_HUB
            lane = self.inputs.setdefault(OuterLane(self._slots[factor], mapping), len(self.inputs))
            if len(at) == 2 and is_symmetric(factor):
                yield from both_ways(at[0], at[1], Demand.EDGE_VALUE, lane)
            else:
                is_flag = is_given(factor) and not has_values(factor.marks)
                yield Mark(at or near[:1], Demand.FLAG if is_flag else Demand.VALUE, lane)

    def add(self, atom: Small, requests: list[Request]) -> None:
        for tie in _ties(atom):
            self.extent = self.extent.joined(_extent(atom, tie))
            rest = atom.everything & ~tie
            places = [(rest & (1 << v) - 1).bit_count() for v in range(atom.order)]
            distinct = [move_mask(group & rest, places) for group in distinct_sets(atom)]
            for slot, coefficient, placement in requests:
                self.multiples[slot] += abs(coefficient)
                mapping, roots = _row_mapping(placement.roots, tie)
                left = atom.marked(tidy(self._marks(atom, tie, placement))).induced(rest, roots)
                for graph, value in as_homomorphisms(left, distinct).items():
                    self._maps[OuterLane(slot, mapping)][graph] += coefficient * value

    def terms(self) -> dict[OuterLane, Combination]:
        """For each output lane of the whole graph, the terms to count around a hub for it."""
        return {outer_lane: as_terms(maps) for outer_lane, maps in self._maps.items()}
