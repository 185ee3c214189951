"""The list of commands, and the options that come before one."""

import re
from typing import Annotated

import typer

from rootcount.cli.analysis import compare, motifs, similar
from rootcount.cli.answers import Comparing, Matching, Plotting, Sampling
from rootcount.cli.contrast import contrast
from rootcount.cli.copies import copies
from rootcount.cli.counting import census, count, cycles, matrix
from rootcount.cli.formula import formula
from rootcount.cli.groups import sharing
from rootcount.cli.info import info
from rootcount.cli.job import CommandJob
from rootcount.cli.orca import orca
from rootcount.cli.patterns import patterns
from rootcount.cli.reading import GraphReading
from rootcount.errors import InputError

# Help is plain text: drawing it with Rich would double the time that it takes.
app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"rootcount {version('rootcount')}")
        raise typer.Exit


@app.callback()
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


for _counting in (census, count, cycles, matrix):
    app.command(cls=sharing(CommandJob, GraphReading))(_counting)
for _reading in (copies, info, patterns):
    app.command(cls=sharing(GraphReading))(_reading)
for _analysis, _job in (
    (motifs, Sampling),
    (compare, Comparing),
    (contrast, Plotting),
    (similar, Matching),
):
    app.command(cls=sharing(_job, GraphReading))(_analysis)
for _command in (formula, orca):
    app.command(cls=sharing())(_command)


def dispatch(arguments: list[str]) -> None:
    """Run the command that `arguments` name, leaving every failure to the caller."""
    command = typer.main.get_command(app)
    try:
        with command.make_context("rootcount", arguments or ["--help"]) as context:
            command.invoke(context)
    except typer.Exit as stop:
        if stop.exit_code:
            raise SystemExit(stop.exit_code) from None
    except typer.TyperException as error:
        failed = getattr(error, "ctx", None)
        problem = re.sub(r"\n\s*", " ", error.format_message()).replace("Value error, ", "")
        path = failed.command_path if failed else "rootcount"
        raise InputError(f"{problem} (see '{path} --help')") from None
