"""A run of the benchmark: its graphs, what has been measured, and what disagreed."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

from bench.digests import same
from bench.graphs import EIGHT, SMALL, Case, DirectedCase

PROJECT = Path(__file__).parent.parent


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
    disagreements: int = 0
    _measured: dict[tuple[str, str], Measurement] = field(default_factory=dict)

    def graphs(self, names):
        """A job's own graphs, any that no job knows, and the small ones if they were asked for."""
        known = EIGHT if self.only else EIGHT + SMALL
        chosen = dict.fromkeys([*names, *(name for name in self.cases if name not in known)])
        return [self.cases[n] for n in chosen if n in self.cases and n in (self.only or self.cases)]

    def digraphs(self):
        return [
            case for name, case in self.directed.items() if name in (self.only or self.directed)
        ]

    def measure(self, task, **options):
        """The result of `task`, a function such as "peers.evoke", measured once in a run.

        "release.counts" is "ours.counts" in the release's own Python.
        """
        key = (task, json.dumps(options, sort_keys=True))
        if key not in self._measured:
            before = self._cached_files()
            found = self._work(*key)
            if task.startswith(("ours.", "release.")) and self._cached_files() != before:
                # It compiled something, which took memory and perhaps measured time.
                found = self._work(*key)
            self._measured[key] = found
        return self._measured[key]

    def afresh(self):
        """The same run without its measurements so far, from which the machine may have drifted."""
        return replace(self, _measured={})

    def counts(self, case, function, **options):
        return self.measure("ours.counts", file=case.file, function=function, **options)

    def census(self, case, order, per="vertex", induced=False, threads=1):
        return self.counts(case, "census", order=order, per=per, induced=induced, threads=threads)

    def released(self, case, function, **options):
        return self.measure("release.counts", file=case.file, function=function, **options)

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

    def _work(self, task, options):
        output = self.scratch / "measurement.json"
        # This holds PyArrow and NumPy to one thread. rootcount's own are set in each call.
        python, environment = sys.executable, os.environ | {"OMP_NUM_THREADS": "1"}
        if task.startswith("release."):
            python = self.release / "bin" / "python"
            environment.pop("PYTHONPATH", None)
        command = [python, "-m", "bench.worker", task.replace("release.", "ours."), options, output]
        done = subprocess.run(command, cwd=PROJECT, env=environment, capture_output=True, text=True)
        if done.returncode:
            raise MeasurementError(
                f"{task} {options} ended with status {done.returncode}\n{done.stderr[-2000:]}"
            )
        return Measurement(**json.loads(output.read_text()))


def matches_reference(case, key, digests):
    return same(digests, case.reference[key]) if key in case.reference else None
