"""Random graphs, saved in random ways, are never read as another graph in silence.

Each table reads as its graph, or else a refusal or a note names the option that makes it right.
"""

import random
import re
from collections import Counter
from typing import NamedTuple

import pandas as pd
import pytest

import rootcount as rc

DELIMITERS = [",", ";", "\t", " ", ", ", "|"]
LABELS = [
    lambda v: v,
    lambda v: v + 1,
    lambda v: 100 + 7 * v,
    lambda v: f"gene{v + 1}",
    lambda v: "ABCDEFGHIJKLMNOPQRSTUVWXYZ"[v % 26] * (1 + v // 26),
]
TITLES = ["Network", "Table S1", "Links between the proteins of the second screen"]
HEADERS = [("source", "target"), ("node1", "node2"), ("u", "v"), ("Left", "Right")]


class Table(NamedTuple):
    rows: list[list[object]]
    edges: set[frozenset[str]]
    #: The options that say how it is laid out.
    options: dict[str, object]


def random_edges(pick):
    n = pick.choice([3, 3, 4, 4, 5, 6, 8, 12, 30])
    density = pick.choice([0.2, 0.5, 0.9])
    edges = [(a, b) for a in range(n) for b in range(a) if pick.random() < density] or [(1, 0)]
    return n, [edge[:: pick.choice([1, -1])] for edge in edges]


def decimal(pick):
    return round(pick.uniform(0.01, 0.99), 2)


def random_matrix(pick):
    n, edges = random_edges(pick)
    weight = pick.choice([lambda _: 1, lambda pick: pick.randint(1, 9), decimal])
    diagonal = pick.choice([lambda _: 0, lambda _: 1, lambda _: "nan", lambda _: "NA", weight])
    cells = [[diagonal(pick) if a == b else 0 for b in range(n)] for a in range(n)]
    is_symmetric = pick.random() < 0.7
    for a, b in edges:
        cells[a][b] = weight(pick)
        cells[b][a] = cells[a][b] * is_symmetric or 0
    names = [pick.choice(LABELS)] * n
    names = [name(v) for v, name in enumerate(names)]
    form = pick.choice(["bare", "bare", "names", "labels", "both", "both", "corner", "r"])
    if form in ("labels", "both", "corner", "r"):
        cells = [[name, *row] for name, row in zip(names, cells, strict=True)]
    corner = {"names": [], "r": [], "both": [""], "corner": ["id"]}.get(form)
    rows = cells if corner is None else [[*corner, *names], *cells]
    names = range(n) if form == "bare" else names
    named = {frozenset(str(names[v]) for v in edge) for edge in edges}
    return Table(rows, named, {"format": "adjacency", "header": corner is not None})


def random_edge_table(pick):
    _, edges = random_edges(pick)
    pick.choice([pick.shuffle, list.sort])(edges)
    label = pick.choice(LABELS)
    extras = {
        "id": lambda i: i,
        "time": lambda i: 20 * i + 100,
        "count": lambda _: pick.randint(1, 5),
        "weight": lambda _: decimal(pick),
        "kind": lambda _: pick.choice(["binds", "blocks"]),
        "key": lambda i: f"e{i}",
    }
    left, right = pick.choice([0, 0, 1, 2]), pick.choice([0, 1, 2])
    names = pick.sample(sorted(extras), left + right)
    rows = [[extras[name](i) for name in names] for i in range(len(edges))]
    for row, edge in zip(rows, edges, strict=True):
        row[left:left] = map(label, edge)
    names[left:left] = pick.choice(HEADERS)
    header = pick.random() < 0.5
    named = {frozenset(str(label(v)) for v in edge) for edge in edges}
    options = {"ends": f"{left + 1},{left + 2}", "header": header, "size_line": False}
    return Table([names] * header + rows, named, options)


def saved(table, pick):
    delimiter = pick.choice(DELIMITERS)
    sign = pick.choice(".,") if "," not in delimiter else "."
    lines = [delimiter.join(str(cell).replace(".", sign) for cell in row) for row in table.rows]
    if pick.random() < 0.2:
        lines.insert(
            pick.randrange(len(lines)), pick.choice(["", delimiter * len(table.rows[0][1:])])
        )
    if pick.random() < 0.2:
        padding = delimiter * pick.choice([0, len(table.rows[0]) - 1])
        lines[:0] = [pick.choice(TITLES) + padding, *[padding] * pick.randrange(2)]
    end = pick.choice(["\n", "\r\n", "\r"])
    encoding = pick.choice(["utf-8", "utf-8-sig", "utf-16"])
    return "".join(line + end for line in lines).encode(encoding), delimiter[0]


def outcome(load, content, **options):
    """The edges, or None if the table is refused, and all that was said."""
    try:
        result = load(content, "table.txt", **options)
    except rc.InputError as error:
        return None, str(error)
    return {frozenset(map(str, edge)) for edge in result.edges}, result.said


def verdict(load, make, seed):
    pick = random.Random(seed)
    table = make(pick)
    content, delimiter = saved(table, pick)
    edges, said = outcome(load, content)
    if edges == table.edges:
        return "right"
    # The options that were named must be enough, or lead to a message that names the next.
    right, given = table.options | {"delimiter": delimiter}, {}
    for _ in right:
        if re.search(r"line 1: .*('Table S1|'Links|'the'|the usual)", said):
            return "noted"  # A title of several words can pass for a row, and its line is named.
        given |= {name: right[name] for name in right if name.replace("_", "-") in said}
        again, said = outcome(load, content, **given)
        if again == table.edges:
            return "refused" if edges is None else "noted"
    return f"seed {seed}: {content!r} with {given}: {said}"


@pytest.mark.parametrize("make", [random_matrix, random_edge_table])
@pytest.mark.parametrize(
    "seeds",
    [range(400), pytest.param(range(400, 10_000), marks=pytest.mark.slow)],
    ids=["few", "many"],
)
def test_no_table_is_wrong_in_silence(load, make, seeds):
    verdicts = Counter(verdict(load, make, seed) for seed in seeds)
    assert verdicts.keys() <= {"right", "refused", "noted"}
    # Refusing everything would pass the rest.
    assert verdicts["right"] > len(seeds) * (0.85 if make is random_matrix else 0.6)


REMARKS = ["checked", "seen twice", "new", "old", "to do", "fine"]
#: The usual name of each kind of decoy, and what it holds in row i.
DECOYS = {
    "row": lambda pick, i, own: own % 2 + i,
    "key": lambda pick, i, own: f"e{i + 1}",
    "layer": lambda pick, i, own: [0, 1, 7, 2020, "ppi"][own % 5],
    "year": lambda pick, i, own: pick.randint(2015, 2020),
    "time": lambda pick, i, own: 1_385_982_020 + 20 * (i // 2),
    "step": lambda pick, i, own: i // 3,
    "date": lambda pick, i, own: f"2021-03-{pick.randint(1, 28):02}",
    "count": lambda pick, i, own: pick.randint(1, [1, 5, 50][own % 3]),
    "weight": lambda pick, i, own: decimal(pick),
    "remarks": lambda pick, i, own: pick.choice(REMARKS[: 2 + own % 5]),
}


def table_with_decoys(pick):
    """The rows, with any header, and the columns of the ends."""
    _, edges = random_edges(pick)
    pick.choice([pick.shuffle, list.sort])(edges)
    label, own = pick.choice(LABELS), pick.randrange(30)
    ends = pick.choice([*HEADERS, ("i", "j"), ("p", "q")])
    names = [*ends, *pick.sample(sorted(DECOYS), pick.randint(1, 4))]
    pick.shuffle(names)
    rows = [
        [label(edge[ends.index(n)]) if n in ends else DECOYS[n](pick, i, own) for n in names]
        for i, edge in enumerate(edges)
    ]
    is_headed = pick.random() < 0.5
    return names if is_headed else [], rows, sorted(map(names.index, ends))


def decoy_verdict(load, take, seed):
    pick = random.Random(seed)
    names, rows, (a, b) = table_with_decoys(pick)
    expected = {frozenset((str(row[a]), str(row[b]))) for row in rows}
    if pick.random() < 0.2:
        source = pd.DataFrame(rows, columns=names or None)
        edges, said = outcome(lambda *_: take(source), None)
    else:
        delimiter = pick.choice(",;\t")
        source = "".join(delimiter.join(map(str, row)) + "\n" for row in [names, *rows] if row)
        edges, said = outcome(load, source)
    if edges == expected:
        return "right"
    # A table of a few rows can also pass for a matrix, or lose its first row to a header.
    if re.search(
        r"columns? .*(--ends|ends=)|matrix.*(--ends|ends=|edges)|-header|-size-line", said
    ):
        return "refused" if edges is None else "noted"
    return f"seed {seed}: {source!r}: {said}"


@pytest.mark.parametrize(
    "seeds",
    [range(600), pytest.param(range(600, 10_000), marks=pytest.mark.slow)],
    ids=["few", "many"],
)
def test_no_decoy_is_an_end_in_silence(load, take, seeds):
    verdicts = Counter(decoy_verdict(load, take, seed) for seed in seeds)
    assert verdicts.keys() <= {"right", "refused", "noted"}
    assert verdicts["right"] > 0.6 * len(seeds)
