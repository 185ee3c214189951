"""Making a query ready for one host."""
