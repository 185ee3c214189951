"""Lower nests to the loop IR, in which equal sums are shared, and schedule that into passes."""
