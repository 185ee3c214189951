"""The jobs of the benchmark. Each takes a `Run`, and prints a table."""
