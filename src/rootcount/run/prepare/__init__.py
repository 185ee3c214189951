"""Prepare a query for one host: choose its strategy, compile it, and plan ranges and memory."""
