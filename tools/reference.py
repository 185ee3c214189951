"""Write the manual's reference of the commands and of Python, from the help and the docstrings.

`make docs` runs this, and tests/test_manual.py fails if the committed pages are out of date.
"""

import ast
import inspect
import re
import sys
from contextlib import nullcontext
from dataclasses import fields
from importlib import import_module
from itertools import takewhile
from pathlib import Path
from textwrap import dedent
from types import SimpleNamespace
from unittest import mock

import rootcount as rc
from rootcount.algebra.formulas import Formula
from rootcount.analysis.clustering import Clustering
from rootcount.analysis.compare.result import Comparison
from rootcount.analysis.contrast.result import Contrast
from rootcount.analysis.motif_matrix import MotifMatrix
from rootcount.analysis.motifs.result import Motifs
from rootcount.analysis.similar.api import Matches
from rootcount.cli.app import program
from rootcount.errors import Choice
from rootcount.readers.options import ReadOptions
from rootcount.results.connection.matrix import ConnectionMatrix
from rootcount.run.options import Options

FOLDER = Path(__file__).parents[1] / "docs" / "reference"
NOTICE = "<!-- Written by `make docs`. To change this page, edit the {}. -->"
#: Classes that users get as results, and do not import.
RESULTS = Clustering, Comparison, ConnectionMatrix, Contrast, Formula, Matches, MotifMatrix, Motifs
#: The classes that users construct themselves.
CONSTRUCTED = {"AddCounts", "Graph", "Pattern"}
#: Members that other modules of rootcount use, and that the manual does not promise.
INTERNAL = {"arc_order", "counting", "lines", "marks", "origin", "parts", "repeated"}
READING_FLAGS = {"--" + field.name.replace("_", "-") for field in fields(ReadOptions)}
READING_FLAGS -= {"--weighted"}


def escaped(text):
    """Plain text as Markdown. What stands in backquotes is code already."""
    parts = re.split(r"(`[^`]*`)", text)
    parts[::2] = [re.sub(r"([*\[\]])", r"\\\1", part).replace("<", "&lt;") for part in parts[::2]]
    return "".join(parts)


def markdown(docstring):
    """The paragraphs of a docstring or help text. Examples become blocks of code."""
    for paragraph in filter(None, (docstring or "").split("\n\n")):
        title, _, rest = paragraph.partition("\n")
        if title.startswith(">>>"):
            yield f"```pycon\n{paragraph}\n```"
        elif title == "Keywords:":
            yield table("Keyword", (line.strip().split(": ", 1) for line in rest.splitlines()))
        else:
            yield escaped(paragraph)


def table(heading, rows):
    """A table of names and their meanings. A bar inside a cell would end the cell."""
    lines = [f"| {heading} | Meaning |", "|---|---|"]
    for name, text in rows:
        name = " or ".join(f"`{part}`" for part in name.split("|"))
        text = escaped(" ".join(text.split())).replace("|", "&#124;")
        lines.append(f"| {name} | {text} |")
    return "\n".join(lines)


def help_rows(command):
    """The arguments and options of a command, just as its --help lists them."""
    rows = []
    formatter = SimpleNamespace(section=nullcontext, write_dl=rows.extend)
    command.format_options(command.context_class(command), formatter)
    return [row for row in rows if "--help" not in row[0]]


def commands_page():
    commands = program().commands
    reading = [row for row in help_rows(commands["info"]) if row[0].split()[0] in READING_FLAGS]
    yield "# Commands"
    yield NOTICE.format("commands' help")
    yield (
        "`rootcount COMMAND --help` prints the same. [Messages and exit status](cli.md) are "
        "the same for all commands."
    )
    for name, command in commands.items():
        usage = " ".join(command.collect_usage_pieces(command.context_class(command)))
        rows = help_rows(command)
        yield f"## {name}"
        yield f"`rootcount {name} {usage}`"
        yield from markdown(inspect.cleandoc(command.help))
        yield table("Argument or option", (row for row in rows if row not in reading))
        if set(rows) & set(reading):
            yield "It also takes the [options for reading a graph](#options-for-reading-a-graph)."
    yield "## Options for reading a graph"
    yield "[Reading your data](../guides/reading.md) explains them."
    yield table("Option", reading)


def signature(name, function):
    """The call with its defaults. The docstrings give the types."""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name not in {"self", *INTERNAL}
    ]
    return f"`{name}{inspect.Signature(parameters)}`"


def attributes(cls):
    """The annotated attributes in the body of a class, each with the comment above it."""
    source = dedent(inspect.getsource(cls))
    lines = source.splitlines()
    for node in ast.parse(source).body[0].body:
        if isinstance(node, ast.AnnAssign):
            above = takewhile(lambda line: line.lstrip()[:1] == "#", lines[node.lineno - 2 :: -1])
            yield node.target.id, " ".join(line.lstrip(" #:") for line in reversed(list(above)))


def members(cls):
    """The public attributes of a class with their meanings, and its methods, inherited or not."""
    values, methods = {}, {}
    for base in reversed([base for base in cls.__mro__ if base.__module__.startswith("rootcount")]):
        values |= attributes(base)
        for name in vars(base).keys() - values.keys():
            member = getattr(cls, name, None)
            if inspect.isfunction(member) or inspect.ismethod(member):
                methods[name] = member
            elif hasattr(member, "__get__"):
                values[name] = (inspect.getdoc(member) or "").split("\n\n")[0]
    operators = {"__getitem__", "__matmul__", "__mul__"}
    return (
        {n: found[n] for n in sorted(found.keys() - INTERNAL) if n[0] != "_" or n in operators}
        for found in (values, methods)
    )


def entry(name, thing, prefix):
    """The section on one function or class."""
    yield f"### class {name}" if inspect.isclass(thing) else f"### {name}"
    if not inspect.isclass(thing) or name in CONSTRUCTED:
        yield signature(prefix + name, thing)
    yield from markdown(inspect.getdoc(thing))
    if inspect.isclass(thing):
        values, methods = members(thing)
        if values:
            yield table("Attribute", values.items())
        for method, function in methods.items():
            if text := inspect.getdoc(function):
                yield f"**{signature(f'{name}.{method}', function)}**"
                yield from markdown(text)


def transform_entry():
    """The section on `AddCounts`, made with a stand-in for torch, which is large."""
    transforms = SimpleNamespace(BaseTransform=object)
    absent = {"torch": mock.Mock(), "torch_geometric.transforms": transforms}
    with mock.patch.dict(sys.modules, absent):
        return list(entry("AddCounts", import_module("rootcount.pyg").AddCounts, ""))


def python_page():
    public = {name: getattr(rc, name) for name in rc.__all__}
    classes = {name: thing for name, thing in public.items() if inspect.isclass(thing)}
    errors = {name: cls for name, cls in classes.items() if issubclass(cls, Exception)}
    others = [cls for name, cls in classes.items() if name not in errors] + list(RESULTS)
    yield "# Python"
    yield NOTICE.format("docstrings")
    yield "Start with `import rootcount as rc`."
    yield "## Functions"
    for name, thing in public.items():
        if inspect.isfunction(thing):
            yield from entry(name, thing, "rc.")
    yield "## Options of a run"
    yield "A function that takes `**options` takes these. None of them changes a result."
    yield table("Keyword", attributes(Options))
    yield "## Classes"
    for cls in sorted(others, key=lambda cls: cls.__name__):
        yield from entry(cls.__name__, cls, "rc.")
    yield "## Errors and warnings"
    for cls in [*errors.values(), Choice]:
        yield from entry(cls.__name__, cls, "rc.")
    yield "## rootcount.algebra"
    yield from markdown(inspect.getdoc(rc.algebra))
    for name in rc.algebra.__all__:
        yield from entry(f"algebra.{name}", getattr(rc.algebra, name), "rc.")
    yield "## rootcount.pyg"
    yield from transform_entry()


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else FOLDER
    for name, page in ("commands.md", commands_page()), ("python.md", python_page()):
        (folder / name).write_text("\n\n".join(page) + "\n", "utf-8", newline="\n")
