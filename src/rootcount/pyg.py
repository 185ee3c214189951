"""`AddCounts`, a PyTorch Geometric transform that attaches counts to a graph as features.

The columns are fixed when the transform is made, so that every graph of a data set gets the same
ones. This is the only module that imports torch.
"""

import hashlib
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError, LimitError, RootcountWarning
from rootcount.graph.graph import Graph
from rootcount.patterns.counting import Counting, Weighted
from rootcount.patterns.named import Patterns, is_named
from rootcount.patterns.networkx import is_networkx, with_types
from rootcount.patterns.pattern import Pattern
from rootcount.patterns.syntax import PatternLike, VertexNames, as_pattern
from rootcount.patterns.typed import Palette
from rootcount.queries.binding import bind_to_graph, with_palette
from rootcount.queries.orbits import at_each_orbit
from rootcount.queries.question import (
    Per,
    Question,
    ask_census,
    ask_count,
    ask_cycles,
    type_sources_of,
)
from rootcount.queries.request import CountRequest
from rootcount.readers.inputs import as_graph
from rootcount.run.options import Options, settle
from rootcount.system.notes import counted, kind_of, note, shown
from rootcount.system.values import as_flag, as_text

try:
    import torch
    from torch_geometric.transforms import BaseTransform
except ImportError as error:
    raise ImportError(
        "rootcount.pyg needs PyTorch Geometric: pip install torch torch-geometric"
    ) from error

__all__ = ["AddCounts"]

#: For each `per`: a pattern's number of roots, the new attribute, and the one that `cat` extends.
_ROWS = {
    "vertex": (1, "counts", "x"),
    "edge": (2, "edge_counts", "edge_attr"),
    "arc": (2, "edge_counts", "edge_attr"),
    "graph": (0, "graph_counts", None),
}


class AddCounts(BaseTransform):  # type: ignore[misc]
    """Attach counts to a `Data` or a `Batch`, as a `transform` or a `pre_transform`.

    It counts one of three things, and by default a census:

    - a census up to `order`, or only its `columns`;
    - the cycles of each length up to `cycles`;
    - `patterns`, one or a dict, at `roots`: by default each pattern's first vertex, or first two.
      `roots="each"` gives a column for each orbit of a pattern's vertices, edges or arcs.

    With `per` as "vertex", the tensor `counts` has a row per vertex. With "edge" or "arc",
    `edge_counts` has a row per column of `edge_index`, and with "graph", `graph_counts` has one
    per graph. `attr_name` gives it another name, and `cat` appends it to `x` or `edge_attr`
    instead. It is int64, or with `log1p` holds ln(1 + count) as floats. Every graph gets the same
    columns, which `self.columns` names.

    `directed`, `vertex_types`, `edge_types` and `weight` are as for `rootcount.read`, so "x[0]"
    takes a tensor's first column as the type. `induced`, `weighted`, `homomorphisms` and the
    `options` are as for `rootcount.count`. Weighted sums are float64, or int64 for a product of
    integer weights.

    A `typed` census needs its `columns`, or else every type of the data set in `all_vertex_types`
    and `all_edge_types`, since one graph may have only some.

    >>> from torch_geometric.data import Data
    >>> path = Data(edge_index=torch.tensor([[0, 1, 1, 2], [1, 0, 2, 1]]), num_nodes=3)
    >>> AddCounts(order=3)(path).counts.tolist()
    [[1, 1, 0, 0], [2, 0, 1, 0], [1, 1, 0, 0]]
    """

    #: The name of each column.
    columns: tuple[str, ...]
    #: The vertex types and the edge types that need no warning: listed, or warned of already.
    _known_types: tuple[frozenset[str], ...] = (frozenset(), frozenset())
    #: The kinds of notes that have been given.
    _noted_kinds: frozenset[str] = frozenset()

    def __init__(
        self,
        order: int | None = None,
        per: Per = "vertex",
        induced: bool = False,
        columns: str | Iterable[str] | None = None,
        *,
        cycles: int | None = None,
        patterns: Patterns | None = None,
        roots: VertexNames | None = None,
        log1p: bool = False,
        attr_name: str | None = None,
        cat: bool = False,
        directed: bool | None = None,
        vertex_types: str | None = None,
        edge_types: str | None = None,
        typed: bool | None = None,
        all_vertex_types: Iterable[Any] | None = None,
        all_edge_types: Iterable[Any] | None = None,
        weighted: Weighted | None = None,
        weight: str | None = None,
        homomorphisms: bool = False,
        **options: Unpack[Options],
    ) -> None:
        if not isinstance(per, str) or per not in _ROWS:
            raise InputError(f"counts are per vertex, edge, arc or graph, not per {shown(per)}")
        is_census = order is not None or columns is not None or bool(typed)
        chosen = is_census + (cycles is not None) + (patterns is not None)
        if chosen > 1 or (roots is not None and patterns is None):
            raise InputError(
                "AddCounts takes a census (order, columns, typed), cycles, or patterns with their "
                "roots; compose several transforms for more than one"
            )
        counting = Counting.of(induced, weighted, homomorphisms)
        if counting.homomorphisms and patterns is None and cycles is None:
            raise InputError("homomorphisms are counted for patterns or cycles; give one of those")
        if patterns is not None:
            question = _ask_patterns(patterns, roots, per, counting, vertex_types, edge_types)
        elif cycles is not None:
            question = ask_cycles(cycles, per, counting, directed)  # type: ignore[arg-type]
        else:
            question = ask_census(order, per, counting, columns, directed, typed=typed)
        if question.pending_census:
            if vertex_types is None and edge_types is None:
                raise InputError(
                    "typed=True needs the attributes that hold the types, and its columns or the "
                    "lists of types, as in vertex_types='z', all_vertex_types=[1, 6, 8]"
                )
            on_vertices = _types("vertex", vertex_types, all_vertex_types)
            on_edges = _types("edge", edge_types, all_edge_types)
            self._known_types = on_vertices, on_edges
            question = with_palette(question, Palette(on_vertices, on_edges, question.directed))
        elif all_vertex_types is not None or all_edge_types is not None:
            raise InputError(
                "all_vertex_types and all_edge_types are for typed=True, without columns"
            )
        self._cat, self._log1p = as_flag("cat", cat), as_flag("log1p", log1p)
        name = _ROWS[per][2] if cat else attr_name or _ROWS[per][1]
        if name is None or (cat and attr_name):
            raise InputError(
                "cat appends to x or edge_attr, so it takes no attr_name or per='graph'"
            )
        if settle(options).checkpoint:
            raise InputError("a checkpoint belongs to one graph, so AddCounts keeps none")
        self._question, self._per, self._name, self._options = question, per, name, options
        self._reading: dict[str, Any] = {"vertex_types": vertex_types, "edge_types": edge_types}
        self._reading["directed"] = as_flag("directed", directed) or question.directed or None
        self._reading |= {"weighted": bool(question.weighted), "weight": weight}
        self.columns = question.columns

    def forward(self, data: Any) -> Any:
        """Count in the graph or batch `data`, and return it with the counts attached."""
        if hasattr(data, "node_types"):
            raise InputError(
                "AddCounts takes a homogeneous graph; apply it to data.to_homogeneous(), with "
                "vertex_types='node_type' and edge_types='edge_type' for typed patterns"
            )
        with self._each_kind_of_note_once():
            graph = as_graph(data, **self._reading)
            request = CountRequest(
                bind_to_graph(self._question, graph), graph, settle(self._options)
            )
        self._note_new_types(graph)
        counts = request.counts()
        values = (counts.in_edge_index_order() if _ROWS[self._per][0] == 2 else counts).values
        adjacency: Any = getattr(data, "adj", None) if data.edge_index is None else data.edge_index
        if self._per == "vertex" and data.edge_index is None and torch.is_tensor(adjacency):
            values = _padded(values, graph, adjacency.shape)
        tensor = self._tensor(values, data)
        if torch.is_tensor(adjacency):
            tensor = tensor.to(adjacency.device)
        if self._cat and (before := getattr(data, self._name)) is not None:
            tensor = self._appended(before, tensor)
        data[self._name] = tensor
        self._tell_batch(data)
        return data

    def _tensor(self, values: NDArray[Any], data: Any) -> Any:
        if self._log1p:
            floats = values.astype(float, order="C")
            logarithms = np.copysign(np.log1p(np.abs(floats)), floats)
            return torch.from_numpy(logarithms).to(torch.get_default_dtype())
        if self._question.weighted:
            # Graphs whose weights happen to be whole must get the same type as the others.
            weights: Any = getattr(data, self._reading["weight"] or "edge_weight", None)
            is_whole = torch.is_tensor(weights) and not weights.is_floating_point()
            if not (is_whole and self._question.weighted == "product"):
                values = values.astype(float)
        if values.dtype == object:
            raise LimitError("a count passes 2**63 - 1, which no tensor holds; use log1p=True")
        return torch.from_numpy(np.array(values, order="C"))

    def _appended(self, before: Any, tensor: Any) -> Any:
        if tensor.dtype == torch.float64 and not self._log1p:
            # Features must not turn into doubles, which a model of floats would refuse.
            is_float = before.is_floating_point()
            tensor = tensor.to(before.dtype if is_float else torch.get_default_dtype())
        before = before[..., None] if before.dim() < tensor.dim() else before
        joined = torch.cat([before, tensor], dim=-1)
        if joined[..., before.shape[-1] :].isinf().any():
            raise LimitError(
                f"a count is too large for {self._name}, which is {joined.dtype}; use log1p=True, "
                f"drop cat=True, or give {self._name} a wider type"
            )
        return joined

    def _note_new_types(self, graph: Graph) -> None:
        known = list(self._known_types)
        for at, own in enumerate((graph.marks.vertex_types, graph.marks.edge_types)):
            if known[at] and (new := sorted(set(own or ()) - known[at])):
                known[at] |= set(new)
                note(
                    f"all_{('vertex', 'edge')[at]}_types lacks {', '.join(map(shown, new))}, which "
                    "a graph has; copies with such a type are in no column"
                )
        self._known_types = tuple(known)

    def _tell_batch(self, data: Any) -> None:
        """Register the new attribute's slices with a `Batch`, so that `to_data_list` keeps it."""
        if (slices := getattr(data, "_slice_dict", None)) is None or self._name in slices:
            return
        graphs = torch.arange(data.num_graphs + 1)
        own = (graphs, getattr(data, "ptr", None), slices.get("edge_index"))[_ROWS[self._per][0]]
        if own is not None:
            data._slice_dict = {**slices, self._name: own}  # noqa: SLF001
            data._inc_dict = {**data._inc_dict, self._name: 0 * graphs[1:]}  # noqa: SLF001

    @contextmanager
    def _each_kind_of_note_once(self) -> Iterator[None]:
        """Let each kind of warning through once, not once per graph and epoch."""
        with warnings.catch_warnings(record=True) as held:
            warnings.simplefilter("always", RootcountWarning)
            yield
        for each in held:
            if each.category is not RootcountWarning:
                warnings.warn(each.message, stacklevel=2)
            elif (kind := kind_of(str(each.message))) not in self._noted_kinds:
                self._noted_kinds |= {kind}
                note(f"{each.message} (AddCounts gives each kind of note once)")

    def __repr__(self) -> str:
        """Text that identifies the settings, by which a data set detects a changed transform."""
        question, names = self._question, self.columns
        what = [f"{name}={each!r}" for name, each in zip(names, question.patterns, strict=True)]
        digest = hashlib.sha256(repr(what).encode()).hexdigest()[:8]
        settings: dict[str, Any] = {"per": self._per, "induced": question.counting.induced}
        settings |= {"log1p": self._log1p, "attr_name": self._name, "cat": self._cat}
        settings |= self._reading | question.counting._asdict()
        given = ", ".join(f"{name}={value!r}" for name, value in settings.items() if value)
        return f"AddCounts({counted(len(names), 'column')} #{digest}, {given})"


def _types(noun: str, attribute: str | None, listed: Iterable[Any] | None) -> frozenset[str]:
    """Check and return the vertex or edge types that the user listed for a typed census."""
    if listed is None and attribute is None:
        return frozenset()
    if hasattr(listed, "tolist"):
        listed = listed.tolist()  # type: ignore[union-attr]
    is_list = isinstance(listed, Iterable) and not isinstance(listed, str)
    types = frozenset(map(as_text, listed or ())) if is_list else frozenset()
    if not types or not isinstance(attribute, str):
        raise InputError(
            "every graph must get the same columns, so typed=True needs its columns, or the "
            f"attribute with the {noun} types and a list of them all, as in {noun}_types='kind', "
            f"all_{noun}_types=[0, 1, 2]"
        )
    return types


def _padded(values: NDArray[Any], graph: Graph, shape: tuple[int, ...]) -> NDArray[Any]:
    """Pad counts per vertex with rows of zeros, to match a dense `adj` that `ToDense` padded."""
    if graph.parts is None:
        padded = np.zeros((shape[0], values.shape[1]), values.dtype)
        padded[: graph.n] = values
    else:
        padded = np.zeros((*shape[:2], values.shape[1]), values.dtype)
        padded[np.arange(shape[1]) < np.diff(graph.parts)[:, None]] = values
    return padded


def _ask_patterns(
    patterns: Patterns,
    roots: VertexNames | None,
    per: str,
    counting: Counting,
    *type_attributes: str | None,
) -> Question:
    wanted = _ROWS[per][0]
    is_each = isinstance(roots, str) and roots == "each"
    if is_each and (question := ask_count(patterns, roots, counting)).each_orbit:
        if not wanted:
            raise InputError("roots='each' counts per vertex, edge or arc, not per graph")
        # The columns cannot wait for a graph, so a NetworkX pattern takes its types now.
        typed = list(question.patterns)
        for place, source in question.type_sources.items():
            if is_networkx(source):
                typed[place] = with_types(typed[place], source, *type_attributes)
        return at_each_orbit(replace(question, patterns=tuple(typed)), per)

    def rooted(spec: PatternLike) -> Pattern:
        pattern = as_pattern(spec, roots)
        own = pattern.roots if pattern.roots or roots is not None else range(pattern.order)[:wanted]
        if len(own) != wanted:
            raise InputError(
                f"per={per!r} needs {counted(wanted, 'root')}, and {pattern!r} has {len(own)}"
            )
        return replace(pattern, roots=tuple(own), per_edge=per == "edge")

    specs: Mapping[str, Any] = patterns if is_named(patterns) else {"count": patterns}
    question = ask_count({name: rooted(spec) for name, spec in specs.items()}, None, counting)
    return replace(question, type_sources=type_sources_of(specs.values()))
