"""Whole commands, as a user waits for them."""

import csv
import os
import subprocess
import sysconfig
from pathlib import Path
from time import perf_counter

import networkx as nx

from bench.report import figure, row, table, verdict
from bench.run import MeasurementError
from bench.worker import REPEATS

#: By order, the seconds allowed with an empty cache and with a full one.
_ALLOWED = {5: (10, 1), 6: (60, 2)}


def _command(cache, *arguments):
    command = [Path(sysconfig.get_path("scripts"), "rootcount"), *map(str, arguments)]
    environment = os.environ | {"ROOTCOUNT_CACHE": str(cache)}
    start = perf_counter()
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise MeasurementError(f"rootcount {arguments[0]} failed\n{done.stderr}")
    return perf_counter() - start, done.stdout


def startup(run):
    """Whole commands on the karate club, with an empty cache and with a full one"""
    table(startup.__doc__, "Command", "Cache", "Seconds", "Allowed", "Target", "Agrees with")

    def report(label, cache, seconds, allowed, checks):
        row(f"`{label}`", cache, figure(seconds), str(allowed), verdict(seconds <= allowed), checks)

    karate = nx.karate_club_graph()
    nx.write_edgelist(karate, path := run.scratch / "karate.txt", data=False)
    for order, allowances in _ALLOWED.items():
        command = (run.scratch / f"empty-{order}", "census", path, "--order", order)
        for cache, repeats, allowed in zip(
            ("empty", "full"), (1, REPEATS), allowances, strict=True
        ):
            seconds, output = min(_command(*command) for _ in range(repeats))
            found = {int(r["vertex"]): int(r["o3"]) for r in csv.DictReader(output.splitlines())}
            checks = run.agreement({"NetworkX on triangles": found == nx.triangles(karate)})
            report(f"census --order {order}", cache, seconds, allowed, checks)
    seconds, _ = min(_command(run.scratch, "--help") for _ in range(REPEATS))
    report("--help", "-", seconds, 0.3, "-")
