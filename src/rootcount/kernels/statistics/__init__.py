"""Compiled routines that serve only the statistics: ranks with ties, and edge switching."""
