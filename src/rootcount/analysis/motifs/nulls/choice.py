"""Which null model `motifs` uses: from its arguments and the graph's source to a `NullModel`.

Rewiring finds false motifs in correlation matrices and two-mode tables, so those have no default.
"""

from typing import Literal, get_args

import numpy as np

from rootcount.analysis.motifs.nulls.correlation import Correlations, are_correlations
from rootcount.analysis.motifs.nulls.mixing import LEAST_SWITCHES, well_mixed
from rootcount.analysis.motifs.nulls.model import NullModel
from rootcount.analysis.motifs.nulls.rewiring import Rewiring
from rootcount.analysis.motifs.nulls.shuffling import Shuffling
from rootcount.errors import AmbiguityError, Choice, InputError
from rootcount.graph.graph import Graph
from rootcount.system.notes import shown

Null = Literal["degrees", "blocks", "types", "weights", "correlation"]

# How a result's headline describes each model's samples. None is for the user's own.
SAMPLES: dict[Null | None, str] = {
    "degrees": "random graphs with the same degrees",
    "blocks": "random graphs with the same degrees toward each type",
    "types": "random graphs with the types shuffled",
    "weights": "random graphs with the weights shuffled",
    "correlation": "random correlation matrices with the same mean and variance",
    None: "given graphs",
}
# The bytes per edge to build a model, to keep it, and for each sample.
_MAKING_BYTES, _KEPT_BYTES, _SAMPLE_BYTES = 240, 84, 120


def check_null(name: object, weighted: bool) -> None:
    if name is not None and (not isinstance(name, str) or name not in get_args(Null)):
        *others, last = map(repr, get_args(Null))
        raise InputError(f"null is {', '.join(others)} or {last}, not {shown(name)}")
    if name == "weights" and not weighted:
        raise InputError(
            "shuffling the weights changes no plain count; add --weighted product, intensity or "
            "probability (weighted=)"
        )


def default_null(graph: Graph, weighted: bool) -> Null:
    """The default null model. Raises `AmbiguityError` for a source that has none."""
    default: Null = "weights" if weighted else "degrees"
    anyway = Choice({"null": default}, SAMPLES[default])
    if graph.origin.full_symmetric:
        choices, doubt = [anyway], "the graph comes from a full symmetric matrix."
        if are_correlations(graph):
            doubt += " Correlations have motifs even in pure noise."
            choices.insert(0, Choice({"null": "correlation"}, SAMPLES["correlation"]))
        else:
            doubt += (
                " --null correlation does not fit its entries. If they are covariances or "
                "distances, which have motifs even in pure noise, give samples with --against."
            )
        raise AmbiguityError(f"{doubt} What should it be compared with?", choices, "rc.motifs")
    # Shuffled weights stay on the graph's edges, and so on its two sides.
    if graph.origin.has_disjoint_ends and not weighted:
        sides = Choice({"two_mode": True}, "yes: the random graphs keep the two sides apart")
        raise AmbiguityError(
            "no label is in both columns of the table. Are the columns two kinds of vertices, "
            "such as plants and pollinators?",
            [sides, anyway._replace(outcome="no: the random graphs may join any two vertices")],
            "rc.read for two_mode, or rc.motifs for null",
        )
    return default


def lowest_free_order(graph: Graph, null: Null | None, typed: bool, weighted: bool) -> int:
    """The default order of `motifs`: 3, or 4 if the null model fixes all counts of order 3."""
    marks = graph.marks
    if null is None:  # The user's own samples may keep the degrees too.
        return 3 if marks.sides is None else 4
    if null not in ("degrees", "blocks") or weighted:
        return 3
    if marks.sides is not None:
        return 3 if typed and null == "degrees" and has_own_vertex_types(graph) else 4
    if null == "degrees" or marks.vertex_codes is None or not graph.m:
        return 3
    from scipy.sparse import coo_array

    # Under "blocks", triangles can occur only if three vertex types are joined in a cycle.
    ends = marks.vertex_codes[np.vstack([graph.edges, graph.edges[:, ::-1]])]
    joined = coo_array((np.ones(len(ends)), tuple(ends.T))).tocsr()
    return 3 if ((joined @ joined) * joined).sum() else 4


def has_own_vertex_types(graph: Graph) -> bool:
    """Whether the graph's vertex types distinguish more than the two sides of a two-mode graph."""
    codes, sides = graph.marks.vertex_codes, graph.marks.sides
    if codes is None or sides is None:
        return codes is not None
    return any(len(np.unique(codes[side])) > 1 for side in (sides, ~sides))


def model_of(null: Null, graph: Graph, switches: int | None, seed: int) -> NullModel:
    """Build the named null model of a graph. Without `switches`, a trial finds enough of them."""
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
    if null == "correlation":
        return Correlations.of(graph, seed)
    model = Rewiring.of(graph, switches or LEAST_SWITCHES, seed, blocks=null == "blocks")
    return model if switches else well_mixed(model)


def model_bytes(graph: Graph, null: Null | None, threads: int) -> int:
    """The peak memory of a null model in bytes, while it is built or sampled."""
    if null == "correlation":
        return _SAMPLE_BYTES * threads * graph.n**2
    return max(_MAKING_BYTES, _KEPT_BYTES + _SAMPLE_BYTES * threads) * (graph.m + graph.n // 4)
