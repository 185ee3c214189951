"""Time rootcount and its peers side by side, and check that their counts agree.

The exit status is 1 if any counts differ or a measurement fails. A missed target is only reported.
"""

import argparse
import compileall
import os
import platform
import sys
import tempfile
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import rootcount as rc
from bench import scope
from bench.graphs import SITES, find_cases, find_directed_cases
from bench.jobs import (
    analysis,
    backend,
    census,
    dense,
    egos,
    files,
    groups,
    larger,
    marked,
    patterns,
    release,
    scaling,
    sites,
    small,
    startup,
    typed,
    weights,
)
from bench.report import say
from bench.run import MeasurementError, Run
from bench.worker import BRIEF, PATIENCE, REPEATS

USUAL = [
    *(startup.startup, startup.first6, startup.first7, startup.wheel),
    *(small.order4, small.triangles, small.molecules),
    *(census.order5, census.order6, census.edge5, census.reference),
    *(release.release5, release.release6, release.release7, release.no_slower, release.dense),
    *(dense.full_matrices, dense.cores, dense.twins, dense.clique_totals),
    *(sites.sites5, sites.sites6, sites.small_sites, sites.web, sites.web_threads, sites.web6_dry),
    *(scaling.threads, scaling.large, scaling.arcs, scaling.memory, scaling.hubs, scaling.sparse),
    *(patterns.cycles, patterns.igraph, patterns.column, patterns.matrix),
    *(marked.directed, marked.typed),
    *(typed.webs, typed.positions, typed.typed_census, typed.typed_path, typed.even_cycles),
    *(weights.product, weights.connectome, groups.contrast, groups.study),
    *(larger.order7, larger.stream7, larger.star, larger.rings, larger.cliques),
    *(analysis.motifs, analysis.motifs_growth, analysis.similar, analysis.compare),
    *(backend.backend, egos.netdis),
    *(files.read, files.parquet, files.collection),
]
ON_REQUEST = [patterns.all_columns, analysis.mixing, sites.web6, dense.squirrel6]
JOBS = {job.__name__.replace("_", "-"): job for job in USUAL + ON_REQUEST}


def _parser():
    listing = (
        f"  {name:15}{job.__doc__}{' (only on request)' if job in ON_REQUEST else ''}"
        for name, job in JOBS.items()
    )
    parser = argparse.ArgumentParser(
        prog="python -m bench",
        description=__doc__,
        epilog="\n".join(["jobs:", *listing]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--graphs",
        type=Path,
        metavar="DIR",
        help="a folder of graphs, with ../reference, ../directed, ../hubs, ../two-mode, "
        "../weighted and ../subjects beside it where they exist (default: seeded graphs)",
    )
    parser.add_argument("--scope", type=Path, metavar="DIR", help="a built copy of SCOPE")
    parser.add_argument(
        "--release", type=Path, metavar="DIR", help="an environment that has the release installed"
    )
    parser.add_argument("--jobs", type=_names, metavar="A,B", help="run only these jobs")
    parser.add_argument("--only", type=_names, metavar="A,B", help="use only these graphs")
    parser.add_argument(
        "--timeout", type=float, metavar="S", help="fail a job if a measurement takes longer"
    )
    return parser


def _names(text):
    return text.split(",")


def _start(parser, options, scratch):
    if options.graphs and not options.graphs.is_dir():
        parser.error(f"{options.graphs} is not a folder")
    if not (cases := find_cases(options.graphs, scratch)):
        parser.error(f"{options.graphs} has no files")
    directed = find_directed_cases(options.graphs, scratch)
    graphs = cases | directed | SITES | dict.fromkeys(dense.GRAPHS)
    for kind, given, known in (("job", options.jobs, JOBS), ("graph", options.only, graphs)):
        if unknown := [name for name in given or () if name not in known]:
            parser.error(f"no {kind} {unknown[0]!r}; choose from {', '.join(known)}")
    copy = options.scope and options.scope.absolute()
    for name in scope.PROGRAMS if copy else ():
        if not scope.program(copy, name).is_file():
            parser.error(f"{scope.program(copy, name)} is missing; --scope takes a built copy")
    released = options.release and options.release.absolute()
    if released and not (released / "bin" / "rootcount").is_file():
        parser.error(f"{released} has no bin/rootcount; `make bench` installs the release")
    return Run(
        cases, directed, scratch, options.graphs, copy, released, options.only, options.timeout
    )


def _processor():
    with suppress(OSError, IndexError):
        return Path("/proc/cpuinfo").read_text().split("model name\t: ")[1].splitlines()[0]
    return platform.machine()


def main():
    parser = _parser()
    options = parser.parse_args()
    failures = 0
    # An installed package has its bytecode, and a checkout must not be timed without.
    compileall.compile_dir(Path(rc.__file__).parent, quiet=2)
    with tempfile.TemporaryDirectory(prefix="rootcount-bench-") as scratch:
        run = _start(parser, options, Path(scratch))
        os.environ["ROOTCOUNT_CACHE"] = os.path.abspath(
            os.environ.get("ROOTCOUNT_CACHE") or Path(scratch, "cache")
        )
        say(f"# rootcount {version('rootcount')} on {_processor()}, {os.cpu_count()} cores\n")
        say(
            "Unless a table says otherwise, times are wall-clock seconds of a warm library call "
            f"on one thread: the best of {REPEATS}, or of more within {BRIEF:g} s, with no repeat "
            f"after {PATIENCE:g} s. "
            "MB is the peak resident memory of the measuring process. Means are geometric."
        )
        if options.only or not options.graphs:
            say("The targets were set for each job's own real graphs, and may not suit these.")
        for job in [JOBS[name] for name in options.jobs] if options.jobs else USUAL:
            try:
                job(run)
            except (MeasurementError, rc.InputError) as error:
                failures += 1
                say(f"\n**This job failed.**\n\n```\n{error}\n```")
    say(f"\nRows whose counts differ: {run.disagreements}. Jobs that failed: {failures}.")
    return int(bool(failures or run.disagreements))


if __name__ == "__main__":
    sys.exit(main())
