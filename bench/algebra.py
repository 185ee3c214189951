"""Time the paper's printed formulas beside the compiled engine, and check that they agree.

Usage: python -m bench.algebra FOLDER [NAME ...]

FOLDER holds NAME.txt.gz for each name; the default names are power and cora. Times are CPU
seconds on one thread, without reading the graph or compiling kernels.
"""

import argparse
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np

import rootcount as rc
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import canonical

CYCLES = [f"C{length}" for length in range(3, 10)]
ARCS = [name for name in rc.algebra.names("arc") if name != "K6"]

#: For each job, the printed formulas and the engine's call.
JOBS = {
    "Orders 3 to 5 per vertex": (
        lambda graph: rc.algebra.evaluate(graph, per="vertex"),
        lambda graph: rc.census(graph, order=5, per="vertex", threads=1),
    ),
    "Orders 3 to 5 per arc": (
        lambda graph: rc.algebra.evaluate(graph, ARCS, per="arc"),
        lambda graph: rc.census(graph, order=5, per="arc", threads=1),
    ),
    "C3 to C9": (
        lambda graph: rc.algebra.evaluate(graph, CYCLES),
        lambda graph: rc.cycles(graph, max_length=9, threads=1),
    ),
}


def timed(job: Callable[[rc.Graph], rc.Counts], graph: rc.Graph) -> tuple[rc.Counts, float]:
    """The counts, and the time of a second run, for which any kernels are already compiled."""
    job(graph)
    start = time.process_time()
    counts = job(graph)
    return counts, time.process_time() - start


def by_pattern(counts: rc.Counts) -> dict[Small, np.ndarray]:
    return {
        canonical(Small.of(pattern.order, pattern.edges, pattern.roots)): counts[name]
        for name, pattern in zip(counts.columns, counts.patterns, strict=True)
    }


def agree(printed: rc.Counts, compiled: rc.Counts) -> bool:
    theirs = by_pattern(compiled)
    return all(np.array_equal(ours, theirs[key]) for key, ours in by_pattern(printed).items())


def evaluate_all(path: Path) -> tuple[int, int]:
    """The number of named formulas, and this process's peak bytes after evaluating them all."""
    graph = rc.read(path)
    tables = [rc.algebra.evaluate(graph, per=per) for per in ("vertex", "arc", "graph")]
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    return sum(len(table.columns) for table in tables), peak


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.algebra", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", default=["power", "cora"])
    arguments = parser.parse_args()
    paths = {name: arguments.folder / f"{name}.txt.gz" for name in arguments.names}
    for path in paths.values():
        if not path.is_file():
            parser.error(f"there is no file {path}")

    # First, and in a process of its own, so that the peak owes nothing to the other jobs.
    first = arguments.names[0]
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        count, peak = pool.submit(evaluate_all, paths[first]).result()
    print(f"All {count} named formulas on {first}: peak memory {peak // 10**6:,} MB\n")

    print("| Graph | Counts | Printed formulas, s | Engine, s | Ratio | Agree |")
    print("|---|---|---|---|---|---|")
    agreed = []
    for name, path in paths.items():
        graph = rc.read(path)
        for title, jobs in JOBS.items():
            (printed, slow), (compiled, fast) = (timed(job, graph) for job in jobs)
            agreed.append(agree(printed, compiled))
            cells = (
                f"{slow:.2f}",
                f"{fast:.3f}",
                f"{slow / fast:.0f}×",
                "yes" if agreed[-1] else "NO",
            )
            print("|", " | ".join([name, title, *cells]), "|", flush=True)
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
