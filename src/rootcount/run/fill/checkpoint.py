"""Save the sums of finished anchors, so that a killed run can resume. See docs/guides/scaling.md.

Each thread saves its own sums with the ranges that they cover, so no thread waits for another.
Saved sums are only ever added if their ranges are disjoint, so neither a kill at any moment nor
two runs in one folder can count an anchor twice.
"""

import hashlib
import json
import os
import sys
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from time import monotonic
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.kernels.contract.program import Kernel
from rootcount.patterns.pattern import Pattern, stored_marks
from rootcount.plan.query import Query
from rootcount.run.fill.local import Task
from rootcount.run.fill.threads import Threads
from rootcount.run.memory.sums import Sums, chunks
from rootcount.run.prepare.passes import jobs_of, outputs_of
from rootcount.run.prepare.ranges import without
from rootcount.run.prepare.work import BaseWork
from rootcount.system.atomic import rename
from rootcount.system.notes import note

FORMAT_VERSION = 1

_MANIFEST = "rootcount.json"
#: A thread saves at most this often, and between saves counts for so many times a save's time.
_PAUSE_SECONDS, _PATIENCE = 1.0, 20

#: The folders that held sums when they were claimed. A collection may be counted graph by graph,
#: and only the first says what becomes of those sums.
_resumed: set[Path] = set()


def _digest(*arrays: NDArray[Any]) -> str:
    digest = hashlib.sha256()
    for array in map(np.ascontiguousarray, arrays):
        digest.update(len(array).to_bytes(8, "little"))
        for piece in chunks(array, array.itemsize):
            digest.update(piece.view(array.dtype).astype("<i8").data)
    return digest.hexdigest()


def _graph_digest(graph: Graph, with_marks: bool) -> str:
    digest = _digest(np.array([0, graph.n]) if graph.parts is None else graph.parts, graph.edges)
    marks = graph.marks
    if marks.is_plain or not with_marks:
        return digest
    arrays = marks.arrows, marks.vertex_codes, marks.typed_arcs
    digests = [None if array is None else _digest(array) for array in arrays]
    whole = json.dumps([digest, marks.vertex_types, marks.edge_types, digests])
    return hashlib.sha256(whole.encode()).hexdigest()


def _column(pattern: Pattern) -> list[object]:
    plain: list[object] = [pattern.order, pattern.edges, pattern.roots, pattern.per_edge]
    return [*plain, marks] if (marks := stored_marks(pattern)) else plain


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    temporary = path.with_name(f"{path.stem}.{os.urandom(4).hex()}.part")
    try:
        with open(temporary, "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        rename(temporary, path)
    except OSError as error:
        error.filename = error.filename or str(path.parent)
        raise
    finally:
        temporary.unlink(missing_ok=True)


def claim(
    folder: Path, graph: Graph, patterns: Sequence[Pattern], query: Query, create: bool = True
) -> None:
    """Make the folder this query's checkpoint, or raise `InputError` if it is another's."""
    # Plain patterns count the same whatever the graph's arrows and types.
    digest = _graph_digest(graph, with_marks=any(map(stored_marks, patterns)))
    asked: dict[str, object] = {"induced": query.induced, "columns": list(map(_column, patterns))}
    asked |= query.counting.stored()
    if query.counting.weighted and (weights := graph.marks.weights) is not None:
        digest += f" {weights.dtype.kind} {_digest(weights.view(np.int64))}"
    own = {"format": FORMAT_VERSION, "graph": digest, "query": asked}
    _resumed.discard(folder)
    path, remedy = folder / _MANIFEST, "name another folder, or delete this one"
    try:
        if not path.exists():
            if create:
                folder.mkdir(parents=True, exist_ok=True)
                with _replacing(path) as file:
                    file.write(json.dumps(own).encode())
            return
        found = json.loads(path.read_bytes())
        if found["format"] != FORMAT_VERSION:
            raise InputError(
                f"the checkpoint {folder} has format {found['format']}, and this release reads "
                f"format {FORMAT_VERSION}; upgrade rootcount, or name another folder"
            )
        for part in ("graph", "query"):
            if found[part] != json.loads(json.dumps(own[part])):
                raise InputError(f"the checkpoint {folder} belongs to another {part}; {remedy}")
        if create and any(folder.glob("*/*/*.zip")):
            _resumed.add(folder)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"cannot keep a checkpoint in {folder}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path} is damaged, or is not a checkpoint's; {remedy}") from None


@dataclass
class _Saver:
    """One thread's checkpoint state: its finished ranges, next save time and file name."""

    ranges: list[range]
    due: float
    name: str = field(default_factory=lambda: os.urandom(6).hex())


class Checkpoint:
    """Runs counting tasks so that they skip the anchors saved in a folder, and save the rest."""

    def __init__(
        self,
        folder: Path,
        work: BaseWork,
        threads: Threads,
        run: Callable[[Task], None],
        skipped: Callable[[Sequence[Kernel], range], None],
    ) -> None:
        self._threads, self._run, self._skipped, self._n = threads, run, skipped, work.graph.n
        text, arrays = work.meaning()
        plan = hashlib.sha256(f"{text} {_digest(*arrays)} {sys.byteorder}".encode()).hexdigest()
        self._folder = folder / _graph_digest(work.graph, with_marks=True)[:16] / plan[:16]
        if folder in _resumed and work.graph.n:  # An empty graph saves nothing.
            _resumed.discard(folder)
            self._announce(folder, work)
        self._folder.mkdir(parents=True, exist_ok=True)

    def _announce(self, folder: Path, work: BaseWork) -> None:
        saved = {path.stem for path in self._folder.glob("*.zip")}
        if not saved:
            note(
                f"the checkpoint {folder} was made by a release that counts in other steps, so "
                "this run starts afresh; the old sums are kept, and that release can finish them"
            )
            return
        stages = work.runner.program.stages
        firsts = [outputs_of(job)[0] for stage in stages for job in jobs_of(stage)]
        finished = sum(f"{table}-all" in saved for table in firsts)
        begun = len({name.partition("-")[0] for name in saved}) - finished
        note(
            f"resumed from the checkpoint {folder}, where {finished} of {len(firsts)} steps are "
            + (f"finished and {begun} begun" if begun else "finished")
        )

    def run(self, task: Task) -> None:
        # A kill between two files leaves the jobs of one pass with different ranges.
        groups: dict[tuple[range, ...], list[Kernel]] = defaultdict(list)
        for job in jobs_of(task.kernels):
            groups[self._load(outputs_of(job), task.sums)] += job
        for finished, kernels in groups.items():
            for anchors in finished:
                self._skipped(kernels, anchors)
            if left := without(task.ranges, finished):
                self._finish(task._replace(kernels=kernels, ranges=left), finished)

    def _finish(self, task: Task, finished: Sequence[range]) -> None:
        jobs = [outputs_of(job) for job in jobs_of(task.kernels)]
        first = monotonic() + _PAUSE_SECONDS
        savers = defaultdict[Sums, _Saver](lambda: _Saver([], first))
        savers[task.sums].ranges += finished

        def grown(sums: Sums, ranges: Sequence[range]) -> None:
            saver = savers[sums]
            saver.ranges += ranges
            if (start := monotonic()) >= saver.due:
                # Another run that has finished these jobs deletes files even as they are written.
                with suppress(_StoppedError, FileNotFoundError):
                    for tables in jobs:
                        self._save(tables, sums, saver.ranges, saver.name)
                end = monotonic()
                saver.due = end + max(_PAUSE_SECONDS, _PATIENCE * (end - start))

        self._run(task._replace(grown=grown))
        savers.clear()
        for tables in jobs:
            whole = self._save(tables, task.sums, [range(self._n)], "all")
            for path in self._folder.glob(f"{tables[0]}-*"):
                # Another run in this folder may be writing its own whole sums just now.
                if not path.name.startswith(whole.stem):
                    # Windows cannot delete a file that such a run has open. It does no harm.
                    with suppress(FileNotFoundError, PermissionError):
                        path.unlink()

    def _save(self, tables: Sequence[int], sums: Sums, ranges: Sequence[range], name: str) -> Path:
        path = self._folder / f"{tables[0]}-{name}.zip"
        with _replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
            archive.writestr("ranges.json", json.dumps([[r.start, r.stop] for r in ranges]))
            for table in tables:
                with archive.open(str(table), "w", force_zip64=True) as member:
                    for chunk in (c for part in sums.parts[table] for c in chunks(part)):
                        if self._threads.stopped:
                            raise _StoppedError
                        member.write(chunk.data)
        return path

    def _load(self, tables: Sequence[int], sums: Sums) -> tuple[range, ...]:
        """Add saved sums that share no anchor, the fullest first, and return their ranges."""
        finished: list[range] = []
        saved = [each for path in self._folder.glob(f"{tables[0]}-*.zip") if (each := _open(path))]
        try:
            for ranges, archive in sorted(saved, key=lambda each: -sum(map(len, each[0]))):
                if without(ranges, finished) == ranges and _is_whole(archive, tables):
                    finished += ranges
                    for table in tables:
                        with archive.open(str(table)) as member:
                            sums.read(table, member)
        finally:
            for _, archive in saved:
                archive.close()
        return tuple(sorted(finished, key=lambda anchors: anchors.start))


class _StoppedError(Exception):
    """The run was interrupted during a save."""


#: What reading a damaged archive can raise.
_DAMAGE = (zipfile.BadZipFile, OSError, EOFError, KeyError, ValueError, RuntimeError)


def _note_damage(path: object) -> None:
    note(f"{path} is damaged, so its ranges are counted again")


def _open(path: Path) -> tuple[list[range], zipfile.ZipFile] | None:
    """Open a checkpoint file, and return its anchor ranges and the open archive, or None."""
    archive = None
    try:
        archive = zipfile.ZipFile(path)
        return [range(*ends) for ends in json.loads(archive.read("ranges.json"))], archive
    except FileNotFoundError:
        pass
    except _DAMAGE:
        _note_damage(path)
    if archive:
        archive.close()
    return None


def _is_whole(archive: zipfile.ZipFile, tables: Sequence[int]) -> bool:
    """Whether a checkpoint archive has exactly these tables, undamaged. Warns if not."""
    with suppress(*_DAMAGE):
        if archive.namelist() == ["ranges.json", *map(str, tables)] and archive.testzip() is None:
            return True
    _note_damage(archive.filename)
    return False
