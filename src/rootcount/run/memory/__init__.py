"""A run's arrays, and their sizes."""
