"""Run the compiled solve on threads, to turn rows of the tables into the result's counts."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.ranked import Indices
from rootcount.graph.scaling import as_floats
from rootcount.kernels.contract.encoding import Encoded
from rootcount.kernels.contract.program import Program
from rootcount.plan.tables import Kind
from rootcount.run.fill.threads import Threads
from rootcount.run.memory.native import bound
from rootcount.run.memory.pages import address_of, empty, zeros
from rootcount.run.memory.shares import OWN_CELLS, most_rows, scratch_bytes
from rootcount.run.memory.store import Store
from rootcount.run.memory.tables import Words

Locate = Callable[[int, tuple[int, ...]], Indices]
#: A table, and its row for each row that is solved.
Source = tuple[Words, Indices]


class Solved(NamedTuple):
    #: Rows by columns, in Fortran order: int64, or float64 for scaled weights.
    table: NDArray[Any]
    #: The columns that pass int64, as Python integers.
    wide: dict[int, NDArray[np.object_]]


def _recipe(program: Program, bits: int) -> Encoded:
    return program.narrow_recipe if program.narrow_recipe and bits == 64 else program.recipe


def check(faulty: bool) -> None:
    """Raise if the solve saw a count reach the sign bit, which only a bug can cause."""
    if faulty:
        raise ArithmeticError("a count failed its own check; please report this as a bug")


def _integers(words: NDArray[np.uint64]) -> NDArray[np.object_]:
    total = np.zeros(len(words), object)
    for i, word in enumerate([*words.T[:-1], words[:, -1].view(np.int64)]):
        total += word.astype(object) << 64 * i
    return total


def sources_of(program: Program, store: Store, locate: Locate) -> list[Source]:
    found: dict[object, Indices] = {}
    sources = []
    for number, at in program.recipe.sources:
        # Tables of one kind have the same rows, but for those of tuples.
        kind = program.tables[number].kind
        if (place := (number if kind is Kind.TUPLE else kind, at)) not in found:
            found[place] = np.ascontiguousarray(locate(number, at), np.int32)
        table, indices = store[number], found[place]
        if number in store.parked:
            table, indices = table.take(indices, 0), np.arange(len(indices), dtype=np.int32)
        sources.append((table, indices))
    return sources


class Solve:
    """The compiled solve, bound to its tables and to one thread's scratch for `rows` rows."""

    def __init__(self, program: Program, bits: int, sources: list[Source], rows: int) -> None:
        recipe = _recipe(program, bits)
        self._sources, self._faults = sources, np.zeros(1, np.int64)
        self._scratch = zeros(scratch_bytes(recipe, bits, rows))
        self._call = bound(
            program.helpers["solve" if recipe is program.recipe else "narrow solve"],
            *(np.frombuffer(data, np.uint8) for data in (recipe.code, recipe.numbers)),
            np.array([(address_of(t), address_of(at), t.nbytes) for t, at in sources], np.int64),
            *(span.address for span in self._scratch),
            self._faults,
        )

    def __call__(self, out: NDArray[Any], first: int) -> None:
        """Solve the rows from `first` on into `out`, which is indexed by column and row."""
        if rows := out.shape[1]:
            self._call(address_of(out), first, rows, out.strides[0] // out.strides[1])

    @property
    def faulty(self) -> bool:
        return bool(self._faults[0])


class Solver:
    """Solves one block of rows after another into a table of `count` rows."""

    def __init__(
        self, program: Program, count: int, shifts: NDArray[np.int64] | None = None
    ) -> None:
        """Allocate the result. With `shifts`, it holds floats: each column over 2**shift."""
        self.program, self._shifts = program, shifts
        self._table = empty(program.columns, count).view(np.int64 if shifts is None else np.float64)
        #: The counts past int64: their column, their rows and their values.
        self._wide: list[tuple[int, NDArray[np.intp], NDArray[np.object_]]] = []

    def solve(
        self,
        rows: range,
        store: Store,
        locate: Locate,
        threads: Threads,
        heavy: NDArray[np.intp] | None = None,
    ) -> None:
        """Compute the counts of these `rows`. `locate` finds their rows in each table.

        If the tables are wider than 64 bits, `heavy` may say which of the rows need that. The
        others are solved from the low 64 bits alone, in vectors.
        """
        program, table = self.program, self._table[:, rows.start : rows.stop]

        def narrow(solve: Solve, part: range) -> None:
            solve(table[:, part.start : part.stop], part.start)

        bits = program.target.bits
        if bits <= 64:
            check(self._share(bits, sources_of(program, store, locate), len(rows), threads, narrow))
            return
        if heavy is not None:
            self._share(64, sources_of(program, store, locate), len(rows), threads, narrow)
        else:
            heavy = np.arange(len(rows))

        def wide(solve: Solve, part: range) -> None:
            out = np.empty((program.columns, len(part), program.cell // 8), np.uint64)
            solve(out, part.start)
            own = heavy[part.start : part.stop] + rows.start
            if self._shifts is None:
                self._keep_wide(out, own)
            else:
                self._table[:, own] = as_floats(out, self._shifts)

        sources = sources_of(program, store, lambda number, at: locate(number, at)[heavy])
        faulty = self._share(bits, sources, len(heavy), threads, wide)
        check(faulty or (not program.target.signed and table.min() < 0))

    def _share(
        self,
        bits: int,
        sources: list[Source],
        count: int,
        threads: Threads,
        take: Callable[[Solve, range], None],
    ) -> bool:
        """Share the rows among threads, which call `take`. Returns whether a count overflowed."""
        program, solves = self.program, []
        even = max(-(-count // threads.count), OWN_CELLS // program.columns, 1)
        share = min(even, most_rows(_recipe(program, bits), bits))

        def work(thread: int, starts: Iterator[int]) -> None:
            solves.append(solve := Solve(program, bits, sources, min(share, count)))
            for start in starts:
                take(solve, range(count)[start : start + share])

        if count <= share:
            work(0, iter([0]))  # quicker than handing it to a thread
        else:
            threads.share(range(0, count, share), work)
        return any(solve.faulty for solve in solves)

    def _keep_wide(self, out: NDArray[np.uint64], rows: NDArray[np.intp]) -> None:
        low = out[:, :, 0].view(np.int64)
        # The higher words of a number that fits only repeat its sign.
        wide = (out[:, :, 1:].view(np.int64) != (low >> 63)[:, :, None]).any(axis=2)
        self._table[:, rows] = np.where(wide, 0, low)
        for j in np.flatnonzero(wide.any(axis=1)).tolist():
            self._wide.append((j, rows[wide[j]], _integers(out[j, wide[j]])))

    def result(self) -> Solved:
        wide = {j: self._table[j].astype(object) for j in sorted({j for j, _, _ in self._wide})}
        for j, rows, values in self._wide:
            wide[j][rows] = values
        return Solved(self._table.T, wide)
