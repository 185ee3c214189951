"""Patterns: their syntax, canonical forms, census columns, and identities between their counts."""
