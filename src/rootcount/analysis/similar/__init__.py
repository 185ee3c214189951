"""Vertices with similar orbit counts: `api` counts the orbits, and `nearest` finds the matches."""
