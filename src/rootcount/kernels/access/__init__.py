"""A kernel's side of memory: sets, tables and scratch."""
