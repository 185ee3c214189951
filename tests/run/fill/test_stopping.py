"""Ctrl-C and SIGTERM in each phase of a run."""

import os
import signal
from subprocess import TimeoutExpired

import networkx as nx
import pytest

import rootcount as rc
from rootcount.patterns.counting import Counting
from rootcount.queries.question import ask_count
from rootcount.run.options import Consumer, settle
from rootcount.run.prepare.work import choose, prepare

#: The promise. Each phase below would go on far longer.
SECONDS = 2

#: Runs the command, and prints a line when one function is first called.
_ANNOUNCING = """
import pkgutil, sys, time
from rootcount.cli import main
owner, _, name = sys.argv[1].rpartition(".")
owner = pkgutil.resolve_name(owner)
function = getattr(owner, name)
def announcing(*arguments):
    setattr(owner, name, function)
    print("begun", flush=True)
    if sys.argv[2] == "deaf":  # a native call that no signal ends, as LLVM's are
        import hashlib
        hashlib.pbkdf2_hmac("sha256", b"", b"", 2_000_000_000)
    if sys.argv[2] == "slow":
        time.sleep(600)
    return function(*arguments)
setattr(owner, name, announcing)
sys.exit(main(sys.argv[3:]))
"""

_IN_PYTHON = """
import sys, threading, rootcount as rc
from rootcount.run.fill.local import Local
run = Local.run
Local.run = lambda *arguments: print("begun", flush=True) or run(*arguments)
try:
    rc.count(sys.argv[1], "C8", induced=True)
except KeyboardInterrupt:
    Local.run = run
    print("threads", threading.active_count(), flush=True)
ring = rc.Graph.from_edges([(v, (v + 1) % 8) for v in range(8)])
print(rc.count(ring, "C8", induced=True).values)
"""


@pytest.fixture
def stops(start, folder, until):
    """Checks that a command stops cleanly at a signal that comes once `function` is called."""

    def stops(function, manner, arguments, stop=signal.SIGINT, cold=False):
        (folder / "c.csv").write_text("old")
        environment = os.environ | ({"ROOTCOUNT_CACHE": str(folder / "cache")} if cold else {})
        process = start(
            "-c", _ANNOUNCING, function, manner, *arguments, "-o", "c.csv", env=environment
        )
        assert process.stdout.readline() == "begun\n"
        with pytest.raises(TimeoutExpired):
            process.wait(0.3)
        process.send_signal(stop)
        out, err = process.communicate(timeout=SECONDS)
        said = [line for line in err.splitlines() if not line.startswith("rootcount: read ")]
        assert (out, said) == ("", ["rootcount: interrupted"])
        assert (process.returncode, (folder / "c.csv").read_text()) == (130, "old")
        assert set(os.listdir()) - {"cache"} == {"c.csv", "graph.txt"}

    return stops


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_inside_one_anchor(stops, endless, stop):
    stops("rootcount.run.fill.local:Local.run", "as it is", endless, stop)


def test_during_a_dry_run(stops, endless):
    stops("rootcount.run.predict.timing:_Stopwatch.measure", "as it is", [*endless, "--dry-run"])


def test_while_planning(stops, host, save):
    arguments = ["cycles", save(host), "--max-length", 10, "--per", "edge"]
    stops("rootcount.kernels.loading.plan", "as it is", arguments, cold=True)


def test_while_compiling(stops, host, save):
    arguments = ["census", save(host), "--order", 3]
    stops("rootcount.kernels.llvm.backend.machine_code", "deaf", arguments, cold=True)


def test_while_writing(stops, save):
    arguments = ["census", save(nx.path_graph(9)), "--order", 3]
    stops("rootcount.write.delimited.pieces", "slow", arguments, signal.SIGTERM)


def test_python_stays_usable(start, endless):
    process = start("-c", _IN_PYTHON, endless[1])
    assert process.stdout.readline() == "begun\n"
    with pytest.raises(TimeoutExpired):
        process.wait(0.3)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=60) == ("threads 1\n[[1]]\n", "")


@pytest.mark.parametrize(
    ("graph", "pattern", "induced", "brief"),
    [
        (nx.grid_2d_graph(30, 30), "C4", False, True),
        (nx.complete_graph(200), "K4", False, True),
        # These would not end: every copy is visited.
        (nx.complete_graph(200), "C8", True, False),
        (nx.grid_2d_graph(30, 30), "a-b c-d e-f g-h", True, False),
    ],
)
def test_only_brief_runs_are_deaf(graph, pattern, induced, brief):
    query = ask_count(pattern, "a", Counting(induced)).query
    host = rc.read(graph)
    work = prepare(host, choose(host, query, lambda phase, done: None), settle({}), Consumer())
    assert work.brief == brief


_AFTER_COMPILING = """
import os, signal, threading, psutil, rootcount as rc
from rootcount.kernels.llvm import jit

def interrupt():
    while not psutil.Process().children():
        threading.Event().wait(0.01)
    threading.Event().wait(0.2)
    os.kill(os.getpid(), signal.SIGINT)

products = "".join(f"%v{i + 1} = mul i1024 %v{i}, %v0\\n" for i in range(50_000))
threading.Thread(target=interrupt, daemon=True).start()
try:
    jit.compile_function(f"define i1024 @f(i1024 %v0) {{\\n{products}ret i1024 %v50000\\n}}")
except KeyboardInterrupt:
    _, alive = psutil.wait_procs(psutil.Process().children(), 30)
    print(alive, rc.count([(0, 1), (1, 2), (2, 0)], "K3").values.tolist())
"""


def test_an_interrupted_compiler_is_gone_and_holds_up_nothing(start):
    """LLVM would take hours over this function."""
    assert start("-c", _AFTER_COMPILING).communicate(timeout=120) == ("[] [[1]]\n", "")
