"""From an atom to the loop nests that count it."""
