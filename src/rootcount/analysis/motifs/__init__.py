"""Which patterns a graph has more often, or less often, than random graphs do.

`api` puts the steps together. `nulls` makes the random graphs, `sampling` counts the patterns in
them, `scores` turns those counts into statistics, and `result` prints and draws them.
"""
