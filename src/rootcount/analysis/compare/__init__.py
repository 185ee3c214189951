"""Distances between graphs: `api` counts the orbits, and `measures` turns counts into distances."""
