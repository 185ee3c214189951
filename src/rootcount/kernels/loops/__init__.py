"""The loop IR: sums and products over a tree of loops."""
