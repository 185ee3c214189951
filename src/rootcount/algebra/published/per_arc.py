"""The paper's formulas for counts per arc, each with its pattern, which is rooted at a and b.

The paper has no names for the patterns of order 3 or for the bull, so those are ours.
"""

from rootcount.algebra.expression import Named
from rootcount.algebra.notation import (
    B2,
    B3,
    B,
    Barr,
    Barr2,
    Bbox,
    Bcap,
    Bjoin,
    Bk4,
    Bp5,
    Btri,
    binom,
    cs,
    ov,
    rs,
    un,
)

# Order 3

P3a = Named(rs(B), "a-b-c")
P3b = Named(un(rs(B)), "a-b a-c")
K3 = Named(rs(Btri), "a-b-c-a")

# Order 4

X11 = Named(rs(Bbox), "a-b-d-c-a")

X21 = Named(rs(Bcap), "a-b-c-d")
X22 = Named(un(X21), "a-b a-c-d")
X23 = Named(rs(B) * cs(B) - rs(Btri), "a-b-d a-c")

# Corrected: printed without the reversal.
X31 = Named(binom(un(rs(B)), 2), "a-b a-c a-d")
X32 = Named(un(X31), "a-b-c b-d")

X41 = Named(rs(Barr) / 2, "a-b-c-d-b")
X42 = Named(un(X41), "a-b a-c-d-a")
X43 = Named(cs(Barr), "a-b-c-a c-d")
X44 = Named(rs(Btri) * (rs(B) - 1), "a-b-c-a b-d")
# Corrected: printed as citing itself.
X45 = Named(un(X44), "a-b-c-a-d")

X51 = Named(binom(rs(Btri), 2), "a-b-c-a-d-b")
X52 = Named(rs(Bbox * ov(B2)), "a-b-c-a b-d-c")
X53 = Named(un(X52), "a-b-c-a-d-c")

X61 = Named(rs(Bk4) / 2, "a-b-c-a-d-b c-d")

# Order 5

X011 = Named(binom(un(rs(B)), 3), "a-b a-c a-d a-e")
X012 = Named(un(X011), "a-b-c b-d b-e")

X021 = Named(rs(Bcap) * (rs(B) - 1) - rs(Barr), "a-b-c-e b-d")
X022 = Named(un(X021), "a-b a-c-e a-d")
X023 = Named(binom(rs(B), 2) * un(rs(B)) - rs(Btri) * (rs(B) - 1), "a-b-d a-c b-e")
X024 = Named(un(X023), "a-b-e a-c a-d")
# Corrected: printed with Barr.
X025 = Named(B @ binom(rs(B), 2) - rs(Barr2), "a-b-c-d c-e")
X026 = Named(un(X025), "a-b a-c-d c-e")

# Corrected: printed without the triangles on the diagonal of Bp5.
X031 = Named(rs(Bp5) - rs(Btri), "a-b-c-d-e")
X032 = Named(un(X031), "a-b a-c-d-e")
# Corrected: printed with Barr.
X033 = Named(rs(Bcap) * un(rs(B)) - rs(Bbox) - rs(Barr2), "a-b-d-e a-c")
X034 = Named(un(X033), "a-b-d a-c-e")

X041 = Named(rs(Bp5 * ov(B2)) / 2, "a-b-c-e-d-b")
X042 = Named(un(X041), "a-b a-c-e-d-a")
X043 = Named(rs(Bbox) * (un(rs(B)) - 1) - rs(Bbox * un(B2)), "a-b-e-c-a-d")
X044 = Named(un(X043), "a-b-d-c-a b-e")
X045 = Named(cs(Bp5 * ov(B2)), "a-b-d-c-a d-e")
X046 = Named(un(X045), "a-b-d-c-a c-e")

# Corrected: printed with Barr, and without the reversal.
X051 = Named(cs(Barr2) * (un(rs(B)) - 2) / 2, "a-b a-c-d-a-e")
# Corrected: printed as citing itself.
X052 = Named(un(X051), "a-b-c-d-b-e")
X053 = Named(rs(Btri) * binom(rs(B) - 1, 2), "a-b-c-a b-d b-e")
X054 = Named(un(X053), "a-b-c-a-d a-e")
# Corrected: printed with Barr.
X055 = Named(rs(Barr2 @ un(B) - 2 * Barr2) / 2, "a-b-c-a c-d c-e")

X061 = Named(rs(B3 * B2.T), "a-b-d-e-c-a")

X071 = Named(rs(Bk4 * Bjoin) / 6, "a-b-c-a-d-b-e-a c-d-e-c")

# Corrected: printed with Barr.
X081 = Named(rs(Bk4 * (Barr2 @ B)) / 2, "a-b-c-a-d-b-e-a c-d c-e")
# Corrected: printed with Barr.
X082 = Named(cs(Bk4 * (Barr2 @ B)) / 2, "a-b-c-a-d-b a-e-c-d-e")
X083 = Named(un(X082), "a-b-c-a-d-b-e-c-d-e")

X091 = Named(rs(Bk4 @ Btri - 2 * Bk4) / 2, "a-b-c-a-d-b c-d-e-c")
X092 = Named(rs((Bk4 @ Bbox) * B), "a-b-c-a-d-b-e-c-d")
X093 = Named(un(X092), "a-b-c-a-d-b a-e-c-d")
X094 = Named(rs(Bk4) * (rs(Btri) - 2) / 2, "a-b-c-a-d-b-e-a c-d")
X095 = Named((cs(Bk4 @ Btri) - 2 * rs(Bk4)) / 2, "a-b-c-a b-d-c-e-b d-e")
X096 = Named(un(X095), "a-b-c-a-d-c-e-a d-e")

X101 = Named(rs(Bbox * Bjoin), "a-b-c-a-d-c-e-b d-e")
X102 = Named(rs(binom((Btri @ un(Btri)) * B.T, 2)), "a-b-c-a-d-b a-e-c d-e")
X103 = Named(un(X102), "a-b-c-a-d-b-e-c d-e")

X111 = Named(rs(Bk4) * (un(rs(B)) - 2) / 2, "a-b-c-a-d-b a-e c-d")
X112 = Named(un(X111), "a-b-c-a-d-b-e c-d")
X113 = Named(cs(Bk4 @ B - 2 * Bk4) / 6, "a-b a-c-d-a-e-c d-e")
X114 = Named(un(X113), "a-b-c-d-b-e-c d-e")
X115 = Named(rs(Bk4 @ B) - 2 * cs(Bk4), "a-b-c-a-d-b c-d c-e")

X121 = Named(cs((B3 - 1) * (Btri @ un(Btri)) * B.T), "a-b-c-a-d-e-b c-e")
X122 = Named(un(X121), "a-b-c-a-d-c b-e-d")
X123 = Named(cs((Bbox @ Btri) * B2) / 2, "a-b-c-a-d-b c-e-d")
# Corrected: printed with Barr.
X124 = Named(cs(Bbox * (Barr2 @ B)) / 2, "a-b-e-c-a-d-c d-e")
X125 = Named(un(X124), "a-b-d-c-a b-e-c d-e")

X131 = Named(rs((Bbox @ Bbox) * B.T), "a-b-c-a-d-c a-e-d")
X132 = Named(un(X131), "a-b-c-a b-d-c b-e-d")
X133 = Named(rs(Bbox * un(B2)) * (rs(Btri) - 1) - rs(Bk4), "a-b-c-a-d-b a-e-c")
X134 = Named(un(X133), "a-b-c-a-d-b-e-c")
X135 = Named(rs((Bbox * un(B2)) @ Btri - Bbox * un(B2) - Bk4), "a-b-c-a-d-c-e-d")
X136 = Named(un(X135), "a-b-c-a b-d-c-e-d")
# Corrected: printed with (Btri - 1), where 1 must be the identity.
X137 = Named(rs((B3 * B2 * B.T) @ Btri - B3 * B2 * B.T - Bk4), "a-b-c-a-d-c-e-b")

X141 = Named(binom(rs(Btri), 3), "a-b-c-a-d-b-e-a")
X142 = Named(Btri @ binom(rs(Btri) - 1, 2), "a-b-c-a-d-c-e-a")
X143 = Named(un(X142), "a-b-c-a b-d-c-e-b")

# Corrected: printed with Barr.
X151 = Named(cs((Barr2 @ Btri) * (1 - B) * (1 - un(B))) / 2, "a-b-c-a b-d-e-b")
X152 = Named(un(X151), "a-b-c-a-d-e-a")
# Corrected: printed with Barr.
X153 = Named(rs((Barr2 @ Btri) * (1 - B) * (1 - un(B))) / 2, "a-b-c-a c-d-e-c")

X161 = Named(cs((Bbox * ov(B2)) @ un(B) - Bk4 - Bbox * ov(B2)) / 2, "a-b a-c-d-a c-e-d")
X162 = Named(un(X161), "a-b-c-d-b c-e-d")
# Corrected: printed with a stray bracket.
X163 = Named(rs(Bbox * un(B2)) * (rs(B) - 1) - rs(Bk4), "a-b-c-a-d-c b-e")
X164 = Named(un(X163), "a-b-c-a-d b-e-c")
X165 = Named(rs(((Bbox * ov(B2)) @ un(B)) * (1 - ov(B)) - Bk4), "a-b-c-a b-d-c d-e")
X166 = Named(un(X165), "a-b-c-a-d-c d-e")
# Corrected: printed with Barr.
X167 = Named((rs(Btri) - 1) * rs(Barr2) - rs(Bk4), "a-b-c-a-d-b c-e")

X171 = Named(B @ binom(rs(Btri), 2) - rs(Bbox * ov(B2)), "a-b-c-d-b-e-c")
X172 = Named(un(X171), "a-b a-c-d-a-e-c")
# Corrected: printed as its reverse, X174.
X173 = Named(rs(Bbox * un(B2)) * (un(rs(B)) - 2), "a-b-c-a-d-c a-e")
X174 = Named(un(X173), "a-b-c-a b-d-c b-e")
X175 = Named(rs(((Bbox * ov(B2)) @ B) * (1 - ov(B)) * (1 - B.T)), "a-b-c-a b-d-c-e")
X176 = Named(un(X175), "a-b-c-a-d-c-e")
# Corrected: printed as its reverse, X178.
X177 = Named(binom(rs(Btri), 2) * (un(rs(B)) - 2), "a-b-c-a-d-b a-e")
X178 = Named(un(X177), "a-b-c-a-d-b-e")

X181 = Named(rs((Btri @ Bbox) * (1 - ov(B)) * (1 - B)), "a-b-c-a-d-e-c")
X182 = Named(un(X181), "a-b-c-a b-d-e-c")
X183 = Named(rs(((B3 * B.T) @ Btri) * (1 - B) - Bbox * un(B2)), "a-b-e-c-a-d-c")
X184 = Named(un(X183), "a-b-d-c-a b-e-d")
X185 = Named(cs((Btri @ Bbox) * (1 - ov(B)) * (1 - B)), "a-b-d-c-a c-e-d")
X186 = Named(rs(Btri) * rs(Bbox) - rs(Bbox * (ov(B2) + un(B2))), "a-b-c-a-d-e-b")

X191 = Named(cs(binom(B3 * B.T, 2)), "a-b-e-c-a-d-e")
X192 = Named(un(X191), "a-b-d-c-a b-e-c")

# Corrected: printed with Barr.
X201 = Named(cs((Barr2 @ B) * (1 - B) * (1 - un(B)) * (1 - ov(B)) * (1 - B.T)) / 2, "a-b a-c-d-e-c")
X202 = Named(un(X201), "a-b-c-d-e-c")
# Corrected: printed with Barr.
X203 = Named(cs(Barr2) * rs(B) / 2 - rs(Bbox * un(B2)), "a-b-e a-c-d-a")
X204 = Named(un(X203), "a-b-d-e-b a-c")
# Corrected: printed with Barr, and with - in the last bracket.
X205 = Named(rs(Btri) * rs(Bcap) - rs(Barr2 + Bbox * ov(B2)), "a-b-c-a b-d-e")
X206 = Named(un(X205), "a-b-c-a-d-e")
# Corrected: printed with Barr.
X207 = Named(rs((Barr2 @ B) * (1 - B) * (1 - un(B)) * (1 - ov(B)) * (1 - B.T)), "a-b-c-a c-d-e")

# The bull, which the paper omits.
X211 = Named(rs(Btri) * ((rs(B) - 1) * (cs(B) - 1) - rs(Btri) + 1), "a-b-c-a-d b-e")
X212 = Named(cs(Barr) * (rs(B) - 1) - X52, "a-b-c-a b-d c-e")
X213 = Named(un(X212), "a-b-c-a-d c-e")
X214 = Named(rs((Barr @ B) * (1 - B) * (1 - un(B)) * (1 - ov(B)) * (1 - B.T)), "a-b-c-d-b c-e")
X215 = Named(un(X214), "a-b a-c-d-a c-e")

# Order 6: the example that the paper works through. `order_six` has the general formula.

K6 = Named(rs((Bk4 @ Bk4) * Bk4) / 24, "a-b-c-a-d-b-e-a-f-b c-d-e-c-f-d e-f")
