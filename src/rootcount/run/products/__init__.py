"""Counting on a dense host by products of matrices, in NumPy."""
