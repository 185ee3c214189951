"""The paper's formulas for counts per vertex, each with its pattern, which is rooted at a.

A name such as X22 need not mean the same pattern here as in the formulas per arc.
"""

from rootcount.algebra.expression import Named
from rootcount.algebra.notation import gamma
from rootcount.algebra.published import per_arc as arc

# Order 3

P3a = Named(gamma(arc.P3a), "a-b-c")
P3b = Named(gamma(arc.P3b) / 2, "a-b a-c")
K3 = Named(gamma(arc.K3) / 2, "a-b-c-a")

# Order 4

X11 = Named(gamma(arc.X11) / 2, "a-b-d-c-a")

X21 = Named(gamma(arc.X21), "a-b-c-d")
X22 = Named(gamma(arc.X22), "a-b-d a-c")

X31 = Named(gamma(arc.X31) / 3, "a-b a-c a-d")
X32 = Named(gamma(arc.X32), "a-b-c b-d")

X41 = Named(gamma(arc.X41), "a-b-c-d-b")
X42 = Named(gamma(arc.X42), "a-b-c-a-d")
X43 = Named(gamma(arc.X43), "a-b-c-a b-d")

X51 = Named(gamma(arc.X51), "a-b-c-a-d-b")
X52 = Named(gamma(arc.X52) / 2, "a-b-c-a b-d-c")

X61 = Named(gamma(arc.X61) / 3, "a-b-c-a-d-b c-d")

# Order 5

X011 = Named(gamma(arc.X011) / 4, "a-b a-c a-d a-e")
X012 = Named(gamma(arc.X012), "a-b-c b-d b-e")

X021 = Named(gamma(arc.X022) / 2, "a-b-e a-c a-d")
X022 = Named(gamma(arc.X021), "a-b-c-e b-d")
X023 = Named(gamma(arc.X023), "a-b-d a-c b-e")
X024 = Named(gamma(arc.X025), "a-b-c-d c-e")

X031 = Named(gamma(arc.X031), "a-b-c-d-e")
X032 = Named(gamma(arc.X032), "a-b-d-e a-c")
X033 = Named(gamma(arc.X034) / 2, "a-b-d a-c-e")

X041 = Named(gamma(arc.X041), "a-b-c-e-d-b")
X042 = Named(gamma(arc.X043) / 2, "a-b-e-c-a-d")
X043 = Named(gamma(arc.X044), "a-b-d-c-a b-e")
X044 = Named(gamma(arc.X045) / 2, "a-b-d-c-a d-e")

X051 = Named(gamma(arc.X052), "a-b-c-d-b-e")
X052 = Named(gamma(arc.X051) / 2, "a-b-c-a-d a-e")
X053 = Named(gamma(arc.X053), "a-b-c-a b-d b-e")

X061 = Named(gamma(arc.X061) / 2, "a-b-d-e-c-a")

X071 = Named(gamma(arc.X071) / 4, "a-b-c-a-d-b-e-a c-d-e-c")

X081 = Named(gamma(arc.X081) / 2, "a-b-c-a-d-b-e-a c-d c-e")
X082 = Named(gamma(arc.X083) / 3, "a-b-c-a-d-b-e-c-d-e")

X091 = Named(gamma(arc.X091), "a-b-c-a-d-b-e-c-d")
X092 = Named(gamma(arc.X096), "a-b-c-a-d-b-e-a c-d")
X093 = Named(gamma(arc.X095) / 2, "a-b-c-a b-d-c-e-b d-e")

X101 = Named(gamma(arc.X101) / 2, "a-b-c-a-d-b-e-c d-e")
X102 = Named(gamma(arc.X102) / 4, "a-b-c-a-d-b a-e-c d-e")

X111 = Named(gamma(arc.X111) / 3, "a-b-c-a-d-b a-e c-d")
X112 = Named(gamma(arc.X112), "a-b-c-a-d-b-e c-d")
X113 = Named(gamma(arc.X114), "a-b-c-d-b-e-c d-e")

X121 = Named(gamma(arc.X121) / 2, "a-b-c-a-d-e-b c-e")
X122 = Named(gamma(arc.X122) / 2, "a-b-c-a-d-b c-e-d")
X123 = Named(gamma(arc.X125) / 2, "a-b-d-c-a b-e-c d-e")

X131 = Named(gamma(arc.X131) / 2, "a-b-c-a-d-b a-e-c")
X132 = Named(gamma(arc.X132), "a-b-c-a b-d-c b-e-d")
X133 = Named(gamma(arc.X134), "a-b-c-a-d-b-e-c")

X141 = Named(gamma(arc.X141), "a-b-c-a-d-b-e-a")
X142 = Named(gamma(arc.X143) / 2, "a-b-c-a b-d-c-e-b")

X151 = Named(gamma(arc.X151), "a-b-c-a b-d-e-b")
X152 = Named(gamma(arc.X152) / 4, "a-b-c-a-d-e-a")

X161 = Named(gamma(arc.X162), "a-b-c-d-b c-e-d")
X162 = Named(gamma(arc.X161), "a-b-c-a-d b-e-c")
X163 = Named(gamma(arc.X163), "a-b-c-a-d-b c-e")
X164 = Named(gamma(arc.X165) / 2, "a-b-c-a b-d-c d-e")

X171 = Named(gamma(arc.X171), "a-b-c-d-b-e-c")
X172 = Named(gamma(arc.X172), "a-b-c-a-d-b a-e")
X173 = Named(gamma(arc.X175), "a-b-c-a b-d-c b-e")
X174 = Named(gamma(arc.X176) / 2, "a-b-c-a-d-b-e")

X181 = Named(gamma(arc.X182) / 2, "a-b-c-a b-d-e-c")
X182 = Named(gamma(arc.X181), "a-b-c-a-d-e-b")
X183 = Named(gamma(arc.X184), "a-b-d-c-a b-e-d")

X191 = Named(gamma(arc.X191) / 3, "a-b-e-c-a-d-e")
X192 = Named(gamma(arc.X192) / 2, "a-b-d-c-a b-e-c")

X201 = Named(gamma(arc.X202), "a-b-c-d-e-c")
X202 = Named(gamma(arc.X201), "a-b-d-e-b a-c")
X203 = Named(gamma(arc.X203), "a-b-c-a-d-e")
X204 = Named(gamma(arc.X205), "a-b-c-a b-d-e")

# The bull, which the paper omits.
X211 = Named(gamma(arc.X211), "a-b-c-a-d b-e")
X212 = Named(gamma(arc.X212) / 2, "a-b-c-a b-d c-e")
X213 = Named(gamma(arc.X214), "a-b-c-d-b c-e")
