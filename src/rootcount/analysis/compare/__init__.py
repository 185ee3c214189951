"""Distances between graphs.

`api` reads the graphs and counts their orbits, and `measures` turns those counts into distances.
`netdis` counts in ego networks instead.
"""
