"""From terms to atoms with weights, and the stages in which those are counted."""
