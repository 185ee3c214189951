"""The steps from a parsed source to its graph: conditions, weights, windows and spellings."""
