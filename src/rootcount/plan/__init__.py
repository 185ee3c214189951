"""From patterns to loop nests: terms, atoms, nests and stages."""
