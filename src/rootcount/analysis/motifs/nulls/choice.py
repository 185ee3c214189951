"""From the name of a null model to the model."""

from typing import Literal, cast, get_args

from rootcount.analysis.motifs.nulls.model import NullModel
from rootcount.analysis.motifs.nulls.rewiring import Rewiring
from rootcount.analysis.motifs.nulls.shuffling import Shuffling
from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.system.notes import shown

Null = Literal["degrees", "blocks", "types", "weights"]

#: What the samples of each have, in the words of a result's headline.
LIKENESS: dict[Null, str] = {
    "degrees": "the same degrees",
    "blocks": "the same degrees toward each type",
    "types": "the types shuffled",
    "weights": "the weights shuffled",
}
#: For each edge.
_MAKING_BYTES, _KEPT_BYTES, _SAMPLE_BYTES = 240, 84, 120


def as_null(name: object, weighted: bool) -> Null:
    if name is None:
        return "weights" if weighted else "degrees"
    if not isinstance(name, str) or name not in get_args(Null):
        raise InputError(f"null is 'degrees', 'blocks', 'types' or 'weights', not {shown(name)}")
    if name == "weights" and not weighted:
        raise InputError(
            "shuffling the weights changes no plain count; add --weighted product, intensity or "
            "probability (weighted=)"
        )
    return cast(Null, name)


def model_of(null: Null, graph: Graph, switches: int, seed: int) -> NullModel:
    marks = graph.marks
    if null == "blocks" and marks.vertex_types is None:
        raise InputError(
            "the null model `blocks` takes its blocks from the vertex types, and the graph has "
            "none; use --vertex-types, or rootcount.read(source, vertex_types=...)"
        )
    if null == "types" and marks.vertex_types is None and marks.edge_types is None:
        raise InputError(
            "the null model `types` shuffles types, and the graph has none; read it with "
            "--vertex-types, --edge-types or --signs, which in Python are options of rootcount.read"
        )
    if null == "types" or null == "weights":
        return Shuffling(graph.edges, marks, null, seed)
    return Rewiring.of(graph, switches, seed, blocks=null == "blocks")


def model_bytes(graph: Graph, threads: int) -> int:
    """The most memory that a model takes, while it is made or while it is sampled."""
    return max(_MAKING_BYTES, _KEPT_BYTES + _SAMPLE_BYTES * threads) * (graph.m + graph.n // 4)
