"""Forbidden edges and arcs against brute force."""

import random
from itertools import combinations, permutations

import pytest

import brute_marks
import brute_values
import rootcount as rc
from hosts import nonzero
from marked import LETTERS, Marked, Shape

pytestmark = pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")

PLAIN = Marked.random(9, 0.5, False, "XXY", "sst", seed=3)
DIRECTED = Marked.random(9, 0.6, True, "XXY", "sst", seed=3)
QUICK = ["a-b-c-d a!-c", "a->b->c b!->a a!->c", "a:X-[s]-b-[s]-c a!-c"]
SLOW = [
    "a!-b",
    "a-b c!-a",
    "a-b c-d a!-c b!-d",
    "a-b a-c a-d b!-c",
    "a-b-c-d-a a!-c",
    "a-b-c-d-e-a a!-c a!-d",
    "a-b-c-d-e-f a!-f b!-e",
    "a-b-c-d-e-f-g-a a!-d b!-e c!-f",
    "a!->b",
    "a-b-c a!->c",
    "a->b->c a!-c",
    "a:X-b:Y-c:X a!-c",
    "a:X-b:X c:Y!-a",
    "a-[s]->b-[t]->c c!->a c!->b",
]


def host_of(text):
    return DIRECTED if ">" in text or "<" in text else PLAIN


def check(host, text, roots, induced=False):
    found = rc.count(host.graph, text, [LETTERS[root] for root in roots], induced)
    true = brute_values.counts(host.n, host.facts, text, roots, induced)
    assert nonzero(found) == true
    return true


def cases(quick, slow):
    return [*quick, *(pytest.param(each, marks=pytest.mark.slow) for each in slow)]


@pytest.mark.parametrize("text", cases(QUICK, SLOW))
def test_every_kind_of_roots(text):
    order, _ = brute_values.read(text)
    for roots in (), (0,), (1, 0), (0, 2), (2, 0, 1):
        if max(roots, default=0) < order:
            assert check(host_of(text), text, roots)


@pytest.mark.parametrize("text", cases(QUICK[:1], QUICK[1:] + SLOW[:5]))
def test_with_induced(text):
    assert check(host_of(text), text, (), True)
    assert check(host_of(text), text, (1,), True)


def test_a_forbidden_reverse_breaks_a_symmetry_that_induced_would_keep():
    text, graph = "a->b<-c b!->a", DIRECTED.graph
    (total,) = check(DIRECTED, text, (), True).values()
    assert total == 2 * rc.count(graph, "a->b<-c", induced=True)["count"][0]
    assert rc.count([graph, graph], text, induced=True)["count"].tolist() == [total, total]
    assert len(list(rc.copies(graph, text, induced=True))) == total


@pytest.mark.parametrize("text", cases(QUICK, SLOW))
def test_copies(text):
    host, (order, facts) = host_of(text), brute_values.read(text)
    text = " ".join([*LETTERS[:order], text])
    listed = list(rc.copies(host.graph, text))
    maps = brute_values.counts(host.n, host.facts, text, range(order))
    assert set(listed) <= set(maps)

    def image(copy):
        moved = {brute_marks.renamed(fact, copy) for fact in facts}
        turned = {(w, v, u, k) for w, *ends, k in moved if w.endswith("edge") for u, v in [ends]}
        return frozenset(moved | turned | set(copy))

    assert sorted(map(hash, map(image, listed))) == sorted(map(hash, set(map(image, maps))))


@pytest.mark.parametrize("text", cases(["a-b-c-d", "a->b<->c->d"], ["a:X-b-c:X-d-e", "a->b c-d"]))
def test_forbidding_all_that_is_missing_equals_induced(text):
    graph, (order, facts) = host_of(text).graph, brute_values.read(text)
    facts = brute_marks.closure(facts)
    words = [
        f"{LETTERS[u]}!-{LETTERS[v]}"
        for u, v in combinations(range(order), 2)
        if ("edge", u, v, None) not in facts
    ]
    words += [
        f"{LETTERS[v]}!->{LETTERS[u]}"
        for u, v in permutations(range(order), 2)
        if ("arc", u, v, None) in facts and ("arc", v, u, None) not in facts
    ]
    for roots in "", "b", "a,c":
        induced = nonzero(rc.count(graph, text, roots, induced=True))
        assert nonzero(rc.count(graph, " ".join([text, *words]), roots)) == induced != {}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_random_patterns(seed):
    rng = random.Random(seed)
    host = Marked.random(9, rng.uniform(0.3, 0.7), seed % 2, "XY", "st", seed)
    shape = Shape.within(host, 3 + seed % 4, False, rng)
    facts, words = brute_marks.closure(shape.facts), [shape.text]
    for u, v in permutations(range(shape.order), 2):
        if rng.random() < 0.2 and ("edge", u, v, None) not in facts:
            words.append(f"{LETTERS[u]}!-{'>' if host.directed and u < v else ''}{LETTERS[v]}")
        elif (
            rng.random() < 0.3 and ("arc", v, u, None) in facts and ("arc", u, v, None) not in facts
        ):
            words.append(f"{LETTERS[u]}!->{LETTERS[v]}")
    check(host, " ".join(words), rng.sample(range(shape.order), seed // 4 % 4))


def test_collections_matrices_and_files(tmp_path):
    text, hosts = QUICK[0], [Marked.random(8, 0.5, False, seed=seed) for seed in (1, 2)]
    totals = rc.count([host.graph for host in hosts], text)
    true = [brute_values.counts(host.n, host.facts, text)[()] for host in hosts]
    assert totals["count"].tolist() == true
    totals.write(tmp_path / "totals.npz")
    assert rc.load(tmp_path / "totals.npz").patterns[0].non_edges == ((0, 2),)
    matrix = rc.connection_matrix(PLAIN.graph, text, "a", "c").matrix
    assert dict(matrix.todok()) == brute_values.counts(PLAIN.n, PLAIN.facts, text, (0, 2))
