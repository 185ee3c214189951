"""The null models of `motifs`: random graphs that are like a given one in some way."""
