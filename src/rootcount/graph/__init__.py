"""Host graphs: labels, ranks, adjacency, and adapters from other libraries."""
