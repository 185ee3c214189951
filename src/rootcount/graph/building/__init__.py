"""The steps between a parsed source and its graph: conditions, weights, windows and spellings."""
