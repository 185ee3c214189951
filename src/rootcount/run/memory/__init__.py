"""Allocate a run's tables and workspaces, and predict their sizes for the memory budget."""
