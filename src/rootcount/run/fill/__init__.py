"""Filling the tables on threads, with checkpoints."""
