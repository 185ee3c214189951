"""The user's own samples, such as draws from a fitted model, behind the interface of a null model.

It takes any collection, reads it as the graph was read, and checks that its graphs can stand in for
the graph.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.motifs.nulls.model import NullModel, Sample, inverse, unlabelled, with_only
from rootcount.errors import AmbiguityError, InputError
from rootcount.graph.collection import joined, with_all_labels
from rootcount.graph.graph import Graph, graph_names, split
from rootcount.queries.binding import bind_to_graph
from rootcount.queries.question import Question
from rootcount.readers.inputs import as_graph
from rootcount.system.notes import shown, silenced


@dataclass(frozen=True)
class Given(NullModel):
    #: For a test per vertex, each sample has the graph's vertices in the graph's order.
    graphs: list[Graph]
    #: The files that they were read from.
    paths: tuple[str, ...]

    @classmethod
    def of(cls, source: Any, graph: Graph, question: Question, strict: bool) -> Self:
        needed = {"directed": question.directed, "weighted": bool(question.weighted)}
        options = {**graph.origin.options, **{name: True for name in needed if needed[name]}}
        members = source.values() if isinstance(source, dict) else source
        is_listed = isinstance(source, list | tuple | dict)
        is_read = is_listed and all(isinstance(each, Graph) for each in members)
        try:
            collection = as_graph(source, strict=strict, **({} if is_read else options))
            collection = with_only(collection, graph.directed, needed["weighted"])
            with silenced():
                bind_to_graph(question, collection)
        except InputError as error:
            if not isinstance(error, AmbiguityError):
                error.args = (f"in the samples of --against, read as the graph was: {error}",)
            raise
        if len(graphs := split(collection)) < 2:
            raise InputError(
                f"--against (against=) needs a collection of at least 2 graphs, not {len(graphs)}"
            )
        _check_types(collection, question)
        if question.patterns[0].roots:
            labels = dict.fromkeys(graph.labels.tolist())
            for name, sample in zip(graph_names(collection), graphs, strict=True):
                _check_labels(labels, sample.labels.tolist(), name, options.get("vertices"))
            if any(sample.n < graph.n for sample in graphs):
                graphs = split(with_all_labels(joined([graph, collection], None)))[1:]
            graphs = [_in_order(sample, labels) for sample in graphs]
        return cls(graphs, collection.origin.paths)

    def sample(self, number: int, stop: NDArray[np.uint8] | None = None) -> Sample:
        return Sample(self.graphs[number])


def _in_order(sample: Graph, labels: dict[Any, None]) -> Graph:
    """The sample with its vertices renumbered in the order of `labels`."""
    places = {label: place for place, label in enumerate(sample.labels.tolist())}
    order = np.array([places[label] for label in labels], np.int64)
    return unlabelled(inverse(order)[sample.edges], sample.marks.taking(order, np.arange(sample.m)))


def _check_types(collection: Graph, question: Question) -> None:
    marks = collection.marks
    for wanted, known in zip(question.types, (marks.vertex_types, marks.edge_types), strict=True):
        if wanted and wanted.isdisjoint(known or ()):
            raise InputError(
                f"the samples of --against (against=) have the types {shown(known)}, and none of "
                f"the patterns' types {shown(sorted(wanted))}; name them as in the graph"
            )


def _check_labels(labels: dict[Any, None], own: list[Any], name: Any, vertices: Any) -> None:
    start = f"per vertex, the samples must have the graph's labels, but the sample {shown(name)}"
    if strange := [label for label in own if label not in labels]:
        raise InputError(f"{start} has the vertex {shown(strange[0])}, which the graph lacks")
    if len(own) < len(labels) and vertices != "all":
        lacking = min(labels.keys() - own, key=str)
        raise InputError(
            f"{start} lacks the vertex {shown(lacking)}; if it only has no edges there, add "
            "--vertices all (vertices='all' of rootcount.read)"
        )
