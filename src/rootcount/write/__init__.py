"""Write counts and matrices to files. docs/reference/output.md specifies each format."""
