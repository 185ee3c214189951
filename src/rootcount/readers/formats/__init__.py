"""A reader for each format that declares itself, and `recognise`, which chooses among them."""
