"""Compiled routines that serve only the statistics: ranks with ties, and edge switching.

Callers use `midranks.ranker` and `switching.switcher`. Each compiles its routine once, and returns
a Python function that takes arrays.
"""
