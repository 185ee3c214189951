"""The data layouts that compiled code shares with the Python that calls it."""
