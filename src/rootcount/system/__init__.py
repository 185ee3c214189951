"""Services of the operating system: memory, cores, interrupts, atomic files, and warnings."""
