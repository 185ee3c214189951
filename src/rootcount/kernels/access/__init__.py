"""Emit a kernel's memory accesses: to sets of neighbours, tables and scratch space."""
