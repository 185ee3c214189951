"""The command that prints a pattern's formula in the adjacency matrix."""

import sys
from typing import Annotated

from typer import Argument, Option

from rootcount.cli.common.exits import limits_as_bad_input
from rootcount.cli.common.messages import say
from rootcount.cli.common.options import ColsOption, RowsOption

_ASCII = str.maketrans({"∘": "*", "⊗": "(x)", "ᵀ": "'"})


def formula(
    pattern: Annotated[
        str, Argument(metavar="PATTERN", help='Walks such as "a-b-c-a c-d", or a name such as C5.')
    ],
    rows: RowsOption = None,
    cols: ColsOption = None,
    latex: Annotated[bool, Option("--latex", help="Print LaTeX.")] = False,
) -> None:
    """Print the matrix formula that counts a pattern.

    It counts copies that need not be induced. A is the adjacency matrix, I the identity, J the
    matrix of ones and 1 the column of ones. The pattern can have only plain edges.
    """
    from rootcount.algebra.formulas import formula as derive

    with limits_as_bad_input():
        found = derive(pattern, rows, cols)
    text = found.latex() if latex else str(found)
    print(_encodable(text))
    if sys.stdout.isatty() and not latex:
        meanings = {
            "A": "adjacency matrix",
            "I": "identity",
            "J": "matrix of ones",
            "1": "column of ones",
            "∘": "entry-wise product",
            "⊗": "Kronecker product",
            "vec": "the rows as one column",
        }
        symbols = set(text.translate(str.maketrans("()ᵀ", "   ")).split())
        legend = [f"{sign}: {meaning}" for sign, meaning in meanings.items() if sign in symbols]
        say(_encodable(f"{'; '.join(legend)}. Copies need not be induced."))


def _encodable(text: str) -> str:
    """Replace the mathematical signs in text by ASCII if standard output cannot encode them."""
    try:
        text.encode(sys.stdout.encoding or "utf-8")
    except UnicodeEncodeError:
        return text.translate(_ASCII)
    return text
