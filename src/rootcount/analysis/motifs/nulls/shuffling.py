"""The null models that keep the graph, and shuffle its types or its weights."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arrays import Ints
from rootcount.analysis.motifs.nulls import model
from rootcount.analysis.motifs.nulls.model import NullModel, Sample
from rootcount.graph.marks import Marks


@dataclass(frozen=True)
class Shuffling(NullModel):
    edges: Ints
    marks: Marks
    what: Literal["types", "weights"]
    seed: int

    def sample(self, number: int, stop: NDArray[np.uint8] | None = None) -> Sample:
        marks = self.marks
        rng = np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=[number]))
        if self.what == "weights":
            assert marks.weights is not None
            marks = replace(marks, weights=marks.weights[self._arcs(rng)])
        else:
            if marks.vertex_codes is not None:
                marks = replace(marks, vertex_codes=marks.vertex_codes[self._vertices(rng)])
            if marks.typed_arcs is not None:
                marks = replace(marks, typed_arcs=model.moved_types(marks, self._arcs(rng)))
        return Sample(model.unlabelled(self.edges, marks))

    def _vertices(self, rng: np.random.Generator) -> Ints:
        """A random permutation of the vertices that keeps each on its side of a two-mode graph."""
        sides, found = self.marks.sides, np.arange(self.marks.n)
        for side in [slice(None)] if sides is None else [~sides, sides]:
            found[side] = rng.permutation(found[side])
        return found

    def _arcs(self, rng: np.random.Generator) -> Ints:
        """A random permutation of the arcs present, or of the edges of an undirected graph."""
        if (present := self.marks.arrows) is None:
            return model.with_reverses(2 * rng.permutation(self.marks.m))
        found = np.arange(len(present))
        found[present] = rng.permutation(found[present])
        return found
