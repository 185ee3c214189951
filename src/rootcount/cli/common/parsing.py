"""Adapt Typer: share groups of options, simplify the help, and refuse contradictory flags."""

import re
from collections.abc import Callable
from copy import copy
from dataclasses import is_dataclass
from inspect import Parameter, Signature, signature
from typing import Any

from typer.core import TyperCommand

from rootcount.errors import InputError
from rootcount.system.notes import shown

_RANGE = re.compile(r"([-.\d]+<=?)?x[<>]=?[-.\d]+(; )?")


def with_groups(function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a function so that Typer sees an option for each field of its dataclass parameters.

    This lets several commands share a group of options, which each receives as one object.
    """
    own = signature(function).parameters
    kinds: dict[str, Any] = {n: p.annotation for n, p in own.items() if is_dataclass(p.annotation)}
    groups = {name: with_groups(kind) for name, kind in kinds.items()}
    shared = {name: signature(group).parameters for name, group in groups.items()}

    def call(**values: Any) -> Any:
        for name, group in groups.items():
            values[name] = group(**{field: values.pop(field) for field in shared[name]})
        return function(**values)

    parameters = [each for name, each in own.items() if name not in groups]
    parameters += [each for fields in shared.values() for each in fields.values()]
    flat = Signature([each.replace(kind=Parameter.KEYWORD_ONLY) for each in parameters])
    call.__signature__ = flat  # type: ignore[attr-defined]
    return call


class Command(TyperCommand):
    """A command whose help has no type notation, and which refuses two values for one option."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = (each for each in self.params if each.param_type_name == "argument")
        names = (f"{each.metavar}" if each.required else f"[{each.metavar}]" for each in arguments)
        return ["[OPTIONS]", *names]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """List the arguments and options without Typer's notation, such as <str> and [x>=1]."""
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                name, text = record
                text = _RANGE.sub("", text).replace("; ]", "]").removesuffix("  []")
                if parameter.param_type_name == "argument":
                    sections["Arguments"].append((name.partition(" <")[0], text))
                else:
                    sections["Options"].append((re.sub("[<>]", "", name), text))
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Refuse an option that comes with two different values. Typer would keep the last."""
        single = [p for p in self.params if p.param_type_name == "option" and not p.multiple]
        collecting = copy(self)
        collecting.params = list(map(copy, self.params))
        for parameter in collecting.params:
            parameter.multiple = True
        given = collecting.make_parser(ctx).parse_args(list(args))[0]
        for option in single:
            if len(values := dict.fromkeys(given.get(str(option.name), ()))) > 1:
                both = [*option.opts, *option.secondary_opts] if option.secondary_opts else values
                raise InputError(
                    f"{max(option.opts, key=len)} is given twice, as "
                    f"{' and '.join(map(shown, both))}; keep one"
                )
        return super().parse_args(ctx, args)
