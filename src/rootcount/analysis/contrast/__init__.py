"""Which patterns differ between groups of graphs.

`api` puts the steps together: `groups` says which graph is in which, with the help of a `roster`;
`densities` makes the counts comparable; `anova` tests them, under `relabelling`; and `result`
prints and draws what was found.
"""
