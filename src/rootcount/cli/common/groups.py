"""Options that several commands share. A group of them is a dataclass, with an option per field."""

import re
from functools import cache
from itertools import takewhile
from typing import Any, TypeVar

import typer
from typer.core import TyperCommand

from rootcount.errors import InputError
from rootcount.system.notes import shown

T = TypeVar("T")

_NOTATION = re.compile(r"([-.\d]+<=?)?x[<>]=?[-.\d]+(; )?")


class _Readable(TyperCommand):
    """Help without Typer's notation for types and ranges, such as <str> and [x>=1]."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                name, text = record
                text = _NOTATION.sub("", text).replace("; ]", "]").removesuffix("  []")
                if parameter.param_type_name == "argument":
                    sections["Arguments"].append((name.partition(" <")[0], text))
                else:
                    sections["Options"].append((re.sub("[<>]", "", name), text))
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)


def sharing(*groups: type) -> type[TyperCommand]:
    """The class of a command that takes the options of `groups`, if any, after its own."""

    class Command(_Readable):
        def __init__(self, **settings: Any) -> None:
            super().__init__(**settings)
            self.params += [option for group in groups for option in _parser(group).params]

        def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
            _refuse_two_values(self.params, args)
            return super().parse_args(ctx, args)

        def invoke(self, ctx: Any) -> Any:
            ctx.obj = {}
            for group in groups:
                values = {each.name: ctx.params.pop(each.name) for each in _parser(group).params}
                ctx.obj[group] = _parser(group).callback(**values)
            return super().invoke(ctx)

    return Command


def _refuse_two_values(parameters: list[Any], args: list[str]) -> None:
    """Click keeps the last value of a flag that comes twice, and says nothing."""
    options = [each for each in parameters if each.param_type_name == "option"]
    known = {flag: each for each in options for flag in (*each.opts, *each.secondary_opts)}
    seen: dict[str, str] = {}
    words = takewhile("--".__ne__, args)
    for word in words:
        flag, is_joined, value = word.partition("=")
        if (option := known.get(flag)) is None:
            continue
        if option.is_flag:
            value = "no" if flag in option.secondary_opts else "yes"
        elif not is_joined:
            value = next(words, "")
        if not option.multiple and (first := seen.setdefault(option.name, value)) != value:
            both = f"{shown(first)} and {shown(value)}"
            raise InputError(f"{max(option.opts, key=len)} is given twice, as {both}; keep one")


def given(context: typer.Context, group: type[T]) -> T:
    """The options of one group, as the running command got them."""
    options: T = context.obj[group]
    return options


@cache
def _parser(group: type) -> Any:
    """A command that has the fields of `group` as its options, and returns an instance."""
    app = typer.Typer(add_completion=False, rich_markup_mode=None)
    app.command()(group)
    return typer.main.get_command(app)
