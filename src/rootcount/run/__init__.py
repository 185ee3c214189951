"""Run a query on a graph: over ranges of anchors, on threads or a cluster, in a memory budget."""
