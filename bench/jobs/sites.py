"""Hubs that are adjacent and share their neighbours, as a web site's menu does."""

import json
from functools import cache

import rootcount as rc
from bench.digests import same
from bench.graphs import SITES, saved
from bench.jobs import release
from bench.report import at_least, at_most, cost, figure, row, table, times, verdict

#: Pairs of an order and a k at which the release takes seconds, for few hubs and for many.
_SMALL = {"few": [(5, 200), (5, 2000), (6, 100), (6, 500)], "many": [(5, 200), (6, 100)]}
_HOUR = 3600


def _site(run, name, k):
    return saved(run.scratch, f"{name}-{k}", *SITES[name](k))


def _census(run, file, order, **options):
    return run.measure("ours.counts", file=file, function="census", order=order, **options)


def dry_run(run, file, order, seconds):
    """A cell for the dry run's estimate, over the seconds that the run took."""
    ratio = run.measure("ours.estimate", file=file, order=order).seconds / seconds
    return f"{times(ratio)} (within 3×: {verdict(1 / 3 <= ratio <= 3)})"


def _growth(run, title, order, least):
    sizes = [cell for k in (least, 10 * least) for cell in (f"k = {k:,}, s", "Its dry run")]
    table(title, "Graph", *sizes, "Times as long", "Agrees with")
    for name in run.chosen(SITES):
        files = [_site(run, name, k) for k in (least, 10 * least)]
        small, large = found = [_census(run, file, order) for file in files]
        cells = []
        for file, ours in zip(files, found, strict=True):
            cells += figure(ours.seconds), dry_run(run, file, order, ours.seconds)
        # EVOKE's own time grows with k squared.
        evoke = run.measure("peers.evoke", file=files[0])
        fglt = run.measure("peers.fglt", file=files[1], induced=False)
        checks = {
            "EVOKE on the small": same(small.digests[:73], evoke.digests),
            "FGlT on the large": same(large.digests[:15], fglt.digests),
        }
        row(name, *cells, at_most(large.seconds / small.seconds, 20), run.agreement(checks))


def sites5(run):
    """Order 5 per vertex where adjacent hubs share k neighbours, for ten times the k"""
    _growth(run, sites5.__doc__, 5, 2000)


def sites6(run):
    """Order 6 per vertex where adjacent hubs share k neighbours, for ten times the k"""
    _growth(run, sites6.__doc__, 6, 1000)


def _against_the_release(run, title, cases):
    if release.begin(run, title, "Graph", "Order", "k", *release.HEADINGS):
        for name, order, k in cases:
            options = {"file": _site(run, name, k), "function": "census", "order": order}
            release.compare(run, [name, str(order), f"{k:,}"], "ours.counts", **options)


def small_sites(run):
    """Small sites, against the release"""
    sizes = dict.fromkeys(SITES, "few") | {"site8": "many", "site20-half": "many"}
    cases = [(name, *size) for name in run.chosen(SITES) for size in _SMALL[sizes[name]]]
    _against_the_release(run, small_sites.__doc__, cases)


@cache
def _loaded(scratch, path):
    graph = rc.read(path)
    return saved(scratch, "web", graph.n, graph.edges)


def _web(run):
    """The name, file and digests of a real web graph, or else of a site, which has none."""
    if not (path := run.beside("hubs/cnr-2000.txt.xz")):
        return "site3, k = 20,000", _site(run, "site3", 20_000), None
    known = json.loads(path.with_name("cnr-2000.json").read_text())["vertex_5"]
    return "cnr-2000", _loaded(run.scratch, path), known


def web(run):
    """Order 5 per vertex on a web graph, against the release's order 4"""
    headings = ("Seconds", "MB", "Its dry run", "The release's order 4, s", "Times as long")
    table(web.__doc__, "Graph", *headings, "Agrees with")
    name, file, known = _web(run)
    ours = _census(run, file, 5, threads=1)
    against, checks = ["-", "-"], {"reference": known and same(ours.digests, known)}
    if run.release:
        then = _census(run, file, 4, released=True)
        against = [figure(then.seconds), at_most(ours.seconds / then.seconds, 20)]
        checks["the release to order 4"] = same(ours.digests[:15], then.digests)
    row(name, *cost(ours), dry_run(run, file, 5, ours.seconds), *against, run.agreement(checks))


def web_threads(run):
    """Order 5 per vertex on a web graph, on two threads"""
    table(web_threads.__doc__, "Graph", "One, s", "MB", "Two, s", "MB", "Speed-up", "Agrees with")
    name, file, known = _web(run)
    one, two = (_census(run, file, 5, threads=threads) for threads in (1, 2))
    checks = {"one thread": same(one.digests, two.digests)}
    checks["reference"] = known and same(two.digests, known)
    ratio = at_least(one.seconds / two.seconds, 1.7)
    row(name, *cost(one), *cost(two), ratio, run.agreement(checks))


def web6_dry(run):
    """The dry run of order 6 per vertex on a web graph"""
    table(web6_dry.__doc__, "Graph", "Estimate, s")
    name, file, _ = _web(run)
    row(name, figure(run.measure("ours.estimate", file=file, order=6).seconds))


def web6(run):
    """Order 6 per vertex on a web graph, if its dry run says less than an hour"""
    table(web6.__doc__, "Graph", "Seconds", "MB", "Its dry run", "Agrees with")
    name, file, known = _web(run)
    if (seconds := run.measure("ours.estimate", file=file, order=6).seconds) > _HOUR:
        row(name, "not run", "-", f"{figure(seconds)} s", "-")
        return
    ours = _census(run, file, 6)
    checks = run.agreement({"reference to order 5": known and same(ours.digests[:73], known)})
    row(name, *cost(ours), dry_run(run, file, 6, ours.seconds), checks)
