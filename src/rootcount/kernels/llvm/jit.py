"""Compile LLVM IR for this processor, and load the machine code into the process."""

import hashlib
import os
import threading
from functools import cache

import llvmlite.binding as llvm

from rootcount.kernels.llvm import cache as disk
from rootcount.kernels.llvm.writer import Function
from rootcount.system.waiting import interruptible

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
    """All that machine code depends on, besides its IR."""
    with _lock:
        return repr((llvm.llvm_version_info, llvm.get_process_triple(), _processor()))


def _new_machine(level: int = 2) -> llvm.TargetMachine:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    name, features = _processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(cpu=name, features=features, opt=level, jit=True)


_machine = cache(_new_machine)


@cache
def _engine() -> llvm.ExecutionEngine:
    # The engine takes its machine for itself.
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), _new_machine())


def _symbol(key: str) -> str:
    return f"rootcount_{key}"


def _machine_code(code: str, key: str, optimised: bool) -> bytes:
    machine = _machine(2 if optimised else 0)
    module = llvm.parse_assembly(code.replace(Function.NAME, _symbol(key)), llvm.create_context())
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    if optimised:
        options = llvm.create_pipeline_tuning_options(speed_level=1)
        options.loop_unrolling = options.loop_vectorization = options.slp_vectorization = False
        builder = llvm.create_pass_builder(machine, options)
        builder.getModulePassManager().run(module, builder)
    return bytes(machine.emit_object(module))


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

    def build() -> None:
        with _lock:
            if key not in _loaded:
                machine_code = _machine_code(code, key, optimised)
                disk.write(key, machine_code)
                _load(key, machine_code)

    if address(key) is None:
        interruptible(build)  # LLVM can take seconds over one kernel
    return key


def loaded(key: str) -> int:
    """The address of a function of a program that this process has loaded."""
    return _loaded[key]
