"""Tables as people save them.

The guessing looks at the first rows only: `delimiter`, then `shape`, which weighs the `evidence`
that some `grid` is a matrix, then `header` and `ends`. Each writes its choice and its reason in the
`Layout`, with a note that names the option where it could be wrong. `entries` then reads a
matrix that `adjacency` has found; `body` reads edges, with `bulk` for speed; and `edges` puts the
steps together.
"""
