"""Translate the loop IR to LLVM IR. Each optimisation rule has a module of its own."""
