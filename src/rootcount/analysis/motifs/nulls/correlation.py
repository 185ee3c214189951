"""The null model for a correlation matrix: random ones with its mean and variance.

Correlations are transitive, so even those of pure noise have more triangles than a rewired graph.
As in Hirschberger, Qi and Steuer (2007) and Zalesky, Fornito and Bullmore (2012), each vertex gets
a vector of independent normal numbers with a common mean. A sample is the matrix of their cosines,
read with the graph's options of weights.

The vectors' dimension and mean are fitted so that the cosines have the wanted moments. Those papers
fit the inner products, whose variance then shrinks as they are scaled to correlations.
"""

from dataclasses import dataclass, replace
from math import sqrt
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arrays import Floats
from rootcount.analysis.motifs.nulls.model import NullModel, Sample, unlabelled
from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.graph.marks import Marks
from rootcount.readers.inputs import as_graph
from rootcount.system.notes import silenced

#: The options of reading that turn a matrix into edges.
_OF_WEIGHTS = (
    *("directed", "weighted", "unweighted", "repeats", "where"),
    *("signs", "absolute", "min_weight", "density"),
)


def are_correlations(graph: Graph) -> bool:
    """Whether a correlation matrix can have about the mean and variance of the graph's source."""
    if (moments := graph.origin.full_symmetric) is None:
        return False
    return moments.mean**2 + moments.variance <= 1 and moments.mean >= -2 / graph.n


@dataclass(frozen=True)
class Correlations(NullModel):
    #: The dimension of the vectors, and the length of their mean.
    dimension: int
    shift: float
    #: The graph's marks, for its vertex types, and its options of weights.
    marks: Marks
    options: dict[str, Any]
    seed: int

    @classmethod
    def of(cls, graph: Graph, seed: int) -> Self:
        moments, given = graph.origin.full_symmetric, graph.origin.options
        if moments is None or not are_correlations(graph):
            raise InputError(
                "the null model `correlation` needs a graph that was read from a full symmetric "
                "matrix of correlations, from -1 to 1. Give the whole matrix, and choose its edges "
                "with --density or --min-weight, which in Python are options of rootcount.read"
            )
        # Both formulas are expansions in 1 / dimension, and are exact for a mean of 0.
        mean = max(moments.mean, 0)
        dimension = (1 - mean) ** 2 * (1 + 2 * mean - mean**2) / max(moments.variance, 1e-15)
        dimension = max(round(dimension), 2)
        shift = sqrt((dimension + 0.5 - 1.5 * mean) * mean / (1 - mean))
        options = {name: given[name] for name in _OF_WEIGHTS if name in given}
        return cls(dimension, shift, graph.marks, options, seed)

    def matrix(self, number: int) -> Floats:
        rng = np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=[number]))
        n = self.marks.n
        # The mean is turned onto the first axis, which changes no cosine.
        vectors = rng.standard_normal((n, min(self.dimension, n + 1)))
        vectors[:, 0] += self.shift
        if self.dimension > n + 1:
            # Bartlett's decomposition: n numbers give the same inner products as any more do.
            lengths = np.sqrt(rng.chisquare(self.dimension - 1 - np.arange(n)))
            vectors[:, 1:] = np.tril(vectors[:, 1:], -1) + np.diag(lengths)
        vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
        upper = np.triu(vectors @ vectors.T, 1)
        return np.asarray(upper + upper.T)

    def sample(self, number: int, stop: NDArray[np.uint8] | None = None) -> Sample:
        with silenced():
            graph = as_graph(self.matrix(number), **self.options)
        types, codes = self.marks.vertex_types, self.marks.vertex_codes
        marks = replace(graph.marks, vertex_types=types, vertex_codes=codes)
        return Sample(unlabelled(graph.edges, marks))
