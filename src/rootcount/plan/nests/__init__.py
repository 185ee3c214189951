"""Choose the anchor and the order of loops for each atom, which gives its loop nests."""
