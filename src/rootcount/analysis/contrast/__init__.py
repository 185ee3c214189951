"""Which patterns differ between groups of graphs, or change with a score.

`api` puts the steps together. `roster` reads the table of subjects, `lookup` finds each graph's
values in that table, and `design` turns the values into predictors. `densities` turns the counts
into responses, `linear_model` fits them, and `resampling` and `relabelling` give the p-values.
"""
