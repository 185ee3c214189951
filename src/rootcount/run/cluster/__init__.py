"""Filling the tables on a Dask cluster."""
