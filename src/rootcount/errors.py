"""What rootcount raises and warns with."""


class InputError(ValueError):
    """A graph, pattern or option that cannot be used. The message names the cause."""


class LimitError(Exception):
    """Work that would pass a limit of size, memory or integer width."""


class RootcountWarning(UserWarning):
    """Something was dropped or assumed, and the run went on."""
