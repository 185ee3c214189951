import os
from math import inf
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from rootcount.kernels import loading
from rootcount.kernels.contract.frame import Target
from rootcount.plan.nests import anchoring
from rootcount.plan.tables import Kind
from rootcount.run.prepare import target
from rootcount.run.products.work import Products

# A first example may have to wait for a kernel to compile.
settings.register_profile(
    "quick",
    max_examples=25,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def shared() -> Path:
    """The folder that holds `graphs/`, `reference/` and `files/`, which are other people's data."""
    folder = os.environ.get("ROOTCOUNT_SHARED")
    if not folder:
        pytest.skip("ROOTCOUNT_SHARED is not set")
    if not Path(folder).is_dir():
        pytest.fail(f"ROOTCOUNT_SHARED is {folder}, which is not a folder")
    return Path(folder)


@pytest.fixture
def replan(monkeypatch, request):
    """Patch the planner or the emitter, and keep their programs apart from the real ones."""
    name = loading._compiler() + request.node.nodeid + request.path.read_text()

    def forget(*patches):
        monkeypatch.setattr(loading, "_programs", {})
        monkeypatch.setattr(loading, "_compiler", lambda: name + repr(patches))
        anchoring.anchoring_for.cache_clear()

    def patch(owner, attribute, value):
        if getattr(owner, "__module__", getattr(owner, "__name__", "")).startswith(
            "rootcount.plan"
        ):
            monkeypatch.setattr(anchoring, "shipped", lambda subject: None)
        monkeypatch.setattr(owner, attribute, value)
        patched.append(attribute)
        forget(*patched)

    patched = []
    forget()
    yield patch
    anchoring.anchoring_for.cache_clear()


@pytest.fixture
def unoptimised(monkeypatch, request):
    """For tests that mostly wait for LLVM: the same kernels, without its passes.

    A run that includes the slow tests still optimises them.
    """
    if request.config.option.markexpr == "not slow":

        def plain(*fields, **named):
            return Target(*fields, **named)._replace(optimised=False)

        monkeypatch.setattr(target, "Target", plain)


@pytest.fixture
def with_hubs(monkeypatch):
    """Take so many vertices of any graph as its hubs, and as many of each graph around those."""

    def with_hubs(count):
        def hub_count(graph, degrees, order, worth=0, slowness=1):
            return min(count, graph.n) if order > 4 else 0

        monkeypatch.setattr("rootcount.run.prepare.strategy.hub_count", hub_count)
        monkeypatch.setattr("rootcount.run.runner.runner.hub_count", hub_count)
        monkeypatch.setattr("rootcount.run.whole.count_tiny", lambda *arguments: None)

    return with_hubs


@pytest.fixture
def by_products(monkeypatch):
    """Count by products of matrices wherever they can. Gives the ring of each evaluation."""
    rings, evaluate = [], Products.evaluate

    def speed_up(query, n, m):
        return inf if m and query.kind is not Kind.TUPLE else 0

    def recording(self, weights, ring, columns):
        rings.append(ring)
        return evaluate(self, weights, ring, columns)

    monkeypatch.setattr("rootcount.run.products.choice.speed_up", speed_up)
    monkeypatch.setattr("rootcount.run.whole.speed_up", speed_up)
    monkeypatch.setattr(Products, "evaluate", recording)
    yield rings
    assert rings
