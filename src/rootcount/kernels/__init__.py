"""From loop nests to machine code. Only this package imports llvmlite."""
