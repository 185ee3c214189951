"""The command line: it parses arguments, calls the library, and prints the result.

The modules that declare commands import the library only inside functions, so that `--help` does
not wait for NumPy.
"""

import sys
from collections.abc import Sequence

from rootcount.cli.common.exits import exit_status
from rootcount.cli.common.startup import begin_imports, end_imports


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the `rootcount` command, by default with `sys.argv`. Returns the exit status."""

    def run() -> None:
        from rootcount.cli.app import dispatch

        dispatch(list(sys.argv[1:] if arguments is None else arguments))

    if arguments is None:
        begin_imports()
    try:
        return exit_status(run)
    finally:
        end_imports()


def orca_main() -> int:
    """The `rootcount-orca` executable, for scripts that take the path of one program."""
    return main(["orca", *sys.argv[1:]])
