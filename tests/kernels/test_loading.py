"""A query is planned once, and its fingerprint covers all its code."""

import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from time import sleep

import pytest

from rootcount.kernels import building, loading
from rootcount.kernels.contract.frame import WIDTHS, Target
from rootcount.kernels.routines import support
from rootcount.patterns.counting import PLAIN
from rootcount.plan.planner import plan
from rootcount.plan.strategy import USUAL
from rootcount.queries.question import ask_census

QUERY, TARGET = (
    ask_census(4, "vertex", PLAIN).query,
    Target(64, 32, WIDTHS, dense=True, checked=False),
)


def test_eight_threads_plan_a_cold_query_once(replan, monkeypatch, tmp_path):
    monkeypatch.setenv("ROOTCOUNT_CACHE", str(tmp_path))
    planned, together = [], threading.Barrier(8)

    def slowly(*arguments):
        planned.append(arguments)
        sleep(0.2)
        return plan(*arguments)

    def ask(thread):
        together.wait()
        return loading.program(QUERY, USUAL, TARGET)

    replan(loading, "plan", slowly)
    with ThreadPoolExecutor(8) as threads:
        assert len(set(threads.map(ask, range(8)))) == len(planned) == 1


def _changed(made):
    """The same function with one more instruction."""
    if isinstance(made, building.Emitted):
        return made._replace(code=made.code.replace("done:", "done:\n%spare = add i64 1, 1"))
    (made[0] if isinstance(made, tuple) else made).let("i64", "add i64 1, 1")
    return made


def test_the_fingerprint_changes_with_each_function(monkeypatch):
    makers = [(building, name) for name in ("emit", "view_builder", "ranker", "solver")]
    makers += [(support, "driver"), (support, "adder")]
    planned, calls, chosen = plan(QUERY), [], None

    def spy(make):
        def made(*arguments):
            calls.append(make)
            return _changed(make(*arguments)) if len(calls) == chosen else make(*arguments)

        return made

    def fingerprint():
        calls.clear()
        return building.build(planned, TARGET, lambda done: None).fingerprint

    compiled = []
    monkeypatch.setattr(
        building.jit, "compile_function", lambda code, optimised: compiled.append(code) or ""
    )
    for owner, name in makers:
        monkeypatch.setattr(owner, name, spy(getattr(owner, name)))
    found = {fingerprint()}
    # Nothing is compiled that none of the makers made.
    assert len(compiled) == len(calls) > 20
    assert fingerprint() in found
    for chosen in range(1, len(calls) + 1):  # noqa: B007
        found.add(fingerprint())
    assert len(found) == len(calls) + 1


@pytest.mark.parametrize("other", [TARGET._replace(bits=32), TARGET._replace(checked=True)])
def test_the_fingerprint_changes_with_the_target(other):
    assert (
        loading.program(QUERY, USUAL, other).fingerprint
        != loading.program(QUERY, USUAL, TARGET).fingerprint
    )


@pytest.mark.parametrize(
    "module", ["kernels/llvm/writer.py", "plan/nests/order_six.txt", "patterns/small.py"]
)
def test_an_edit_anywhere_in_the_compiler_changes_the_key(module, tmp_path, monkeypatch):
    package = shutil.copytree(Path(loading.__file__).parents[1], tmp_path / "rootcount")
    monkeypatch.setattr(loading, "__file__", str(package / "kernels" / "loading.py"))
    before = loading._compiler.__wrapped__()
    assert before == loading._compiler()
    (package / module).write_text((package / module).read_text() + "#")
    assert loading._compiler.__wrapped__() != before
