"""The commands. Each is a function whose parameters and docstring Typer turns into its help."""
