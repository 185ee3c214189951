"""A run of the benchmark: its graphs, what has been measured, and what disagreed."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

from bench.digests import same
from bench.graphs import EIGHT, SMALL, Case, DirectedCase
from bench.worker import PATIENCE

PROJECT = Path(__file__).parent.parent
#: The turns that we and the release each get, unless a call is too long to be repeated.
_TURNS = 2


class MeasurementError(Exception):
    pass


@dataclass(frozen=True)
class Measurement:
    seconds: float
    #: Bytes resident, for the whole process.
    peak: int
    digests: list[list[int]]
    #: Bytes in rootcount's table of results.
    table: int = 0
    #: The seconds of the counting alone, where a measurement tells them apart.
    counting: float | None = None

    @property
    def sum(self):
        """The digest of the sum of all columns, as the digests of a table."""
        return [[sum(digest[i] for digest in self.digests) for i in (0, 1)]]


@dataclass
class Run:
    cases: dict[str, Case]
    directed: dict[str, DirectedCase]
    scratch: Path
    folder: Path | None = None
    scope: Path | None = None
    #: An environment in which the release is installed.
    release: Path | None = None
    only: list[str] | None = None
    #: The seconds after which a measurement is given up.
    timeout: float | None = None
    disagreements: int = 0
    _measured: dict[tuple[str, str, bool], Measurement] = field(default_factory=dict)

    def graphs(self, names):
        """A job's own graphs, any that no job knows, and the small ones if they were asked for."""
        known = EIGHT if self.only else EIGHT + SMALL
        chosen = dict.fromkeys([*names, *(name for name in self.cases if name not in known)])
        return [self.cases[n] for n in chosen if n in self.cases and n in (self.only or self.cases)]

    def digraphs(self):
        return [
            case for name, case in self.directed.items() if name in (self.only or self.directed)
        ]

    def chosen(self, names):
        return [name for name in names if name in (self.only or names)]

    def beside(self, name):
        """The file of that name in the graphs' parent folder, if there is one."""
        path = self.folder and self.folder.absolute().parent / name
        return path if path and path.exists() else None

    def measure(self, task, released=False, **options):
        """The result of `task`, a function such as "peers.evoke", measured once in a run.

        With `released`, it runs in the release's own Python.
        """
        key = (task, json.dumps(options, sort_keys=True), released)
        if key not in self._measured:
            before = self._cached_files()
            found = self._work(*key)
            if (
                task.startswith(("ours.", "answers.", "matrices.ours"))
                and self._cached_files() != before
            ):
                # It compiled something, which took memory and perhaps measured time.
                found = self._work(*key)
            self._measured[key] = found
        return self._measured[key]

    def afresh(self):
        """The same run without its measurements so far, from which the machine may have drifted."""
        return replace(self, _measured={})

    def in_turns(self, task, **options):
        """The best measurement of `task`, and the release's, taken in turns."""
        turns = []
        while not turns or (len(turns) < _TURNS and turns[0][1].seconds < PATIENCE):
            turns.append([self.afresh().measure(task, old, **options) for old in (False, True)])
        return [min(side, key=lambda each: each.seconds) for side in zip(*turns, strict=True)]

    def counts(self, case, function, **options):
        return self.measure("ours.counts", file=case.file, function=function, **options)

    def census(self, case, order, per="vertex", induced=False, threads=1):
        return self.counts(case, "census", order=order, per=per, induced=induced, threads=threads)

    def evoke(self, case):
        return self.measure("peers.evoke", file=case.file)

    def agreement(self, checks):
        """A table cell for the outcome of each named check. None stands for one not made."""
        if failed := [name for name, agrees in checks.items() if agrees is False]:
            self.disagreements += 1
            return "**DIFFER from " + ", ".join(failed) + "**"
        return ", ".join(name for name, agrees in checks.items() if agrees) or "not checked"

    def _cached_files(self):
        return set(Path(os.environ["ROOTCOUNT_CACHE"]).rglob("*"))

    def _work(self, task, options, released):
        output = self.scratch / "measurement.json"
        # This holds PyArrow and NumPy to one thread. rootcount's own are set in each call.
        python, environment = sys.executable, os.environ | {"OMP_NUM_THREADS": "1"}
        # Some machines set these to an old kernel of BLAS, which would slow NumPy and us.
        for name in "OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE":
            environment.pop(name, None)
        if released:
            python = self.release / "bin" / "python"
            environment.pop("PYTHONPATH", None)
        command = [python, "-m", "bench.worker", task, options, output]
        how = {"cwd": PROJECT, "env": environment, "timeout": self.timeout}
        try:
            done = subprocess.run(command, capture_output=True, text=True, **how)
        except subprocess.TimeoutExpired:
            raise MeasurementError(f"{task} {options} took over {self.timeout:g} s") from None
        if done.returncode:
            raise MeasurementError(
                f"{task} {options} ended with status {done.returncode}\n{done.stderr[-2000:]}"
            )
        return Measurement(**json.loads(output.read_text()))


def matches_reference(case, key, digests):
    return same(digests, case.reference[key]) if key in case.reference else None
