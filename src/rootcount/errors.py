"""The errors and the warning that rootcount raises, and the choices that an error can offer."""

import shlex
from collections.abc import Iterable, Mapping
from typing import NamedTuple


class InputError(ValueError):
    """The error for a graph, pattern or option that cannot be used. Its message names the cause."""


class LimitError(Exception):
    """The error for a task that would exceed a limit of size, memory or integer width."""


class RootcountWarning(UserWarning):
    """A warning that some input was dropped or changed, or that a result needs care."""


class Choice(NamedTuple):
    """One answer to an `AmbiguityError`: the options that select it, and what it would give.

    >>> choice = Choice({"ends": (2, 3), "header": False, "where": ["p<0.05"]}, "30 edges")
    >>> print(choice.flags)
    --ends 2,3 --no-header --where 'p<0.05'
    >>> print(choice.keywords)
    ends=(2, 3), header=False, where=['p<0.05']
    """

    #: The keyword arguments that select this answer.
    options: Mapping[str, object]
    #: What the input would then be read as, such as "12 vertices, 30 edges".
    outcome: str

    @property
    def keywords(self) -> str:
        """The options as the arguments of a Python call."""
        return ", ".join(f"{name}={value!r}" for name, value in self.options.items())

    @property
    def flags(self) -> str:
        """The options as command-line flags, quoted for a shell."""
        words = []
        for name, given in self.options.items():
            flag = name.replace("_", "-")
            for value in given if isinstance(given, list) else [given]:
                if isinstance(value, bool):
                    words.append(f"--{flag}" if value else f"--no-{flag}")
                else:
                    parts = value if isinstance(value, tuple) else (value,)
                    words += [f"--{flag}", ",".join(map(str, parts))]
        return shlex.join(words)


class AmbiguityError(InputError):
    """An `InputError` for input that could mean several things, so that the user must choose.

    `doubt` is the question. `choices` holds a `Choice` for each answer, the likeliest first.
    `function` names the Python function that takes their keywords.
    """

    def __init__(self, doubt: str, choices: Iterable[Choice], function: str = "rc.read") -> None:
        self.doubt, self.choices, self.function = doubt, tuple(choices), function
        super().__init__(doubt, self.choices, function)

    def lines(self, shell: bool) -> list[str]:
        """A line for each choice, with its options as shell flags or as Python keywords."""
        spelled = [choice.flags if shell else choice.keywords for choice in self.choices]
        width = max(map(len, spelled), default=0)
        return [
            f"  {options:{width}}    {choice.outcome}".rstrip()
            for options, choice in zip(spelled, self.choices, strict=True)
        ]

    def __str__(self) -> str:
        return "\n".join([f"{self.doubt} Pass to {self.function}:", *self.lines(shell=False)])
