"""The named formulas of the paper's appendix, corrected, in the order in which it prints them."""
