"""The null model: random graphs with the degrees of a given one. See switching.py."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError, LimitError
from rootcount.graph.graph import Graph, trusted
from rootcount.graph.marks import Marks
from rootcount.kernels.llvm import jit
from rootcount.kernels.routines.switching import DETOUR, SCAN, SWITCHING_ARRAYS, switcher
from rootcount.run.fill.threads import Threads
from rootcount.run.memory.native import frame_of, native, span_of

#: A graph with no more edges than this gets the steps of one with this many, and may take detours:
#: arcs can block each other, as on a directed 4-cycle, so that only a way through loops or repeats
#: leads on. In a large graph, random switches would not find that way.
_SMALL = 200
#: For each edge.
_MAKING_BYTES, _KEPT_BYTES, _SAMPLE_BYTES = 240, 44, 64


@cache
def _kernel(checked: bool) -> str:
    return jit.compile_function(str(switcher(checked)))


class Sample(NamedTuple):
    graph: Graph
    #: The switches and reversals that were made.
    moves: int


@dataclass(frozen=True)
class NullModel:
    """It holds only arrays, so that it can be sent to a cluster's workers."""

    #: The kernel's arrays, as they stand for the given graph.
    arrays: dict[str, NDArray[Any]]
    #: The marks of every sample, since edge i always has the same colour.
    marks: Marks
    steps: int
    seed: int
    #: Whether some edge has ends of two colours, and so could lie on a directed triangle.
    one_way: bool

    @classmethod
    def of(cls, graph: Graph, switches: int, seed: int) -> Self:
        """Each sample takes `switches` steps for each edge."""
        if max(graph.n, 2 * graph.m) >= 2**31 - SCAN:
            raise LimitError("switching numbers vertices and arcs in 31 bits; this graph has more")
        if (steps := switches * max(graph.m, _SMALL) if graph.m else 0) >> 63:
            raise InputError(f"{switches:,} switches per edge would never end")
        tails = graph.edges.ravel()
        arcs = np.argsort(tails, kind="stable")  # the arc that leaves by each stub
        stubs = np.empty_like(arcs)
        stubs[arcs] = np.arange(len(arcs))
        mates, colours = stubs[arcs ^ 1], _colours(graph)[arcs]
        peers = np.argsort(colours, kind="stable")
        arrays = {
            "starts": _offsets(tails, graph.n),
            "owners": tails[arcs],
            "colours": colours,
            "peers": peers,
            "firsts": _offsets(colours, 0),
            "mates": mates,
            "neighbours": np.pad(tails[arcs ^ 1], (0, SCAN)),
        }
        places = colours << 32 | np.arange(len(arcs))
        listed = arcs[peers[places[peers] < places[mates[peers]]]]
        return cls(
            {name: array.astype(np.int32) for name, array in arrays.items()},
            _moved(graph.marks, np.column_stack([listed, listed ^ 1]).ravel()),
            steps,
            seed,
            graph.directed and bool((colours != colours[mates]).any()),
        )

    @staticmethod
    def bytes_for(graph: Graph, threads: int) -> int:
        """The most memory that the model takes, while it is made or while it is sampled."""
        return max(_MAKING_BYTES, _KEPT_BYTES + _SAMPLE_BYTES * threads) * (graph.m + graph.n // 4)

    def sample(self, number: int, stop: NDArray[np.uint8] | None = None) -> Sample:
        """The sample depends on the seed and its number alone. Setting `stop[0]` abandons it."""
        n, m = self.marks.n, self.marks.m
        state = np.random.SeedSequence(self.seed, spawn_key=[number]).generate_state(1, np.uint64)
        # From a cluster, arrays arrive as pieces of a message, at any address.
        arrays = {name: np.require(array, None, ["C", "A"]) for name, array in self.arrays.items()}
        arrays |= {name: arrays[name].copy() for name in ("mates", "neighbours")} | {
            "trail": np.empty(2 * DETOUR, np.int32),
            "edges": np.empty((m + 1, 2), np.int64),
            "state": state,
            "stop": np.zeros(1, np.uint8) if stop is None else stop,
        }
        frame = frame_of([span_of(arrays[name]) for name in SWITCHING_ARRAYS])
        moves = int(m <= _SMALL), int(self.one_way)
        kernel = _kernel(bool(os.environ.get("ROOTCOUNT_CHECK_BOUNDS")))
        native(kernel, frame, 2 * m, self.steps, *moves)
        if arrays["stop"][0]:
            raise InterruptedError("the run was stopped")
        graph = trusted(np.arange(n, dtype=np.int64), arrays["edges"][:m], marks=self.marks)
        return Sample(graph, int(state[0]))

    def samples(self, numbers: range, threads: Threads) -> list[Sample]:
        """Several samples at once, in a way that Ctrl-C can end."""
        found: dict[int, Sample] = {}

        def work(thread: int, share: Iterator[int]) -> None:
            for number in share:
                found[number] = self.sample(number, threads.stop)

        threads.share(numbers, work)
        return [found[number] for number in numbers]

    def is_rigid(self, samples: int) -> bool:
        """Whether each of the first samples is the given graph itself."""
        given = self._listing(replace(self, steps=0).sample(0).graph)
        others = (self._listing(self.sample(number).graph) for number in range(samples))
        return all(np.array_equal(given, other) for other in others)

    def _listing(self, graph: Graph) -> NDArray[np.int64]:
        """Each arc and its colour, in an order that depends on nothing else."""
        keys = graph.edges.ravel() * graph.n + graph.edges[:, ::-1].ravel()
        order = np.argsort(keys)
        return np.stack([keys[order], _colours(graph)[order]])


def _offsets(values: NDArray[np.int64], length: int) -> NDArray[np.int64]:
    return np.insert(np.bincount(values, minlength=length).cumsum(), 0, 0)


def _colours(graph: Graph) -> NDArray[np.int64]:
    """A number for each arc, which stands for the marks on its edge as seen from its tail."""
    marks = graph.marks
    own = marks.of_arcs(None).astype(np.int64)
    if marks.typed_arcs is not None and len(marks.typed_arcs):
        # An arc may have several types. Each round splits the arcs by their next one.
        arcs, codes = marks.typed_arcs.T
        rounds = np.arange(len(arcs)) - np.searchsorted(arcs, arcs)
        for number in range(rounds.max() + 1):
            following = np.zeros_like(own)
            following[arcs[rounds == number]] = codes[rounds == number] + 1
            own = _paired(own, following)
    if marks.two_mode and marks.vertex_codes is not None:
        own = _paired(own, marks.vertex_codes[graph.edges.ravel()])
    return _paired(own, own.reshape(-1, 2)[:, ::-1].ravel())


def _paired(first: NDArray[np.int64], second: NDArray[Any]) -> NDArray[np.int64]:
    """The distinct pairs, numbered from 0."""
    return np.unique(first << 32 | second, return_inverse=True)[1]


def _moved(marks: Marks, sources: NDArray[np.int64]) -> Marks:
    """The marks of the graph whose arc i has those of the arc `sources[i]`."""
    typed = marks.typed_arcs
    if typed is not None:
        typed = np.column_stack([np.argsort(sources)[typed[:, 0]], typed[:, 1]])
        typed = typed[np.argsort(typed[:, 0], kind="stable")]
    arrows = None if marks.arrows is None else marks.arrows[sources]
    return replace(marks, arrows=arrows, typed_arcs=typed)
