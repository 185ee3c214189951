"""Exact counts of small subgraphs at each vertex, edge or tuple of roots."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rootcount.errors import AmbiguityError, InputError, LimitError, RootcountWarning
from rootcount.system import addresses as _addresses

_addresses.spare_addresses()

if TYPE_CHECKING:
    from rootcount import algebra
    from rootcount.algebra.formulas import formula
    from rootcount.analysis.clustering import clustering
    from rootcount.analysis.compare.api import compare
    from rootcount.analysis.contrast.api import contrast
    from rootcount.analysis.dry_run import dry_run
    from rootcount.analysis.motif_matrix import motif_matrix
    from rootcount.analysis.motifs.api import motifs
    from rootcount.analysis.similar.api import similar
    from rootcount.graph.graph import Graph
    from rootcount.patterns.pattern import Pattern
    from rootcount.queries.copies import copies
    from rootcount.queries.counting import census, connection_matrix, count, cycles
    from rootcount.readers.api import read, read_all
    from rootcount.results.counts import Counts
    from rootcount.results.estimate import Estimate
    from rootcount.results.stored import load

__all__ = [
    "AmbiguityError",
    "Counts",
    "Estimate",
    "Graph",
    "InputError",
    "LimitError",
    "Pattern",
    "RootcountWarning",
    "algebra",
    "census",
    "clustering",
    "compare",
    "connection_matrix",
    "contrast",
    "copies",
    "count",
    "cycles",
    "dry_run",
    "formula",
    "load",
    "motif_matrix",
    "motifs",
    "read",
    "read_all",
    "similar",
]

# The module of each public name. It is imported on first use, so `--help` needs no NumPy.
_HOMES = {
    "Counts": "rootcount.results.counts",
    "Estimate": "rootcount.results.estimate",
    "Graph": "rootcount.graph.graph",
    "Pattern": "rootcount.patterns.pattern",
    "census": "rootcount.queries.counting",
    "clustering": "rootcount.analysis.clustering",
    "compare": "rootcount.analysis.compare.api",
    "connection_matrix": "rootcount.queries.counting",
    "contrast": "rootcount.analysis.contrast.api",
    "copies": "rootcount.queries.copies",
    "count": "rootcount.queries.counting",
    "cycles": "rootcount.queries.counting",
    "dry_run": "rootcount.analysis.dry_run",
    "formula": "rootcount.algebra.formulas",
    "load": "rootcount.results.stored",
    "motif_matrix": "rootcount.analysis.motif_matrix",
    "motifs": "rootcount.analysis.motifs.api",
    "read": "rootcount.readers.api",
    "read_all": "rootcount.readers.api",
    "similar": "rootcount.analysis.similar.api",
}


def __getattr__(name: str) -> Any:
    # `pyg` is not in `__all__`, since a star import must not bring in torch.
    if name in ("algebra", "pyg"):
        return import_module(f"rootcount.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'rootcount' has no attribute {name!r}")
    found = globals()[name] = getattr(import_module(_HOMES[name]), name)
    return found


def __dir__() -> list[str]:
    return __all__
