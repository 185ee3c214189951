"""What the commands share: groups of options, reading a graph, output, and exit statuses."""
