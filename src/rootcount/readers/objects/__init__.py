"""Reads other libraries' objects. They are known by their attributes, so none is imported."""
