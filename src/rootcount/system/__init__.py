"""Utilities that know nothing of graphs: memory, cores, interrupts, files and messages."""
