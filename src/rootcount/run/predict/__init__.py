"""Predict a run's time and size from a sample, for a dry run and for the progress bar."""
