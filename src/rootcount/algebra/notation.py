"""The operators and derived matrices in which the paper writes its formulas (Theorem 2).

Matrices and vectors are indexed by arcs, and B is the non-backtracking matrix. `@` is the matrix
product, and `*` the entry-wise one, the paper's dot. A number stands for itself in every entry, so
`1 - B` is a mask.
"""

from rootcount.algebra import expression as ex
from rootcount.algebra.expression import ARC, GRAPH, VERTEX, Expression, Named

B = Named(ex.NonBacktracking(ARC, ARC))
Id = ex.Identity(ARC, ARC)
one = ex.Ones(ARC, ())

#: The underline reverses the arc of each row, and the overline that of each column.
un = ex.ReversedRows
ov = ex.ReversedColumns
binom = ex.Binomial


def rs(matrix: Expression) -> Expression:
    """The row sums of a matrix, as a column vector."""
    return matrix @ one


def cs(matrix: Expression) -> Expression:
    """The column sums of a matrix, as a column vector."""
    return ex.Transpose(one.T @ matrix)


def diag(matrix: Expression) -> Expression:
    return rs(matrix * Id)


def outer(x: Expression, y: Expression) -> Expression:
    return x @ ex.Transpose(y)


def gamma(x: Expression) -> Expression:
    """For each vertex, the sum of a vector over the arcs that leave it: the paper's γ."""
    return ex.Incidence(VERTEX, ARC) @ x


def total(x: Expression) -> Expression:
    """The sum of all entries, for each graph of a collection: the paper's Σ."""
    return ex.Incidence(GRAPH, ARC) @ (rs(x) if x.shape[1] else x)


B2 = Named(B @ B)
B3 = Named(B2 @ B)
B4 = Named(B3 @ B)
B5 = Named(B4 @ B)
B6 = Named(B5 @ B)

Btri = Named(B2 * B.T)  # B^△
Bcap = Named(B2 - Btri)  # B^⊓
Bbox = Named(B2 * B2.T)  # B^□
Bk4 = Named(Bbox * ov(Bbox))  # B^⊠
Barr = Named(B2 * ov(B2))  # B^–◁, as defined
Barr2 = Named(B2 * un(B2))  # what 16 formulas of order 5 mean by B^–◁
Bp5 = Named(B3 * (1 - B.T) * (1 - ov(B)) * (1 - un(B)))  # B^∨∨
Bjoin = Named(Barr2 @ un(Btri))  # B^⋈; printed with Barr

# For closed walks. Each bar covers the power, though the paper sets it on B alone.
Bsq = Bbox  # printed as an operator product
Bpn = Named(B2 * B3.T)
Btrtr = Named(outer(diag(B3), diag(B3)))
Bsqtr = Named(outer(diag(B3), diag(B4)))
Bsql = Named(Bsq * un(B2))
Bsqr = Named(Bsq * ov(B2))
Bsqtt = Named(Bsq * ov(B3))  # printed with the bar on Bsq
Bsqd = Named(outer(diag(ov(B4)), one))
Bpnt = Named(Bpn * un(B2) * ov(B2))

#: 1 where two arcs share a vertex. The paper leaves out its complement, D.
Meet = Named(Id + ov(Id) + B + B.T + ov(B) + un(B))
D = Named(1 - Meet)
