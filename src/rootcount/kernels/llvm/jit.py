"""Compile LLVM IR for this processor, and load the machine code into the process."""

import hashlib
import os
import sys
import threading
from functools import cache
from pathlib import Path

import llvmlite.binding as llvm

from rootcount.kernels.llvm import backend
from rootcount.kernels.llvm import cache as disk
from rootcount.kernels.llvm.extracting import with_definition
from rootcount.kernels.llvm.writer import Function
from rootcount.system.waiting import interruptible

#: Optimising this many lines takes up to about a second.
_MOST_LINES = 8000

_lock = threading.RLock()
_loaded: dict[str, int] = {}

# A child that is forked while another thread compiles would find LLVM's state half written.
if hasattr(os, "register_at_fork"):  # Windows does not fork
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )


@cache
def _processor() -> tuple[str, str]:
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # some platforms cannot list them
        features = ""
    return llvm.get_host_cpu_name(), features


def host() -> str:
    """The LLVM version, platform and processor, as text for cache keys."""
    with _lock:
        return repr((llvm.llvm_version_info, llvm.get_process_triple(), _processor()))


@cache
def _engine() -> llvm.ExecutionEngine:
    # The engine takes ownership of its target machine, so it needs a new one.
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), backend.new_machine(*_processor()))


def _symbol(key: str) -> str:
    return f"rootcount_{key}"


def _in_this_process(code: str, optimised: bool) -> bytes:
    with _lock:
        return backend.machine_code(code, *_processor(), optimised)


def _machine_code(code: str, optimised: bool) -> bytes:
    """Compile IR to an object file, in a way that Ctrl-C can interrupt.

    A call of LLVM cannot be interrupted, and llvmlite lets no other begin until it ends. So a long
    function is compiled by a child process, unless Python is embedded and has none to start.
    """
    is_long = code.count("\n") > _MOST_LINES * (1 if optimised else 4)
    if is_long and Path(sys.executable or "").name.lower().startswith("python"):
        import subprocess

        command = [sys.executable, "-P", backend.__file__, *_processor(), str(optimised)]
        settings = os.environ | {"PYTHONPATH": str(Path(llvm.__file__).parents[2])}
        ended = subprocess.run(command, input=code.encode(), capture_output=True, env=settings)
        if ended.returncode:
            cause = ended.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise ChildProcessError(f"the compiler failed: {cause or 'it may have lacked memory'}")
        return ended.stdout
    return interruptible(lambda: _in_this_process(code, optimised))


def _load(key: str, machine_code: bytes) -> int:
    engine = _engine()
    engine.add_object_file(llvm.ObjectFileRef.from_data(machine_code))
    engine.finalize_object()
    _loaded[key] = engine.get_function_address(_symbol(key))
    return _loaded[key]


def address(key: str) -> int | None:
    """The address of a compiled function, if the process or the cache has it."""
    with _lock:
        if key in _loaded:
            return _loaded[key]
        machine_code = disk.read(key)
        return _load(key, machine_code) if machine_code else None


def compile_function(code: str, optimised: bool = True) -> str:
    """Compile a function unless it is cached, and return its key."""
    key = hashlib.sha256(f"{host()}{optimised}{code}".encode()).hexdigest()[:40]
    if address(key) is None:
        whole = with_definition(code.replace(Function.NAME, _symbol(key)), _processor()[1])
        machine_code = _machine_code(whole, optimised)
        with _lock:
            if key not in _loaded:
                disk.write(key, machine_code)
                _load(key, machine_code)
    return key


def loaded(key: str) -> int:
    """The address of a function of a program that this process has loaded."""
    return _loaded[key]
