"""Random graphs, saved in random ways, read as themselves or raise a question that offers them.

Run this file to count the questions by kind of table: `python tests/reading/test_right_or_asks.py`.
"""

import random
import tempfile
import warnings
from collections import Counter
from pathlib import Path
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
KNOWN = ["source", "node1", "u", "i"]


class Table(NamedTuple):
    rows: list[list[object]]
    edges: set[frozenset[str]]
    #: What the count of questions calls it.
    kind: str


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
    labels = "words" if isinstance(names[0], str) else "none" if form == "bare" else "numbers"
    pairs = len(edges) * (1 + is_symmetric) / (n * (n - 1))
    is_full = n > 3 and pairs >= 0.9
    return Table(rows, named, "matrix, full" if is_full else f"matrix, labels: {labels}")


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
    return Table([names] * header + rows, named, kind_of(names, header, rows, (left, left + 1)))


def kind_of(names, is_headed, rows, ends):
    others = [name for index, name in enumerate(names) if index not in ends]
    is_numbered = isinstance(rows[0][ends[0]], int) and ends == (0, 1)
    if is_headed:
        kind = "known names" if set(KNOWN) & set(names) else "other names"
    elif is_numbered and others in ([], ["weight"], ["count"]):
        kind = "pairs of numbers"
    else:
        kind = "no header, ends first" if ends == (0, 1) else "no header, ends later"
    return f"{kind}, {'30 rows or more' if len(rows) >= 30 else 'fewer rows'}"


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
    return "".join(line + end for line in lines).encode(encoding)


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
    is_headed, (a, b) = pick.random() < 0.5, sorted(map(names.index, ends))
    named = {frozenset((str(row[a]), str(row[b]))) for row in rows}
    return Table([names] * is_headed + rows, named, kind_of(names, is_headed, rows, (a, b)))


def source_of(make, seed, path):
    pick = random.Random(seed)
    table = make(pick)
    if make is not table_with_decoys:
        path.write_bytes(saved(table, pick))
    elif pick.random() < 0.2:
        is_headed = "names" in table.kind
        return table, pd.DataFrame(
            table.rows[is_headed:], columns=table.rows[0] if is_headed else None
        )
    else:
        delimiter = pick.choice(",;\t")
        path.write_text("".join(delimiter.join(map(str, row)) + "\n" for row in table.rows))
    return table, path


def edges_of(source, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rc.RootcountWarning)
        graph = rc.read(source, **options)
    return {frozenset(map(str, edge)) for edge in graph.labels[graph.edges].tolist()}


def verdict(make, seed, path):
    """The kind of the table, and "right", "asks", or what went wrong."""
    table, source = source_of(make, seed, path)
    try:
        return table.kind, "right" if edges_of(source) == table.edges else f"wrong at {seed}"
    except rc.AmbiguityError as question:
        # Every choice must work as it is, so an error here fails the test.
        graphs = [edges_of(source, **choice.options) for choice in question.choices]
        return table.kind, "asks" if table.edges in graphs else f"not offered at {seed}"
    except rc.InputError:
        return table.kind, f"refused at {seed}"


GENERATORS = [random_matrix, random_edge_table, table_with_decoys]


@pytest.mark.parametrize("make", GENERATORS)
@pytest.mark.parametrize(
    "seeds",
    [range(400), pytest.param(range(400, 10_000), marks=pytest.mark.slow)],
    ids=["few", "many"],
)
def test_a_table_is_read_rightly_or_asks(tmp_path, make, seeds):
    verdicts = Counter(verdict(make, seed, tmp_path / "table.txt") for seed in seeds)
    assert {outcome for _, outcome in verdicts} <= {"right", "asks"}
    # Asking about everything would pass the rest.
    assert sum(n for (_, outcome), n in verdicts.items() if outcome == "right") > 0.6 * len(seeds)
    for kind in "known names, 30 rows or more", "pairs of numbers, 30 rows or more":
        assert verdicts[kind, "asks"] <= 0.02 * (verdicts[kind, "asks"] + verdicts[kind, "right"])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for make in GENERATORS:
            tally = Counter(verdict(make, seed, Path(folder, "t.txt")) for seed in range(10_000))
            print(make.__name__, *(f"{n:6} {key}" for key, n in sorted(tally.items())), sep="\n")
