"""Readers, writers and drawings."""
