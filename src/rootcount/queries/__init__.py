"""The counting functions: they check their arguments, read the graph, and call the engine."""
