"""Emit the builders of views: the adjacency rows around one anchor, which its nests share."""
