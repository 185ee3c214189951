"""Compiled routines that do not depend on the pattern: ranking, the solve, and helpers."""
