"""Patterns: their syntax, canonical forms, the catalogue, and the maps between counts."""
