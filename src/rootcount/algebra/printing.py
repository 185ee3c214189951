"""Print an expression in the adjacency matrix as plain text or as LaTeX."""

from typing import NamedTuple

from rootcount.algebra import expression as ex
from rootcount.algebra.expression import Expression


class Style(NamedTuple):
    """The spelling of each operator, in plain text or in LaTeX. A `{}` stands for an operand."""

    ones: str
    entrywise: str
    kronecker: str
    transpose: str
    vec: str
    divided: str


TEXT = Style("1", "∘", "⊗", "{}ᵀ", "vec({})", "{0} / {1}")
LATEX = Style(
    ones=r"\mathbf{1}",
    entrywise=r"\circ",
    kronecker=r"\otimes",
    transpose=r"{}^{{\top}}",
    vec=r"\operatorname{{vec}}({})",
    divided=r"\frac{{1}}{{{1}}} {0}",
)


def formatted(node: Expression, style: Style) -> str:
    match node:
        case ex.Adjacency():
            return "A"
        case ex.Identity():
            return "I"
        case ex.Ones(rows, cols):
            if not cols:
                return style.ones
            return "J" if rows else style.transpose.format(style.ones)
        case ex.Transpose(operand):
            return style.transpose.format(_operand(operand, style))
        case ex.Vec(operand):
            return style.vec.format(formatted(operand, style))
        case ex.Combination(terms, divisor):
            text = " ".join(_term(*term, style) for term in terms).removeprefix("+ ")
            if divisor == 1:
                return text
            bare = len(terms) == 1 and not isinstance(terms[0][1], ex.Entrywise | ex.Kronecker)
            return style.divided.format(text if bare else f"({text})", divisor)
        case ex.Entrywise():
            sign = f" {style.entrywise} "
        case ex.Kronecker():
            sign = f" {style.kronecker} "
        case _:
            assert isinstance(node, ex.Product)
            sign = " "
    return sign.join(_operand(link, style) for link in _chain(node))


def _chain(node: Expression) -> list[Expression]:
    """Flatten nested products of one kind into a list of operands, which needs no brackets."""
    return [
        link
        for operand in node.operands
        for link in (_chain(operand) if type(operand) is type(node) else [operand])
    ]


def _operand(node: Expression, style: Style) -> str:
    text = formatted(node, style)
    return text if isinstance(node, ex.Constant | ex.Unary) else f"({text})"


def _term(coefficient: int, node: Expression, style: Style) -> str:
    sign = "-" if coefficient < 0 else "+"
    if abs(coefficient) == 1 and not isinstance(node, ex.Combination):
        return f"{sign} {formatted(node, style)}"
    text = formatted(node, style) if isinstance(node, ex.Product) else _operand(node, style)
    return f"{sign} {text}" if abs(coefficient) == 1 else f"{sign} {abs(coefficient)} {text}"
