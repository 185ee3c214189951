"""A parser for each file format other than plain tables, and `recognise`, which chooses one."""
