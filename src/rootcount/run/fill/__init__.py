"""Fill a program's tables by running its kernels on threads, with optional checkpoints."""
