"""Which patterns differ between groups of graphs, or change with a score.

`api` puts the steps together. `roster` reads the table of graphs, `lookup` finds each graph's
values in it, and `design` checks them and turns them into numbers. `densities` makes counts
comparable. `linear_model` fits them, `resampling` finds the p-values with the help of
`relabelling`, and `result` prints and draws what was found.
"""
