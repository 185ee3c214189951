"""The null models that keep every degree, by switching pairs of edges at random.

It takes a graph, lays it out as kernels/statistics/switching.py needs it, and gives samples.
"""

import os
from dataclasses import dataclass, replace
from math import isqrt
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arrays import Floats, Ints
from rootcount.analysis.motifs.nulls.kinds import colours_of
from rootcount.analysis.motifs.nulls.model import (
    NullModel,
    Sample,
    inverse,
    moved_types,
    unlabelled,
    with_reverses,
)
from rootcount.errors import InputError, LimitError
from rootcount.graph.graph import Graph
from rootcount.graph.marks import Marks
from rootcount.kernels.statistics.stubs import SCAN
from rootcount.kernels.statistics.switching import DETOUR, Variant, switcher

#: With fewer successful moves per edge than this, samples of real graphs still resemble the graph.
ENOUGH_MOVES = 3
#: A graph with no more edges than this gets the steps of one with this many, and may take detours:
#: arcs can block each other, as on a directed 4-cycle, so that only a way through loops or repeats
#: leads on. In a large graph, random switches would not find that way.
_SMALL = 200
#: The arrays of a graph with more edges than this outgrow a core's own cache.
_CACHED = 30_000
#: The least degree above which a vertex can be a hub, and the hubs' adjacency bits per edge.
_SHORT_ROW, _PAIR_BITS = 2 * SCAN, 128
#: The most steps of the trial that decides on swaps.
_TRIAL_STEPS = 1_000_000
#: The arrays that a sample changes.
_CHANGING = ("mates", "neighbours", "carried", "pairs")


class Kinds(NamedTuple):
    """The classes of edges that may be switched with each other: same directions and types."""

    #: The kind of each colour.
    of_colours: Ints
    #: An arc of the given graph for each kind, and its number of edges.
    arcs: Ints
    sizes: Ints

    def per_edge(self, moves: NDArray[Any]) -> Floats:
        """The moves per edge of each kind, from the number of moves in each colour."""
        return np.bincount(self.of_colours, moves, len(self.sizes)) / self.sizes


@dataclass(frozen=True)
class Rewiring(NullModel):
    #: The kernel's arrays, as they stand for the given graph.
    arrays: dict[str, NDArray[Any]]
    #: The directions and types of every sample, in which edge i always has the same colour, and
    #: the weights of the given graph's arcs.
    marks: Marks
    kinds: Kinds
    variant: Variant
    #: The highest degree of a vertex that is no hub.
    longest: int
    steps: int
    seed: int
    #: For each kind, whether a trial showed that these steps mix it.
    mixed: NDArray[np.bool_]

    @classmethod
    def of(cls, graph: Graph, switches: int, seed: int, blocks: bool = False) -> Self:
        """Build a graph's rewiring model, with `switches` steps per edge and sample."""
        if max(graph.n, 2 * graph.m) >= 2**31 - SCAN:
            raise LimitError("switching numbers vertices and arcs in 31 bits; this graph has more")
        if (steps := switches * max(graph.m, _SMALL) if graph.m else 0) >> 63:
            raise InputError(f"{switches:,} switches per edge would never end")
        marks, tails = graph.marks, graph.edges.ravel()
        arcs, owners = _sorted(tails)  # the arc that leaves by each stub
        mates, colours = inverse(arcs)[arcs ^ 1], colours_of(graph, blocks)[arcs]
        peers, firsts = _sorted(colours)[0], _offsets(colours, 0)
        starts = _offsets(owners, graph.n)
        longest, hubs, pairs = _hubs(graph, np.diff(starts))
        arrays = {
            "starts": starts,
            "owners": owners,
            "colours": colours,
            "peers": peers,
            "firsts": firsts,
            "hubs": hubs,
            "mates": mates,
            "neighbours": np.pad(tails[arcs ^ 1], (0, SCAN)),
            "carried": arcs[:0] if marks.weights is None else arcs,
        }
        examples = peers[firsts[:-1]]
        opposites = colours[mates[examples]]
        lowest = np.minimum(np.arange(len(examples)), opposites)
        leading, of_colours = np.unique(lowest, return_inverse=True)
        sizes = np.bincount(of_colours, np.diff(firsts)).astype(np.int64) // 2
        variant = Variant(
            detours=graph.m <= _SMALL,
            triangles=graph.directed and len(leading) < len(examples),
            swaps=False,
            carries=marks.weights is not None,
            has_hubs=bool(len(pairs)),
            fetches=graph.m > _CACHED,
            coloured=len(examples) > 1,
        )
        if marks.arrows is not None or marks.typed_arcs is not None:
            sources = with_reverses(arcs[_first_stubs(colours, mates, peers)])
            arrows = None if marks.arrows is None else marks.arrows[sources]
            marks = replace(marks, arrows=arrows, typed_arcs=moved_types(marks, sources))
        arrays = {name: array.astype(np.int32) for name, array in arrays.items()} | {"pairs": pairs}
        kinds = Kinds(of_colours, arcs[examples[leading]], sizes)
        model = cls(arrays, marks, kinds, variant, longest, steps, seed, np.zeros(len(sizes), bool))
        swapping = replace(model, variant=variant._replace(swaps=True))
        return swapping if _needs_swaps(model, swapping) else model

    @property
    def switches(self) -> int:
        """The number of switches that a sample attempts per edge."""
        return self.steps // max(self.marks.m, _SMALL)

    def edge_colours(self) -> NDArray[np.int32]:
        """The colour of each edge of a sample, as seen from its first end."""
        colours, mates, peers = (self.arrays[name] for name in ("colours", "mates", "peers"))
        return np.asarray(colours[_first_stubs(colours, mates, peers)], np.int32)

    def shortened(self, steps: int) -> tuple[Self, float]:
        steps = min(steps, self.steps)
        return replace(self, steps=steps), self.steps / steps if steps else 1.0

    def sample(self, number: int, stop: NDArray[np.uint8] | None = None) -> Sample:
        marks, m = self.marks, self.marks.m
        seed = np.random.SeedSequence(self.seed, spawn_key=[number]).generate_state(1, np.uint64)
        # From a cluster, arrays arrive as pieces of a message, at any address.
        arrays = {name: np.require(array, None, ["C", "A"]) for name, array in self.arrays.items()}
        arrays |= {name: arrays[name].copy() for name in _CHANGING} | {
            "trail": np.empty(2 * DETOUR, np.int32),
            "edges": np.empty((m + 1, 2), np.int64),
            "origins": np.empty(m + 1 if self.variant.carries else 0, np.int32),
            "moves": np.zeros((len(self.kinds.of_colours), 2), np.int64),
            "stop": np.zeros(1, np.uint8) if stop is None else stop,
        }
        switch = switcher(self.variant, bool(os.environ.get("ROOTCOUNT_CHECK_BOUNDS")))
        switch(arrays, self.steps, int(seed.view(np.int64)[0]), self.longest)
        if arrays["stop"][0]:
            raise InterruptedError("the run was stopped")
        if marks.weights is not None:
            marks = replace(marks, weights=marks.weights[with_reverses(arrays["origins"][:m])])
        return Sample(unlabelled(arrays["edges"][:m], marks), arrays["moves"])


def _first_stubs(colours: NDArray[Any], mates: NDArray[Any], peers: NDArray[Any]) -> NDArray[Any]:
    """The stub (half-edge) at the first end of each edge, in the order of the kernel's output."""
    places = colours.astype(np.int64) << 32 | np.arange(len(colours))
    return np.asarray(peers[(places < places[mates])[peers]])


def _needs_swaps(plain: Rewiring, swapping: Rewiring) -> bool:
    """Whether some kind of edge hardly moves without swaps of colours, which double the time."""
    marks = plain.marks
    if len(plain.kinds.sizes) < 2 or (marks.typed_arcs is None and marks.arrows is None):
        return False
    switches, _ = move_rates(plain)
    stuck = switches < ENOUGH_MOVES
    return bool(stuck.any() and (move_rates(swapping)[1] > switches)[stuck].any())


def move_rates(model: Rewiring) -> list[Floats]:
    """Estimate the successful switches, and the swaps, per edge of each kind in one sample."""
    short, factor = replace(model, seed=0).shortened(_TRIAL_STEPS)
    moves = short.sample(0).moves
    assert moves is not None
    return [factor * model.kinds.per_edge(column) for column in moves.T]


def _sorted(values: Ints) -> tuple[Ints, Ints]:
    """A stable argsort, and the values in that order. Sorting numbers is several times faster."""
    packed = np.sort(values << 32 | np.arange(len(values)))
    return packed & 0xFFFFFFFF, packed >> 32


def _offsets(values: Ints, length: int) -> Ints:
    return np.insert(np.bincount(values, minlength=length).cumsum(), 0, 0)


def _hubs(graph: Graph, degrees: Ints) -> tuple[int, NDArray[Any], NDArray[np.uint8]]:
    """Pick the hubs. Returns the top degree of other vertices, hub numbers and adjacency bits."""
    most = isqrt(2 * _PAIR_BITS * graph.m)
    longest = max(_SHORT_ROW, int(np.sort(degrees)[-most - 1]) if most < graph.n else 0)
    is_hub = degrees > longest
    if graph.m <= _SMALL or (count := int(is_hub.sum())) < 2:
        return longest, np.zeros(0), np.zeros(0, np.uint8)
    numbers = np.cumsum(is_hub) - 1
    u, v = numbers[graph.edges[is_hub[graph.edges].all(axis=1)]].T
    high = np.maximum(u, v)
    bits = high * (high + 1) // 2 + np.minimum(u, v)
    pairs = np.zeros(count * (count + 1) // 16 + 1, np.uint8)
    np.add.at(pairs, bits >> 3, (1 << (bits & 7)).astype(np.uint8))
    return longest, numbers, pairs
