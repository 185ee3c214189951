"""Writers of counts and matrices. docs/reference/output.md specifies each format."""
