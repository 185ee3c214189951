"""The compiler: turns a plan into cached machine code. Only this package imports llvmlite."""
