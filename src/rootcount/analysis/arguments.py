"""Check the arguments that several analyses share, and read their graphs."""

from functools import partial
from typing import Any

from rootcount.errors import InputError
from rootcount.graph.graph import Graph, split
from rootcount.readers.inputs import as_graph
from rootcount.run.options import Settings
from rootcount.run.progress import Progress
from rootcount.system.notes import counted
from rootcount.system.values import as_flag


def read_graphs(source: Any, strict: object, settings: Settings, **needs: Any) -> Graph:
    """Read a graph or a collection under a progress bar. `needs` are options of `read`."""
    with Progress(settings.progress) as progress:
        tick, strict = partial(progress, "Reading"), as_flag("strict", strict)
        return as_graph(source, strict=strict, tick=tick, **needs)


def one_graph(function: str, source: Any, strict: object, **needs: Any) -> Graph:
    """Read the graph of an analysis that takes no collection. `needs` are options of `read`."""
    graphs = split(as_graph(source, strict=as_flag("strict", strict), **needs))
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
