"""Which patterns differ between groups of graphs."""

import shutil

import numpy as np

from bench.digests import close
from bench.graphs import correlations
from bench.report import at_least, at_most, cost, figure, megabytes, row, table, verdict


def _subjects(run):
    """The name of 32 connectomes in four groups, and what a measurement needs of them."""
    if path := run.beside("subjects/mice.tar.xz"):
        listed = np.loadtxt(path.with_name("participants.csv"), str, delimiter=",", skiprows=1)
        groups = [group for _, group, *_ in sorted(listed.tolist())]
        reading = {"density": 0.1, "member": "*.edgelist"}
        return "Mice", {"path": str(path), "reading": reading, "groups": groups}
    np.save(path := run.scratch / "subjects.npy", [correlations(332, seed) for seed in range(32)])
    return "Seeded", {"path": str(path), "reading": {"density": 0.1}, "groups": [*"abcd"] * 8}


def contrast(run):
    """9,999 relabellings per vertex, against SciPy's `permutation_test`, scaled from 199"""
    headings = (
        "Seconds",
        "MB",
        "MB for 999",
        "With two covariates, s",
        "SciPy, s",
        "Speed-up",
        "Agrees with",
    )
    table(contrast.__doc__, "Graphs", *headings)
    name, given = _subjects(run)
    ours, few = (run.measure("answers.contrast", permutations=k, **given) for k in (9999, 999))
    scipy = run.measure("answers.scipy_contrast", permutations=199, **given)
    cells = figure(9999 * ours.seconds), megabytes(ours.peak), megabytes(few.peak)
    fixed = run.measure("answers.contrast", permutations=9999, covariates=2, **given)
    cells += (figure(9999 * fixed.seconds),)
    cells += figure(9999 * scipy.seconds), at_least(scipy.seconds / ours.seconds, 10)
    row(name, *cells, run.agreement({"SciPy's F": close(ours.digests, scipy.digests)}))


def study(run):
    """A whole `contrast` per vertex on a folder of matrices of 400 regions, at 10% density"""
    headings = ("100 graphs, s", "MB", "1,000 graphs, s", "MB", "Under 2 GB", "Times as long")
    table(study.__doc__, *headings, "Agrees with")
    folder, found = run.scratch / "study", []
    for added in (range(100), range(100, 1000)):
        for seed in added:
            (group := folder / "ab"[seed % 2]).mkdir(parents=True, exist_ok=True)
            np.save(group / f"{seed}.npy", correlations(400, seed))
        found.append(run.afresh().measure("answers.study", folder=str(folder)))
    shutil.rmtree(folder)
    few, many = found
    checks = run.agreement({"the density": close(few.digests + many.digests, [[0.1]] * 4)})
    growth = at_most(many.seconds / few.seconds, 11)
    row(*cost(few), *cost(many), verdict(many.peak <= 2e9), growth, checks)
