"""Call a program's kernels on a graph: rank the graph, allocate memory, and bind the two."""
