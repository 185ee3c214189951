"""`Store`: holds a run's finished tables, in a temporary file if memory is short."""

import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import IO

import numpy as np

from rootcount.graph.ranked import Indices
from rootcount.run.memory.sums import Sums, chunks, record_type
from rootcount.run.memory.tables import Words


class Store:
    """A run's finished tables by number, held in memory or mapped from a temporary file."""

    def __init__(self, file: IO[bytes] | None) -> None:
        self._file = file
        self._held: dict[int, Words] = {}
        #: Each parked table's place in the file, and its shape.
        self.parked: dict[int, tuple[int, tuple[int, ...]]] = {}
        #: For a table of tuples, the tuple of each row.
        self.tuples: dict[int, Indices] = {}

    def __getitem__(self, number: int) -> Words:
        if number in self._held:
            return self._held[number]
        assert self._file is not None
        return np.memmap(self._file, np.uint32, "r", *self.parked[number])

    def hold(self, tables: dict[int, Words]) -> None:
        self._held |= tables

    def keep(self, sums: Sums, needed: Collection[int]) -> None:
        """Take over the finished `sums`, and free every table that is not `needed`."""
        self._held = {number: held for number, held in self._held.items() if number in needed}
        while sums.parts:
            number, parts = sums.parts.popitem()
            if sums.sparse:
                # A last row of zeros, as in every table.
                records = np.concatenate([*parts, np.zeros(1, record_type(sums.program, number))])
                self.tuples[number] = records["at"][:-1].copy()
                self._held[number] = records["sum"][:, None, :].copy()
            elif number in needed and self._file:
                self._park(number, parts[0], self._file)
            elif number in needed:
                self._held[number] = parts[0]

    def _park(self, number: int, table: Words, file: IO[bytes]) -> None:
        try:
            self.parked[number] = file.seek(0, 2), table.shape
            for chunk in chunks(table):
                while len(chunk):
                    chunk = chunk[file.write(chunk.data) :]
        except OSError as error:
            error.filename = f"the temporary folder {tempfile.gettempdir()} (set by TMPDIR)"
            raise


@contextmanager
def open_store(parks: bool) -> Iterator[Store]:
    if parks:
        # The file has no name, so that even a killed process leaves nothing behind.
        with tempfile.TemporaryFile(buffering=0, prefix="rootcount-") as file:
            yield Store(file)
    else:
        yield Store(None)
