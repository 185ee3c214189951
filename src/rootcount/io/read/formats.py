"""From a path to the reader of its format."""

from rootcount.graph.labels import number_written
from rootcount.graph.raw import RawGraph
from rootcount.io.read.options import ReadOptions
from rootcount.io.read.source import StrPath, open_source


def load(path: StrPath, options: ReadOptions) -> RawGraph:
    rows = (line.split() for line in open_source(path).data.decode().splitlines())
    ends = [end for row in rows if row and row[0][0] not in "#%" for end in row[:2]]
    return RawGraph(*number_written(ends))
