"""From a file or a Python object to a `Graph`. rootcount knows how to read a source, or it asks.

`finding` hands a source to a reader in `formats`, `objects` or `tables`, which gets its bytes from
`sources`. The reader returns what it `Parsed`, and `applying` keeps what the `options` ask for.
`members` does so for each source of a collection. Where two readings hold, a reader raises a
question, and `asking` tries each answer to say what it would give.
"""
