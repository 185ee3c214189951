"""Predicting a run, for a dry run and for the progress bar."""
