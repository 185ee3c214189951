"""The code cache, and calls that share it: processes, threads and forks."""

import json
import os
import stat
import time

import pytest

import rootcount as rc
from rootcount.kernels.llvm import cache

_CENSUS = """
import json, sys, rootcount as rc
print(json.dumps(rc.census(sys.argv[1], int(sys.argv[2])).values.tolist()))
"""

#: Threads compile and count different queries, while the main thread forks workers that do too.
_CROWD = """
import json, multiprocessing, sys, rootcount as rc
from concurrent.futures import ThreadPoolExecutor
graph, pers = rc.read(sys.argv[1]), ["vertex", "edge", "arc", "graph"]
def census(per, order=4):
    return rc.census(graph, order, per, threads=2).values.tolist()
def forked():
    with multiprocessing.get_context("fork").Pool(2) as pool:
        return pool.map(census, pers)
census("vertex", 3)
with ThreadPoolExecutor(8) as threads:
    running = threads.map(census, pers * 4)
    during = forked()
print(json.dumps([*running, *during, *forked()]))
"""


@pytest.fixture
def place(folder, monkeypatch):
    """An empty cache, for this process and those that it starts."""
    monkeypatch.setenv("ROOTCOUNT_CACHE", str(folder / "cache"))
    return folder / "cache" / "code"


def printed(process):
    out, err = process.communicate(timeout=300)
    assert process.returncode == 0, err
    return json.loads(out)


def test_eight_processes_on_an_empty_cache(place, start, host, save):
    name = save(host)
    processes = [start("-W", "error", "-c", _CENSUS, name, 4) for _ in range(8)]
    assert list(map(printed, processes)) == [host.census(4, "vertex").tolist()] * 8
    assert not list(place.glob("*.part"))
    assert not any(stat.S_IMODE(path.stat().st_mode) & 0o77 for path in [place, *place.iterdir()])


@pytest.mark.usefixtures("place")
def test_threads_and_forks_while_compiling(start, host, save):
    expected = [host.census(4, per).tolist() for per in ("vertex", "edge", "arc", "graph")]
    assert printed(start("-c", _CROWD, save(host))) == expected * 6


def test_damaged_entries_are_rebuilt(place, start, host, save):
    name, expected = save(host), host.census(3, "vertex").tolist()
    assert printed(start("-c", _CENSUS, name, 3)) == expected
    entries = {path: path.read_bytes() for path in sorted(place.iterdir())}
    another = [*entries.values()][-1]
    for i, (path, data) in enumerate(entries.items()):
        flipped = data[:-9] + bytes([data[-9] ^ 1]) + data[-8:]
        path.write_bytes([another, data[: len(data) // 2], b"", flipped][i % 4])
    assert len(entries) > 4
    assert printed(start("-c", _CENSUS, name, 3)) == expected
    assert all(cache.read(path.name) for path in entries)


def test_what_others_could_write_is_not_loaded(place):
    cache.write("key", b"code")
    assert cache.read("key") == b"code"
    for path in (place / "key", place):
        mode = path.stat().st_mode
        path.chmod(mode | stat.S_IWGRP)
        assert cache.read("key") is None
        path.chmod(mode)


def test_what_was_not_used_for_longest_is_pruned(place, monkeypatch):
    def age(name, days):
        os.utime(place / name, (time.time() - days * 86400,) * 2)

    def after_a_write(key):
        cache._allowance.clear()  # as in a new process
        cache.write(key, b"code")
        return {path.name for path in place.iterdir()}

    stale, used, old, young, new = (digit * 40 for digit in "01234")
    for name, days in {stale: 100, used: 100, old: 20, young: 10, "notes": 999}.items():
        cache.write(name, bytes(1000))
        age(name, days)
    for name, days in {"tmpleft.part": 2, "tmpbusy.part": 0}.items():
        (place / name).touch()
        age(name, days)
    assert cache.read(used)
    assert after_a_write(new) == {used, old, young, new, "notes", "tmpbusy.part"}
    monkeypatch.setattr(cache, "_MOST_BYTES", 2500)
    assert after_a_write(new) == {used, young, new, "notes", "tmpbusy.part"}


def test_one_long_process_prunes_too(place, monkeypatch):
    monkeypatch.setattr(cache, "_MOST_BYTES", 32_000)
    for number in range(100):
        cache.write(f"{number:040}", bytes(1000))
    assert 20 < len(list(place.iterdir())) < 36


def test_an_interrupted_write_leaves_nothing(place, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        cache.write("key", b"code")
    assert not list(place.iterdir())


def test_a_read_only_folder_gets_one_note(place, monkeypatch):
    def refuse(**options):  # permissions would not bind a test that runs as root
        raise OSError(30, "Read-only file system")

    monkeypatch.setattr("tempfile.mkstemp", refuse)
    with pytest.warns(rc.RootcountWarning, match="Read-only.*ROOTCOUNT_CACHE") as notes:
        list(map(cache.write, ["one", "two"], [b"1", b"2"]))
    assert len(notes) == 1


def test_the_command_counts_without_a_cache(place, command, save, host):
    place.parent.touch()
    out, err = command("count", save(host), "a-b").communicate()
    assert out == f"count\n{len(host.edges)}\n"
    assert err.count("compiled code is not cached") == 1
