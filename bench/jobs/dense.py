"""Dense graphs: full weighted matrices, dense cores, twins and cliques."""

from bench.digests import close, same
from bench.graphs import Case, random_graph, saved, with_twins
from bench.jobs import release
from bench.jobs.sites import dry_run
from bench.report import at_least, at_most, cost, figure, row, say, table

_K4 = 14
#: Those beside the usual graphs. A semicolon, since commas part the names given to `--only`.
GRAPHS = ("wiki-squirrel", "G(2200;0.35)", "G(1000;0.6)", "G(400;0.3)")


def _file(run, name):
    """That of a seeded G(n, p) or a real graph, or None if it is missing or not wanted."""
    if not run.chosen([name]):
        return None
    if name.startswith("G("):
        n, density = name[2:-1].split(";")
        return saved(run.scratch, name, *random_graph(int(n), float(density)))
    if path := run.beside(f"dense/{name}.txt.gz"):
        return Case(name, path, run.scratch).file
    return run.cases[name].file if name in run.cases else None


def full_matrices(run):
    """Full weighted matrices, per vertex, against NumPy"""
    others = ("Intensity, s", "Probability, s", "With signs, s", "The slowest of those")
    headings = ("Product, s", "MB", "NumPy, s", "Times as long", *others, "Agrees with")
    table(full_matrices.__doc__, "Query", "Vertices", *headings)
    for label, n, pattern, options in (
        ("Triangles", 2000, "K3", {"function": "count", "pattern": "K3", "roots": "a"}),
        ("4-cycles", 2000, "C4", {"function": "count", "pattern": "C4", "roots": "a"}),
        ("Order 4, against K4 alone", 400, "K4", {"function": "census", "order": 4}),
        ("Order 5, against K4 alone", 100, "K4", {"function": "census", "order": 5}),
    ):
        ours, *rest = (
            run.measure("matrices.ours", n=n, weighted=how, signed=signed, **options)
            for how, signed in zip(
                ("product", "intensity", "probability", "product"), (0, 0, 0, 1), strict=True
            )
        )
        numpy = run.measure("matrices.numpy", n=n, pattern=pattern)
        ratio = ours.seconds / numpy.seconds
        cells = [*cost(ours), figure(numpy.seconds), at_most(ratio, 3) if n > 100 else "-"]
        cells += [figure(each.seconds) for each in rest]
        cells.append(at_most(max(each.seconds for each in rest) / ours.seconds, 2))
        own = ours.digests[_K4:][:1] or ours.digests
        row(label, f"{n:,}", *cells, run.agreement({"NumPy": close(own, numpy.digests)}))
    say(f"\n- BLAS ran the kernel {', '.join(run.measure('matrices.kernel').digests)}.")
    if run.release:
        then = run.measure("matrices.ours", released=True, n=n, weighted="product", **options)
        checks = run.agreement({"the release": close(ours.digests, then.digests)})
        ratio = at_least(then.seconds / ours.seconds, 30)
        say(f"- Order 5 takes the release {figure(then.seconds)} s: {ratio}. Agrees with {checks}.")


def _censuses(run, title, cases):
    """The targets are for a processor with AVX-512. Without it, half will do."""
    if not release.begin(run, title, "Graph", "Order", "Its dry run", *release.HEADINGS):
        return
    for name, order, target in cases:
        if file := _file(run, name):
            options = {"file": file, "function": "census", "order": order}
            now, then = run.in_turns("ours.counts", **options)
            labels = name, str(order), dry_run(run, file, order, now.seconds)
            release.report(run, labels, now, then, target)


def cores(run):
    """Dense graphs without weights, per vertex, against the release"""
    cases = [("G(2200;0.35)", 4, 6), ("wiki-squirrel", 5, 5), ("G(1000;0.6)", 5, 5)]
    _censuses(run, cores.__doc__, [*cases, ("G(400;0.3)", 6, 2), ("facebook", 6, 2)])


def squirrel6(run):
    """Order 6 per vertex on wiki-squirrel, against the release, which takes a quarter of an hour"""
    _censuses(run, squirrel6.__doc__, [("wiki-squirrel", 6, 5)])


def twins(run):
    """Order 6 per vertex, with each vertex replaced by five twins"""
    headings = ("Seconds", "With twins, s", "MB", "Times as long", "Its dry run", "Agrees with")
    table(twins.__doc__, "Graph", *headings)
    for case in run.graphs(["web-spam"]):
        file = saved(run.scratch, f"{case.name}-twins", *with_twins(case.graph, 5))
        one = run.afresh().census(case, 6)
        five = run.measure("ours.counts", file=file, function="census", order=6)
        fglt = run.measure("peers.fglt", file=file, induced=False)
        cells = figure(one.seconds), *cost(five), at_most(five.seconds / one.seconds, 4)
        checks = run.agreement({"FGlT to order 4": same(five.digests[:15], fglt.digests)})
        row(case.name, *cells, dry_run(run, file, 6, five.seconds), checks)


def clique_totals(run):
    """Totals of cliques, against the release"""
    if not release.begin(run, clique_totals.__doc__, "Graph", "Clique", *release.HEADINGS):
        return
    cases = [("wiki-squirrel", 3, {"target": 4}), ("wave", 3, {"target": 2})]
    cases += [(g, k, {}) for g in ("facebook", "wiki-squirrel", "email-Enron") for k in range(4, 8)]
    for name, order, target in cases:
        if file := _file(run, name):
            options = {"file": file, "function": "count", "pattern": f"K{order}"}
            release.compare(run, [name, f"K{order}"], "ours.counts", **target, **options)
