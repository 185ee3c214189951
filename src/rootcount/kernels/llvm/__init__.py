"""Writing LLVM IR, compiling it, and caching the machine code."""
