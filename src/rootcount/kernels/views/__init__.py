"""The code that builds one anchor's rows."""
