"""NetworkX with our backend, beside NetworkX by itself."""

from bench.digests import close, same
from bench.report import at_least, figure, row, table


def backend(run):
    """NetworkX's functions through the backend, with the conversion of the graph"""
    headings = ("Backend, s", "NetworkX, s", "Speed-up", "Agrees with")
    table(backend.__doc__, "Graph", "Function", *headings)

    def race(case, function, target, agree, **arguments):
        ours, theirs = (
            run.measure("backend.call", file=case.file, function=function, ours=side, **arguments)
            for side in (True, False)
        )
        cells = figure(ours.seconds), figure(theirs.seconds)
        checks = run.agreement({"NetworkX": agree(ours.digests, theirs.digests)})
        name = f"{function}, weighted" if "weight" in arguments else function
        row(case.name, name, *cells, at_least(theirs.seconds / ours.seconds, target), checks)

    for case in run.graphs(["email-Enron"]):
        race(case, "triangles", 1.5, same)
        race(case, "clustering", 20, close, weight="weight")
        race(case, "square_clustering", 20, same)
    for case in (case for case in run.digraphs() if case.name in ("email-Eu-core", "arrows")):
        race(case, "triadic_census", 50, same, directed=True)
