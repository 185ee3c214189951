"""Limits as users give them: quoted in refusals, and not spent on addresses that nothing uses."""

import os
import sys

import numpy as np
import pyarrow.parquet as pq
import pytest

import rootcount as rc
from rootcount.system.atomic import is_same_file
from rootcount.system.memory import Budget, parse_size


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
def test_arrow_leaves_the_address_space_to_the_count(start, folder):
    import resource

    n = 50_000  # A ring, in a file large enough for Arrow to read it.
    np.savetxt(folder / "ring.txt", np.column_stack([np.arange(n), np.arange(1, n + 1) % n]), "%d")
    script = (
        "import sys, psutil; from rootcount.cli import main; status = main(sys.argv[1:]); "
        "sys.exit(status or psutil.Process().memory_info().vms > 1 << 30)"
    )
    limit = 1_800_000 << 10

    def confine():
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])  # Each thread has a stack.

    arguments = ["census", "ring.txt", "--order", 3, "-o", "c.parquet"]
    process = start("-c", script, *arguments, before=confine)
    _, message = process.communicate(timeout=120)
    assert process.returncode == 0, message
    assert pq.read_table("c.parquet")["o0"].to_pylist() == [2] * n


@pytest.mark.parametrize(
    ("given", "quoted"),
    [("300M", "300.0 MiB"), ("1GB", "1GB"), ("1.25G", "1.25G"), (10**6, "1,000,000 bytes")],
)
def test_a_refusal_quotes_the_limit_that_was_given(given, quoted):
    for used in (0, 1 << 30):
        with pytest.raises(rc.LimitError, match=f"needs {4 + (used > 0)}.0 GiB .* is {quoted};"):
            Budget(parse_size(parse_size(given) - used)).require(4 << 30, "this", "do less")


def test_an_output_that_is_standard_input(tmp_path):
    path, other = tmp_path / "in.csv", tmp_path / "other.csv"
    path.touch()
    other.touch()
    kept = os.dup(0)
    try:
        with path.open() as stream:
            os.dup2(stream.fileno(), 0)
        assert (is_same_file(path, "-"), is_same_file(other, "-")) == (True, False)
    finally:
        os.dup2(kept, 0)
        os.close(kept)
    assert (is_same_file(path, path), is_same_file(path, other)) == (True, False)
