"""Reads tables, in text or in memory: edge lists, adjacency matrices, and types or groups.

`rows` finds the delimiter, `header` the first row of data, `shape` whether the table is a matrix,
and `ends` the two columns of vertices. Each takes the only reading that fits, or asks. `edges` and
`matrices` then build the graph. `text` runs these steps for a file.
"""
