"""The paper's formulas for totals: the cycles up to length 9, and the patterns that they need.

A closed non-backtracking walk of up to 9 steps traces a cycle or one of the patterns F1 to F35.
"""

from rootcount.algebra.expression import Named
from rootcount.algebra.notation import (
    B2,
    B3,
    B4,
    B5,
    B6,
    B,
    Bk4,
    Bpnt,
    Bsq,
    Bsqd,
    Bsql,
    Bsqr,
    Bsqtr,
    Bsqtt,
    Btrtr,
    binom,
    diag,
    one,
    outer,
    ov,
    total,
    un,
)

# The formatter would give each term a line of its own.
# fmt: off
F1 = Named(total(diag(B3)) / 6, "a-b-c-a")
F2 = Named(total(binom(diag(B3), 2)) / 2, "a-b-c-a-d-b")
F3 = Named((total(B * Btrtr) - 12 * F2 - 6 * F1) / 8, "a-b-c-a-d-e-a")
F4 = Named((total(diag(B3) * diag(B4)) - 8 * F2) / 2, "a-b-c-a-e-d-b")
F5 = Named(total(binom(diag(B3), 3)) / 2, "a-b-c-a-d-b-e-a")
F6 = Named((total(B * Bsqtr) - 6 * F4 - 24 * F5 - 16 * F2) / 4, "a-b-c-a-d-e-f-a")
# Corrected: printed with the divisor 6.
F7 = Named(total(Bk4) / 24, "a-b-c-a-d-b c-d")
F8 = Named(total(Bsq) / 8, "a-b-c-d-a")
F9 = Named(total(Bsqr * B3) / 2, "a-b-c-a-e-c-d-b")
F10 = Named(total(Bsqtt) / 12, "a-b-c-d-a-e-c")
F11 = Named((total(binom(diag(B4), 2)) - 2 * F9 - 12 * F10 - 12 * F7) / 2, "a-b-c-d-a-f-e-b")
F12 = Named(total(Bsq * binom(ov(B3), 2)) / 24, "a-b-c-d-a-e-c-f-a")
F13 = Named(total(Bsq * binom(B3, 2)) / 2, "a-b-c-a-d-b-e-f-a")
F14 = Named((total(diag(B3) * diag(B5)) - 4 * F4 - 2 * F9) / 2, "a-b-c-a-f-e-d-b")
# Corrected: printed with Btrtr.
F15 = Named(
    (total(B * outer(diag(B4), diag(B4))) - 8 * F8 - 48 * F10 - 48 * F12 - 12 * F11 - 16 * F13
     - 20 * F9 - 72 * F7) / 8,
    "a-b-c-d-a-e-f-g-a",
)
F16 = Named(
    (total((1 - B.T) * B2 * Btrtr) - 12 * F2 - 24 * F7 - 16 * F3 - 6 * F9) / 8,
    "a-b-c-a-d-e-f-d",
)
F17 = Named(
    (total(B * outer(diag(B3), diag(B5))) - 6 * F14 - 8 * F4 - 10 * F9 - 16 * F13) / 4,
    "a-b-c-a-d-e-f-g-a",
)
F18 = Named(total(Bpnt) / 4, "a-b-c-a-d-b c-e-d")
F19 = Named(total(Bpnt * B2.T) / 4, "a-b-c-a-d-b c-d-e-c")
F20 = Named(total(B2 * binom(B3.T, 2)) / 2, "a-b-c-d-a-f-e-c")
F21 = Named((total(Bsqr * Bsqd) - 8 * F2 - 4 * F9 - 24 * F5) / 4, "a-b-c-a-d-b a-e-f-a")
F22 = Named((total(Bsql * Bsqd) - 48 * F7 - 4 * F9 - 8 * F19) / 4, "a-b-c-a-d-b d-e-f-d")
# Corrected: printed with a lower-case b.
F23 = Named(total(Bsqr * B4) - 24 * F7 - 2 * F9 - 4 * F19, "a-b-c-a-f-e-c-d-b")
# Corrected: printed with a lower-case b.
F24 = Named((total(Bsqtt * B3) - 4 * F18) / 2, "a-b-c-a-d-e-b-f-d")
# Corrected: printed with a lower-case b.
F25 = Named((total(Bsql * B3 * outer(diag(B3), one)) - 2 * F9 - 8 * F19) / 6, "a-b-c-a-d-b-e-c-f-a")
F26 = Named(
    (total(diag(B3) * diag(B6)) - 6 * F1 - 20 * F2 - 24 * F3 - 12 * F5 - 48 * F7 - 12 * F9 - 4 * F14
     - 8 * F19 - 8 * F21 - 4 * F22 - 2 * F23) / 2,
    "a-b-c-a-g-f-e-d-b",
)
F27 = Named(
    (total(diag(B4) * diag(B5)) - 6 * F4 - 8 * F20 - 8 * F18 - 4 * F19 - 2 * F23 - 4 * F24) / 2,
    "a-b-c-d-a-g-f-e-b",
)
F28 = Named(
    (total((1 - B.T) * B2 * Bsqtr) - 12 * F2 - 8 * F4 - 36 * F5 - 8 * F6 - 24 * F7 - 6 * F9
     - 12 * F18 - 4 * F19 - 4 * F21 - 3 * F23 - 4 * F24) / 4,
    "a-b-c-a-d-e-f-g-d",
)
F29 = Named(
    (total(B * B4 * un(B3) * ov(B3)) - 8 * F2 - 16 * F3 - 24 * F5 - 24 * F7 - 14 * F9
     - 28 * F21) / 48,
    "a-b-c-a-d-e-a-f-g-a",
)
F30 = Named(
    (total(binom(diag(B3), 2) * diag(B5)) - 4 * F18 - 8 * F19 - 2 * F23 - 6 * F25) / 2,
    "a-b-c-a-d-b-e-f-g-a",
)
# Corrected: printed with a misplaced bracket.
F31 = Named(
    (total(binom(diag(B4), 2) * diag(B3)) - 12 * F5 - 24 * F7 - 2 * F9 - 8 * F18 - 10 * F19
     - 2 * F23 - 2 * F24 - 6 * F25) / 2,
    "a-b-c-a-d-e-b-f-g-a",
)
F32 = Named(
    (total(B2 * B3 * Btrtr) - 4 * F2 - 12 * F5 - 72 * F7 - 14 * F9 - 24 * F19 - 8 * F21 - 8 * F22
     - 24 * F25) / 8,
    "a-b-c-a-d-e-f-d-g-a",
)
F33 = Named(total(B2.T * binom(B3, 3)) / 2, "a-b-c-d-a-e-c-f-g-a")
F34 = Named(
    (total(B * outer(diag(B3), diag(B6))) - 6 * F1 - 36 * F2 - 48 * F3 - 36 * F5 - 144 * F7
     - 44 * F9 - 8 * F14 - 48 * F19 - 48 * F21 - 16 * F22 - 10 * F23 - 6 * F26 - 48 * F29 - 16 * F30
     - 8 * F31 - 16 * F32 - 60 * F25) / 4,
    "a-b-c-a-d-e-f-g-h-a",
)
F35 = Named(
    (total(B * outer(diag(B4), diag(B5))) - 10 * F4 - 16 * F20 - 24 * F18 - 28 * F19 - 10 * F23
     - 20 * F24 - 6 * F27 - 8 * F30 - 16 * F31 - 24 * F33 - 36 * F25) / 4,
    "a-b-c-d-a-e-f-g-h-a",
)

C3 = Named(F1, "a-b-c-a")
C4 = Named(total(diag(B4)) / 8, "a-b-c-d-a")
C5 = Named(total(diag(B5)) / 10, "a-b-c-d-e-a")
C6 = Named((total(diag(B6)) - 6 * F1 - 12 * F2 - 24 * F3) / 12, "a-b-c-d-e-f-a")
C7 = Named((total(B6 * B.T) - 28 * F2 - 14 * F4 - 84 * F5 - 28 * F6) / 14, "a-b-c-d-e-f-g-a")
C8 = Named(
    (total(B6 * B2.T) - 144 * F7 - 8 * F8 - 16 * F4 - 64 * F9 - 48 * F10 - 16 * F11 - 96 * F12
     - 96 * F13 - 16 * F14 - 32 * F15 - 32 * F16 - 32 * F17) / 16,
    "a-b-c-d-e-f-g-h-a",
)
C9 = Named(
    (total(B6 * B3.T) - 6 * F1 - 36 * F2 - 72 * F3 - 18 * F4 - 36 * F5 - 288 * F7 - 90 * F9
     - 18 * F14 - 108 * F18 - 180 * F19 - 36 * F20 - 108 * F21 - 36 * F22 - 72 * F23 - 72 * F24
     - 288 * F25 - 18 * F26 - 18 * F27 - 36 * F28 - 144 * F29 - 108 * F30 - 108 * F31 - 72 * F32
     - 108 * F33 - 36 * F34 - 36 * F35) / 18,
    "a-b-c-d-e-f-g-h-i-a",
)
