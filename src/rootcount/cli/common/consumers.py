"""What writing each format takes, for the memory budget and for estimates of time."""

from rootcount.run.options import Consumer
from rootcount.write.delimited import PIECE_CELLS

_MIB = 1 << 20
# The fixed part is PyArrow's code and buffers. Parquet keeps each column's metadata until its end.
_TEXT = Consumer(True, fixed=30 * _MIB, per_cell=24, most_cells=PIECE_CELLS, seconds_per_cell=3e-8)
_PACKED = _TEXT._replace(seconds_per_cell=7e-8)
_BINARY = Consumer(most_cells=1 << 23)
_CONSUMERS = {
    ".csv": _TEXT,
    ".tsv": _TEXT,
    ".csv.gz": _PACKED,
    ".tsv.gz": _PACKED,
    ".parquet": _BINARY._replace(
        streams=True, fixed=30 * _MIB, per_cell=1, per_chunk=2000, seconds_per_cell=1.5e-8
    ),
    ".npz": _BINARY._replace(fixed=32 * _MIB, seconds_per_cell=1e-8),
}


def consumer_of(ending: str) -> Consumer:
    return _CONSUMERS.get(ending, _TEXT._replace(streams=False))
