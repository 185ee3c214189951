"""Tables as people save them, in text or in memory: edges, matrices, and values by vertex.

A table has few readings. `rows` finds the delimiter, `header` the first row of data, `shape`
whether it is a matrix, and `ends` the columns of the ends. Each takes the one reading that holds,
and asks if there are several. `matrices` and `edges` build the graph; `text` runs all for a file.
"""
