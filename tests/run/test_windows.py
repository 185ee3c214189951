"""What can be shown of Windows elsewhere: its standard library, its files and its object code."""

import os
import re
from math import comb

import llvmlite.binding as llvm
import networkx as nx
import pyarrow.parquet as pq
import pytest

import rootcount as rc
from rootcount.kernels import loading
from rootcount.kernels.llvm import jit

#: Leaves only the names that Windows has. Other people's code is imported first, since it asks
#: `sys.platform` which of them it may use.
_WITHOUT_UNIX = """
import concurrent.futures.thread, llvmlite.binding, mmap, numpy, os, platformdirs, psutil
import pyarrow.parquet, random, signal, sys, tempfile, typer
WINDOWS = '''
    F_OK O_APPEND O_CREAT O_EXCL O_RDONLY O_RDWR O_TRUNC O_WRONLY R_OK SEEK_CUR SEEK_END SEEK_SET
    W_OK X_OK DirEntry PathLike access altsep chdir chmod close cpu_count curdir defpath devnull dup
    dup2 environ error extsep fdopen fsdecode fsencode fspath fstat fsync get_terminal_size getcwd
    getenv getpid isatty linesep listdir lseek lstat makedirs mkdir name open pardir path pathsep
    putenv read readlink remove rename replace rmdir scandir sep stat stat_result strerror
    terminal_size unlink unsetenv urandom utime walk write sys st abc Mapping MutableMapping
'''.split()
for name in dir(os):
    if name not in WINDOWS and not name.startswith("_"):
        delattr(os, name)
for name in "SIGALRM SIGHUP SIGKILL SIGPIPE SIGUSR1 alarm pthread_sigmask setitimer".split():
    delattr(signal, name)
for module, prefixes in ((psutil, "RLIM"), (mmap, ("MADV_", "MAP_", "PROT_"))):
    for name in dir(module):
        if name.startswith(prefixes):
            delattr(module, name)
sys.modules.update(dict.fromkeys(["resource", "fcntl", "pwd", "grp", "termios"]))
from rootcount.cli import main
sys.exit(main())
"""


def test_a_census_needs_nothing_of_unix(start, save, folder, monkeypatch):
    monkeypatch.setenv("ROOTCOUNT_CACHE", str(folder / "cache"))
    arguments = ["census", save(nx.complete_graph(8)), "--order", 4, "-o", "c.parquet"]
    for more, said in (([], "wrote"), (["--memory", "2G"], "resumed")):
        process = start("-c", _WITHOUT_UNIX, *arguments, "--checkpoint", "kept", *more)
        _, message = process.communicate(timeout=120)
        assert (process.returncode, said in message) == (0, True), message
        assert pq.read_table("c.parquet")["o14"].to_pylist() == [comb(7, 3)] * 8


def test_files_that_another_process_has_open(host, monkeypatch):
    """Windows refuses to replace them."""
    replace, refused = os.replace, set()

    def once_refused(source, target):
        if source not in refused:
            refused.add(source)
            raise PermissionError(13, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", once_refused)
    rc.census(host.graph, 3, checkpoint="kept").write("c.parquet")
    assert pq.read_table("c.parquet")["o3"].to_pylist() == host.census(3, "vertex")[:, 3].tolist()
    assert len(refused) > 2


@pytest.mark.slow
def test_code_for_windows_calls_only_what_every_process_there_has(monkeypatch, folder):
    """A function of the compiler's own library, as for 128-bit division, would not be found."""
    codes, compile_function = [], jit.compile_function
    monkeypatch.setenv("ROOTCOUNT_CACHE", str(folder / "cache"))
    monkeypatch.setattr(loading, "_programs", {})
    monkeypatch.setattr(
        jit, "compile_function", lambda c, *rest: codes.append(c) or compile_function(c, *rest)
    )
    rc.census(nx.complete_graph(6), 5, "arc")
    rc.count(nx.star_graph(600), "K1,9", "a")
    rc.count(nx.path_graph(3), "a-b-c", "a,c")
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    machine = llvm.Target.from_triple("x86_64-pc-windows-msvc-elf").create_target_machine(jit=True)
    called = set()
    for code in codes:
        module = llvm.parse_assembly(code)
        module.triple = machine.triple
        called |= set(re.findall(r"movabsq\s+\$([A-Za-z_]\w*)", machine.emit_assembly(module)))
    assert len(codes) > 20
    assert called <= {"__chkstk", "memset", "memcpy", "memmove"}
