"""Turns a file or a Python object into a `Graph`. If two readings fit, it asks which is meant.

`inputs` runs the steps. `dispatch` hands a source to a parser in `formats`, `objects` or `tables`,
which gets its bytes from `sources` and returns a `Parsed`. `selection` keeps what the `options` ask
for, and `members` repeats all this for each source of a collection. A parser that is in doubt
raises an `AmbiguityError`, and `questions` tries each answer to show the graph that it gives.
"""
