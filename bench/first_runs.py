"""`python -m bench.first_runs [COUNT]`: how long seeded questions wait before they count.

Each is asked of a graph of 100 vertices and 520 edges, in a new process with an empty cache.
"""

import os
import random
import subprocess
import sys
import tempfile
import warnings
from itertools import combinations
from string import ascii_lowercase
from time import perf_counter

import networkx as nx

_PATIENCE_SECONDS = 120


def question(seed):
    """The arguments of `count`, and those of `read`."""
    rng = random.Random(seed)
    order, arrows = rng.randint(3, 10), rng.random() < 0.3
    vertex_types, edge_types = rng.random() < 0.25, rng.random() < 0.25
    weighted = rng.choice([None, None, None, "product", "intensity", "probability"])
    how = rng.choice(["copies", "copies", "copies", "induced", "forbidden", "homomorphisms"])
    edges = {(rng.randrange(v), v) for v in range(1, order)}
    density = rng.choice([0, 0.1, 0.3, 0.7])
    edges |= {pair for pair in combinations(range(order), 2) if rng.random() < density}
    names = [
        name + (f":{rng.choice('xy')}" if vertex_types and rng.random() < 0.6 else "")
        for name in ascii_lowercase[:order]
    ]

    def text(u, v):
        u, v = rng.sample([u, v], 2)
        kind = f"[{rng.choice('st')}]-" if edge_types and rng.random() < 0.6 else ""
        return f"{names[u]}-{kind}{'>' if arrows else ''}{names[v]}"

    words = [text(*edge) for edge in sorted(edges)]
    missing = sorted(set(combinations(range(order), 2)) - edges)
    if how == "forbidden":
        words += [f"{names[u]}!-{names[v]}" for u, v in rng.sample(missing, min(len(missing), 3))]
    counting = {
        "pattern": " ".join(words),
        "roots": rng.sample(ascii_lowercase[:order], rng.choice([0, 1, 1, 2, 2, 3])),
        "induced": how == "induced",
        "weighted": "product" if weighted and how == "homomorphisms" else weighted,
        "homomorphisms": how == "homomorphisms",
    }
    reading = {"directed": arrows, "weighted": bool(weighted)}
    reading |= {"vertex_types": "type"} if vertex_types else {}
    return counting, reading | ({"edge_types": "type"} if edge_types else {})


def wait(seed):
    """Print what the user is told, and then the processor's seconds until counting could begin."""
    import rootcount as rc
    from rootcount.run import engine

    def done(*arguments):
        print(f"{sum(os.times()[:4]):.1f}")
        sys.exit()

    (counting, reading), rng = question(seed), random.Random(0)
    host = nx.gnm_random_graph(100, 520, seed=0, directed=reading["directed"])
    for edge in host.edges:
        host.edges[edge].update(weight=rng.random(), type=rng.choice("st"))
    nx.set_node_attributes(host, {v: rng.choice("xy") for v in host}, "type")
    with warnings.catch_warnings(action="ignore"):
        graph = rc.read(host, **reading)
    engine.fill, warnings.showwarning = done, lambda said, *rest: print(said, flush=True)
    try:
        rc.count(graph, **counting, threads=1)
    except rc.LimitError as refusal:
        print(refusal)
    done()


def main(seeds):
    found = []
    for seed in seeds:
        with tempfile.TemporaryDirectory() as cache:
            command = [sys.executable, "-c", f"from bench.first_runs import wait; wait({seed})"]
            start, settings = perf_counter(), os.environ | {"ROOTCOUNT_CACHE": cache}
            try:
                ended = subprocess.run(
                    command, env=settings, stdout=subprocess.PIPE, timeout=_PATIENCE_SECONDS
                )
                *said, seconds = ended.stdout.decode().splitlines()
            except subprocess.TimeoutExpired as stopped:
                said = [*(stopped.stdout or b"").decode().splitlines(), "stopped"]
                seconds = perf_counter() - start
        found.append((float(seconds), seed, said))
        print(f"{seed}: {float(seconds):.1f} s", *said, flush=True)
    print("The slowest:")
    for seconds, seed, said in sorted(found, reverse=True)[:5]:
        print(f"{seconds:.1f} s", question(seed)[0], *said)


if __name__ == "__main__":
    main(range(int(sys.argv[1]) if sys.argv[1:] else 200))
