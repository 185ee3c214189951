"""Turn LLVM IR into machine code.

This file is also a program, which reads IR and writes the code. It imports nothing of rootcount, so
that it starts at once.
"""

import sys
from functools import cache

import llvmlite.binding as llvm


def new_machine(processor: str, features: str, level: int = 2) -> llvm.TargetMachine:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(cpu=processor, features=features, opt=level, jit=True)


_machine = cache(new_machine)


def machine_code(code: str, processor: str, features: str, optimised: bool) -> bytes:
    machine = _machine(processor, features, 2 if optimised else 0)
    module = llvm.parse_assembly(code, llvm.create_context())
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    if optimised:
        options = llvm.create_pipeline_tuning_options(speed_level=1)
        options.loop_unrolling = options.loop_vectorization = options.slp_vectorization = False
        builder = llvm.create_pass_builder(machine, options)
        builder.getModulePassManager().run(module, builder)
    return bytes(machine.emit_object(module))


if __name__ == "__main__":
    _, name, flags, optimise = sys.argv
    sys.stdout.buffer.write(machine_code(sys.stdin.read(), name, flags, optimise == "True"))
