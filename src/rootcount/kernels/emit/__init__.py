"""From the loop IR to LLVM IR, with a file for each rule."""
