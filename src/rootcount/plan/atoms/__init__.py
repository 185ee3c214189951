"""Cut terms into weighted atoms, which alone need loops, and order those into stages."""
