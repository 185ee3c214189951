"""The list of commands, and the options that come before one."""

import re
from collections.abc import Callable
from typing import Annotated, Any

import typer

from rootcount.cli.commands.counting import census, count, cycles, matrix
from rootcount.cli.common.groups import sharing
from rootcount.cli.common.job import CommandJob
from rootcount.cli.common.reading import GraphReading
from rootcount.errors import InputError

#: By its name, a command's function and the groups of options that it shares with others.
_Commands = dict[str, tuple[Callable[..., None], tuple[type, ...]]]

_HELP = ["-h", "--help"]
_COUNTING: _Commands = {
    each.__name__: (each, (CommandJob, GraphReading)) for each in (census, count, cycles, matrix)
}


def _all_commands() -> _Commands:
    from rootcount.cli.commands.analysis import compare, motifs, similar
    from rootcount.cli.commands.clustering import clustering
    from rootcount.cli.commands.contrast import contrast
    from rootcount.cli.commands.copies import copies
    from rootcount.cli.commands.formula import formula
    from rootcount.cli.commands.info import info
    from rootcount.cli.commands.orca import orca
    from rootcount.cli.commands.patterns import patterns
    from rootcount.cli.common.answers import Comparing, Matching, Plotting, Sampling

    return _COUNTING | {
        "clustering": (clustering, (Matching, GraphReading)),
        "copies": (copies, (GraphReading,)),
        "info": (info, (GraphReading,)),
        "patterns": (patterns, (GraphReading,)),
        "motifs": (motifs, (Sampling, GraphReading)),
        "compare": (compare, (Comparing, GraphReading)),
        "contrast": (contrast, (Plotting, GraphReading)),
        "similar": (similar, (Matching, GraphReading)),
        "formula": (formula, ()),
        "orca": (orca, ()),
    }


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


def program(wanted: str = "") -> Any:
    """The program with the `wanted` command alone if there is one, or else with them all.

    Setting up the others would take a tenth of a small count's time.
    """
    # Help is plain text: drawing it with Rich would double the time that it takes.
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": _HELP, "max_content_width": 100},
    )
    app.callback()(_top)
    commands = _COUNTING if wanted in _COUNTING else _all_commands()
    for name in [wanted] if wanted in commands else commands:
        function, groups = commands[name]
        # The list of commands shows none of their options.
        app.command(name, cls=sharing() if wanted in _HELP else sharing(*groups))(function)
    return typer.main.get_command(app)


def dispatch(arguments: list[str]) -> None:
    """Run the command that `arguments` name, leaving every failure to the caller."""
    arguments = arguments or ["--help"]
    command = program(arguments[0])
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
