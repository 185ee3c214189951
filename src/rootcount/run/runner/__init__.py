"""The one way to run kernels: rank a graph, allocate memory for it, and call them."""
