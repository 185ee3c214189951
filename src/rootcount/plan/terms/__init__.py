"""Expand a pattern's copies into terms, which may merge vertices and so are easier to count."""
