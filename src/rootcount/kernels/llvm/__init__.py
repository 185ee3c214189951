"""Write LLVM IR, compile it for this processor, and cache the machine code on disk."""
