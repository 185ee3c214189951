"""The rules that keep large kernels short change no count."""

import pytest
from weighted_hosts import Weighted

import brute_values
import rootcount as rc
from hosts import assert_table
from marked import Marked
from rootcount.kernels import loading
from rootcount.kernels.emit import tally
from rootcount.kernels.llvm import writer
from rootcount.kernels.loops import lowering


@pytest.mark.parametrize("per", ["vertex", "graph"])
@pytest.mark.parametrize(("owner", "limit"), [(tally, "_MOST_INLINED"), (lowering, "_MOST_SUMMED")])
def test_counts_by_states(owner, limit, per, replan):
    host = Marked.random(9, 0.6, False, "XY", "st", seed=5)

    def fingerprints():
        counts = rc.census(host.graph, 3, per, induced=True, typed=True)
        assert_table(counts, brute_values.table(host.n, host.facts, counts.columns, per, True))
        return [program.fingerprint for program in loading._programs.values()]

    usual = fingerprints()
    replan(owner, limit, 0)
    assert fingerprints() != usual


@pytest.mark.parametrize("most", [0, 1000])
def test_wide_products_are_called_or_inlined(most, replan, monkeypatch):
    monkeypatch.setattr("rootcount.run.prepare.work.is_tiny_work", lambda *arguments: False)
    replan(writer, "_MOST_INLINED", most)
    case = Weighted.random("huge")
    case.check(rc.count(case.graph, "C5", "a", weighted="product"), False, "product")
    assert all(target.bits > 128 for *_, target in loading._programs)
