"""Keep the garbage collector from searching freshly imported modules, which hold no garbage.

That search, at the start and again at the exit, is a fifth of a small command's time.
"""

import atexit
import gc

_USUAL = gc.get_threshold()
#: More than the objects of all our imports. A command that makes more still gets its collections.
_WHILE_IMPORTING = 500_000


def begin_imports() -> None:
    """For a process that runs one command."""
    gc.set_threshold(_WHILE_IMPORTING)
    atexit.register(gc.freeze)


def end_imports() -> None:
    """Collect as usual from here on, since garbage may now hold large arrays."""
    if gc.get_threshold()[0] == _WHILE_IMPORTING:
        gc.freeze()
        gc.set_threshold(*_USUAL)
