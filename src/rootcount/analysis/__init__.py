"""Statistics over counts, with a package or module for each question that a user can ask.

`motifs` compares a graph with random graphs, `contrast` compares groups of graphs, `compare`
measures distances between graphs, `similar` matches vertices, `motif_matrix` counts the copies that
two vertices share, and `clustering` gives clustering coefficients. The other modules serve these.
"""
