"""Compiled code that is no nest."""
