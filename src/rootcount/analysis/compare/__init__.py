"""Distances between graphs: `api` reads the graphs, and `measures` and `netdis` compare them."""
