"""Limits as users give them: quoted in refusals, and not spent on addresses that nothing uses."""

import os
import subprocess
import sys

import numpy as np
import pyarrow.parquet as pq
import pytest

import rootcount as rc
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


def test_the_command_refuses_to_write_over_its_standard_input(tmp_path):
    (path := tmp_path / "in.csv").write_text("a,b\nb,c\n")
    script = "import sys; from rootcount.cli import main; sys.exit(main())"
    with path.open() as stream:
        command = [sys.executable, "-c", script, "census", "-", "-o", str(path)]
        done = subprocess.run(command, stdin=stream, capture_output=True, text=True)
    assert (done.returncode, "it is the input" in done.stderr) == (2, True)
    assert path.read_text() == "a,b\nb,c\n"
