"""From a file or an object to a `Graph`.

A reader in `formats`, `table` or `objects` returns what it `Found`, and writes each choice that it
had to make into a `Layout`. `applying` then takes the labels, types and weights asked for.

A source that holds others, such as a folder, a dict or a stack, is found as a list of them, which
`members` reads one by one.
"""
