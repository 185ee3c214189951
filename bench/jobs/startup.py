"""Whole commands, as a user waits for them."""

import csv
import os
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from time import perf_counter

import networkx as nx

from bench.jobs.release import begin
from bench.report import at_least, at_most, figure, row, table, times, verdict
from bench.run import PROJECT, MeasurementError

#: By a census's options, the seconds allowed with an empty cache and with a full one.
_ALLOWED = {
    "--order 5": (10, 1),
    "--order 6": (20, 2),
    "--order 7": (90, 3),
    "--order 4 --directed": (30, 2),
}
_REPEATS = 9
_OURS = Path(sysconfig.get_path("scripts"), "rootcount")


def _call(*command, **environment):
    start, command = perf_counter(), list(map(str, command))
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    if done.returncode:
        raise MeasurementError(f"{' '.join(command)} failed\n{done.stderr}")
    return perf_counter() - start, done.stdout


def _is_right(graph, output):
    rows = {int(row["vertex"]): row for row in csv.DictReader(output.splitlines())}
    if not graph.is_directed():
        return {v: int(row["o3"]) for v, row in rows.items()} == nx.triangles(graph)
    # The first two columns are the two ends of an arc.
    ends = {v: int(row["do0"]) + int(row["do1"]) for v, row in rows.items()}
    return ends == dict(graph.degree)


def startup(run):
    """Whole commands on the karate club, with an empty cache and with a full one"""
    headings = ("Seconds", "Allowed", "Target", "Release, s", "Times as long", "Agrees with")
    table(startup.__doc__, "Command", "Cache", *headings)
    karate = nx.karate_club_graph()
    nx.write_edgelist(karate, path := run.scratch / "karate.txt", data=False)

    def report(label, arguments, cache, allowed, graph=None):
        folder = str(run.scratch / f"cache of {label}")
        ours, theirs = [], []
        # In turns, so that the machine's drift falls on both.
        for _ in range(1 if cache == "empty" else _REPEATS):
            ours.append(_call(_OURS, *arguments, ROOTCOUNT_CACHE=folder))
            if run.release:
                apart = {"ROOTCOUNT_CACHE": f"{folder}, released", "PYTHONPATH": ""}
                theirs.append(_call(run.release / "bin" / "rootcount", *arguments, **apart)[0])
        seconds, output = min(ours)
        against = ["-", "-"]
        if theirs:
            ratio = seconds / min(theirs)
            against = [figure(min(theirs)), times(ratio) if cache == "empty" else at_most(ratio, 1)]
        checks = run.agreement({"NetworkX": _is_right(graph, output)}) if graph else "-"
        target = (str(allowed), verdict(seconds <= allowed))
        row(f"`{label}`", cache, figure(seconds), *target, *against, checks)

    for options, (cold, warm) in _ALLOWED.items():
        graph = nx.DiGraph(list(karate.edges)) if "--directed" in options else karate
        arguments = ["census", path, *options.split()]
        for cache, allowed in (("empty", cold), ("full", warm)):
            report(f"census {options}", arguments, cache, allowed, graph)
    report("--help", ["--help"], "-", 0.3)


def _first_runs(run, title, order, target):
    headings = ("Karate, s", "Dense, s", "The release's, s", "s", "Speed-up", "Agrees with")
    if not begin(run, title, *headings):
        return
    paths = run.scratch / "karate.txt", run.scratch / "dense.txt"
    nx.write_edgelist(nx.karate_club_graph(), paths[0], data=False)
    nx.write_edgelist(nx.gnp_random_graph(24, 0.7, seed=1), paths[1], data=False)

    def both(program, **environment):
        environment["ROOTCOUNT_CACHE"] = tempfile.mkdtemp(dir=run.scratch)
        calls = [_call(program, "census", path, "--order", order, **environment) for path in paths]
        return zip(*calls, strict=True)

    (now, ours), (then, theirs) = both(_OURS), both(run.release / "bin/rootcount", PYTHONPATH="")
    checks = run.agreement({"the release": ours == theirs})
    row(*map(figure, now + then), at_least(sum(then) / sum(now), target), checks)


def first6(run):
    """Order 6 from an empty cache: the karate club, then a dense graph of 24 vertices"""
    _first_runs(run, first6.__doc__, 6, 0.9)


def first7(run):
    """Order 7 from an empty cache: the karate club, then a dense graph of 24 vertices"""
    _first_runs(run, first7.__doc__, 7, 0.9)


def wheel(run):
    """The size of the wheel"""
    table(wheel.__doc__, "MB", "Under 5 MB")
    _call(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", run.scratch, PROJECT)
    (built,) = run.scratch.glob("rootcount-*.whl")
    row(figure(built.stat().st_size / 1e6), verdict(built.stat().st_size < 5e6))
