"""Assemble the commands into the `rootcount` program, and run the one that a user names."""

import re
from typing import Annotated, Any

import typer

from rootcount.cli.commands.analysis import clustering, compare, similar
from rootcount.cli.commands.counting import census, copies, count, cycles, matrix
from rootcount.cli.commands.formula import formula
from rootcount.cli.commands.info import info
from rootcount.cli.commands.orca import orca
from rootcount.cli.commands.patterns import patterns
from rootcount.cli.commands.significance import contrast, motifs
from rootcount.cli.common.parsing import Command, with_groups
from rootcount.errors import InputError

_COMMANDS: list[Any] = [info, census, patterns, count, copies, cycles, matrix, clustering]
_COMMANDS += [motifs, contrast, compare, similar, formula, orca]


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"rootcount {version('rootcount')}")
        raise typer.Exit


def _top(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Count small subgraphs exactly, at each vertex, edge or tuple of roots.

    Copies need not be induced. Add --induced for graphlet counts, as ORCA gives them.

    \b
    Examples:
      rootcount census edges.txt --order 5 -o counts.csv
      rootcount count edges.txt "a-b-c-a c-d" --roots d
      rootcount cycles edges.txt --max-length 7
    """


def program(wanted: str | None = None) -> Any:
    """Build the Typer program. If a command is `wanted`, only that one gets its options.

    Declaring the options of all the others would add a tenth to the time of a small count.
    """
    # Help is plain text: drawing it with Rich would double the time that it takes.
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_top)
    for command in _COMMANDS:
        function = with_groups(command) if wanted in (None, command.__name__) else lambda: None
        app.command(command.__name__, cls=Command, help=command.__doc__)(function)
    return typer.main.get_command(app)


def dispatch(arguments: list[str]) -> None:
    """Run the command that `arguments` name. A mistake in them raises `InputError`."""
    arguments = arguments or ["--help"]
    command = program(next((word for word in arguments if not word.startswith("-")), ""))
    try:
        with command.make_context("rootcount", arguments) as context:
            command.invoke(context)
    except typer.Exit as stop:
        if stop.exit_code:
            raise SystemExit(stop.exit_code) from None
    except typer.TyperException as error:
        failed = getattr(error, "ctx", None)
        problem = re.sub(r"\n\s*", " ", error.format_message()).replace("Value error, ", "")
        path = failed.command_path if failed else "rootcount"
        raise InputError(f"{problem} (see '{path} --help')") from None
