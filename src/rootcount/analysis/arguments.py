"""Check the arguments that several analyses share, and derive the settings of their counts."""

from numbers import Integral
from typing import Any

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


def for_part(settings: Settings, number: int) -> Settings:
    """The settings for one of an analysis's several counts, with its own checkpoint subfolder."""
    if settings.checkpoint is None:
        return settings
    return settings._replace(checkpoint=settings.checkpoint / f"part-{number}")
