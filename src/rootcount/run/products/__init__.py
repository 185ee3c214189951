"""Count on a dense host by matrix products in NumPy, where those beat compiled loops."""
