"""Fill a program's tables on a Dask cluster, for runs that are too long for one machine."""
