"""`read` and `read_all`."""

from dataclasses import replace
from typing import Any

from rootcount.graph.graph import Graph, split
from rootcount.readers.inputs import as_graph, read_with_layout
from rootcount.readers.options import ReadOptions
from rootcount.system.values import as_flag


def read(
    path: Any,
    *,
    directed: bool | None = None,
    vertex_types: Any = None,
    edge_types: str | None = None,
    two_mode: bool = False,
    weighted: bool = False,
    repeats: str | None = None,
    signs: bool = False,
    absolute: bool = False,
    min_weight: float | None = None,
    density: float | str | None = None,
    weight: str | None = None,
    window: Any = None,
    time: str | None = None,
    ignore_case: bool = False,
    vertices: str | None = None,
    ego: int | None = None,
    labels: str | None = None,
    strict: bool = False,
    format: str | None = None,
    ends: str | tuple[str | int, str | int] | None = None,
    header: bool | None = None,
    size_line: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    member: str | None = None,
) -> Graph:
    r"""Read a graph from a file, standard input ("-") or a Python object, or many graphs at once.

    The format, compression, encoding and layout are found from the content. Whatever had to be
    assumed or dropped is told in a `RootcountWarning`. Many graphs give one Graph that is counted
    as a collection; `read_all` gives them one by one.

    Args:
        path: A path; a NetworkX, igraph or PyTorch Geometric graph; an RDKit molecule; a pandas,
            Arrow or polars table; a dense or sparse matrix; pairs of labels; a Graph; or a list
            or dict of any of these. A folder, a glob, a pandas `groupby` of edges and a stack of
            matrices are collections too.
        directed: Keep directions. An edge that its source declares undirected is an arc each way.
        vertex_types: One type for each vertex: the name of an attribute, the path of a table of
            vertex and type, a dict from label to type, or a sequence in the vertices' order.
        edge_types: The column or attribute with the edges' types. An edge may have several.
        two_mode: The two ends, or a matrix's rows and columns, are different vertices. Labels
            become "side:label", and the side is the vertex's type.
        weighted: Keep the weights, for counts with `weighted=`.
        repeats: How the rows of one pair become one weight: "count", "sum", "mean" or "max". It
            and the next four apply in this order, to each graph by itself.
        signs: Give the edges the types "+" and "-", by their weights. A zero has no type.
        absolute: Take each weight's absolute value.
        min_weight: Keep only the edges of at least this weight. All vertices stay.
        density: Keep the heaviest edges: this share of all possible ones, as 0.1 or "10%", and
            those that tie with the last.
        weight: The column or attribute with the weights, if it has no usual name.
        window: Cut edges with times into a graph for each span of this length: a number in the
            times' own unit, a timedelta, or text with the unit s, m, h, d or w, such as "7d".
        time: The column or attribute with the times, if it is in doubt.
        ignore_case: Labels that differ only in letter case are one vertex, spelled as at first.
        labels: The vertex attribute that labels the rows.
        strict: Refuse loops, repeated edges, directions and weights instead of dropping them.
        format: "edges", "adjacency", "edge_index", "adjlist", "sif", "mtx", "metis", "dimacs",
            "pajek", "leda", "gml", "graphml", "gexf", "xgmml", "json", "graph6", "sparse6",
            "alist", "gspan", "lad", "tu", "parquet", "npy", "npz" or "mat". The first three also
            say what an array or a table holds.
        ends: The two columns of an edge table that hold the ends, by name or by number from 1.
        header: Whether the first row of a table names its columns.
        size_line: Whether the first row gives the numbers of vertices and edges.
        delimiter: The character between the fields of a table, or "tab" or "space".
        encoding: The text encoding, such as "cp1251".
        sheet: The name of the sheet to read from a workbook.
        member: The file to read from an archive, a glob for many, or the array from a .mat or
            .npz file.

    >>> read([("lexA", "recA"), ("recA", "lexA"), ("lexA", "uvrA")], directed=True)
    <Graph: 3 vertices, 2 edges, 3 arcs>
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "pairs.csv")
    ...     _ = path.write_text("Source,Target\nTP53,MDM2\nMDM2,MDM4\n")
    ...     graph = read(path)
    >>> graph.labels.tolist(), graph.edges.tolist()
    (['TP53', 'MDM2', 'MDM4'], [[0, 1], [1, 2]])
    """
    options = ReadOptions(
        format=format,
        ends=ends,
        header=header,
        size_line=size_line,
        delimiter=delimiter,
        encoding=encoding,
        sheet=sheet,
        member=member,
        directed=directed,
        vertex_types=vertex_types,
        edge_types=edge_types,
        two_mode=two_mode,
        min_weight=min_weight,
        weight=weight,
        labels=labels,
        weighted=weighted,
        repeats=repeats,
        signs=signs,
        absolute=absolute,
        density=density,
        window=window,
        time=time,
        ignore_case=ignore_case,
        vertices=vertices,
        ego=ego,
    )
    strict = as_flag("strict", strict)
    is_as_read = isinstance(path, Graph) and directed in (None, path.directed)
    if is_as_read and vertex_types is None and replace(options, directed=None) == ReadOptions():
        return as_graph(path)
    return read_with_layout(path, options, strict)[0]


def read_all(path: Any, **options: Any) -> list[Graph]:
    r"""Read a collection, such as a graph6 file or a TU folder, as a list of graphs.

    It takes the options of `read`. A file of one graph gives a list of one.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "cliques.g6")
    ...     _ = path.write_text("Bw\nC~\n")
    ...     read_all(path)
    [<Graph: 3 vertices, 3 edges>, <Graph: 4 vertices, 6 edges>]
    """
    return split(read(path, **options))
