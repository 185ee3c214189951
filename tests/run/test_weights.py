"""A weighted result has the same bits however it is run."""

import pytest
from weighted_hosts import Weighted

import rootcount as rc

pytestmark = pytest.mark.filterwarnings("ignore:resumed from")

CASE = Weighted.random("chances", 24, 0.4)
KINDS = [
    "probability",
    *(pytest.param(k, marks=pytest.mark.slow) for k in ("product", "intensity")),
]


def census(how, graph=CASE.graph, **options):
    return rc.census(graph, 3, induced=True, weighted=how, **options)


@pytest.mark.parametrize("how", KINDS)
def test_threads_memory_and_a_resume(how, killed_after, least_memory, tasks_run):
    first = census(how, threads=1)
    CASE.check(first, True, how)
    least = least_memory(lambda memory: census(how, memory=memory, threads=2))
    killed_after(2, lambda: census(how, checkpoint="kept", threads=2))
    for options in {}, {"memory": least}, {"checkpoint": "kept"}:
        assert census(how, threads=2, **options).values.tobytes() == first.values.tobytes()
    tasks_run.clear()
    assert census(how, checkpoint="kept").values.tobytes() == first.values.tobytes()
    assert not tasks_run


def test_a_dry_run(tasks_run):
    estimate = rc.dry_run(rc.census, CASE.graph, 3, induced=True, weighted="probability")
    assert (estimate.rows, estimate.columns, tasks_run) == (24, 4, [])


def test_a_checkpoint_is_for_its_own_weights():
    census("probability", checkpoint="kept")
    (u, v), *_ = CASE.weights
    other = CASE._replace(weights=CASE.weights | {(u, v): 0.123, (v, u): 0.123})
    with pytest.raises(rc.InputError, match="another graph"):
        census("probability", other.graph, checkpoint="kept")
    for how in None, "product":
        with pytest.raises(rc.InputError, match="another"):
            census(how, checkpoint="kept")


@pytest.mark.parametrize("other", [{"homomorphisms": True}, {"pattern": "a-b-c a!-c"}])
def test_a_checkpoint_is_for_its_own_kind_of_count(other):
    rc.count(CASE.graph, "a-b-c", checkpoint="kept")
    with pytest.raises(rc.InputError, match="another"):
        rc.count(CASE.graph, **{"pattern": "a-b-c"} | other, checkpoint="kept")
