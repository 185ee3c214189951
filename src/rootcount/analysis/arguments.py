"""What several analyses need: checks of their arguments, and limits on NumPy's threads."""

from contextlib import AbstractContextManager
from functools import cache
from numbers import Integral
from typing import Any

from threadpoolctl import ThreadpoolController

from rootcount.errors import InputError
from rootcount.graph.graph import Graph, split
from rootcount.readers.inputs import as_graph
from rootcount.run.options import Settings
from rootcount.system.notes import counted, shown
from rootcount.system.values import as_flag


def whole(name: str, value: object, least: int) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise InputError(f"{name} must be a whole number, at least {least}, not {shown(value)}")
    return int(value)


def one_graph(
    function: str, source: Any, strict: bool, directed: bool = False, weighted: bool = False
) -> Graph:
    strict = as_flag("strict", strict)
    graphs = split(as_graph(source, strict=strict, directed=directed or None, weighted=weighted))
    if len(graphs) != 1:
        raise InputError(
            f"{function} takes one graph, and this is a collection of "
            f"{counted(len(graphs), 'graph')}; give one of them (rootcount.read_all gives them "
            "one by one), or use compare or contrast, which take many"
        )
    return graphs[0]


# To find the libraries takes milliseconds, and NumPy's is loaded by now.
_thread_pools = cache(ThreadpoolController)


def numpy_threads(most: int) -> AbstractContextManager[object]:
    """Limit the threads of NumPy's matrix products while the `with` block runs."""
    limit: AbstractContextManager[object] = _thread_pools().limit(limits=most, user_api="blas")
    return limit


def for_part(settings: Settings, number: int) -> Settings:
    """The settings for one of several counts. A checkpoint holds one, so each gets a subfolder."""
    if settings.checkpoint is None:
        return settings
    return settings._replace(checkpoint=settings.checkpoint / f"part-{number}")
