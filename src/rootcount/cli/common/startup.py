"""Pause the garbage collector while a command imports its modules, which hold no garbage.

Scanning them, at the start and again at the exit, would take a fifth of a small command's time.
"""

import atexit
import gc

_USUAL = gc.get_threshold()
#: More than the objects of all our imports. A command that makes more still gets its collections.
_WHILE_IMPORTING = 500_000


def begin_imports() -> None:
    """Pause garbage collection until `end_imports`. Only for a process that runs one command."""
    gc.set_threshold(_WHILE_IMPORTING)
    atexit.register(gc.freeze)


def end_imports() -> None:
    """Resume garbage collection, since from here on garbage may hold large arrays."""
    if gc.get_threshold()[0] == _WHILE_IMPORTING:
        gc.freeze()
        gc.set_threshold(*_USUAL)
