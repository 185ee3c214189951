"""`Counting`: whether copies are induced, weighted, or replaced by homomorphisms.

One such value travels from a function's arguments to the planner, and on to results and
checkpoints. Only the planner acts on it; the other packages check, print or store it whole.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, cast, get_args

from rootcount.errors import InputError
from rootcount.patterns.pattern import Pattern, forbids
from rootcount.system.notes import shown
from rootcount.system.values import as_flag

Weighted = Literal["product", "intensity", "probability"]


class Counting(NamedTuple):
    """The options that say which copies of a pattern count, and what each adds to the total.

    >>> print(Counting.of(induced=True, weighted="intensity"))
    induced copies only, weighted by intensity
    """

    #: Whether a copy must have no further edge among its vertices.
    induced: bool = False
    #: What each copy adds in place of 1.
    weighted: Weighted | None = None
    #: Whether to count all maps, one-to-one or not, and not to divide by automorphisms.
    homomorphisms: bool = False

    @classmethod
    def of(
        cls, induced: object = False, weighted: object = None, homomorphisms: object = False
    ) -> "Counting":
        """Check a user's arguments and combine them into a `Counting`."""
        counting = cls(
            as_flag("induced", induced),
            _as_weighted(weighted),
            as_flag("homomorphisms", homomorphisms),
        )
        if counting.homomorphisms and counting.induced:
            raise InputError(
                f"a homomorphism cannot be induced; drop --induced (induced=) or {_FLAG}"
            )
        if counting.homomorphisms and counting.weighted not in (None, "product"):
            raise InputError(
                f"homomorphisms are not weighted by {weighted}; use --weighted product "
                f"(weighted='product'), or drop {_FLAG}"
            )
        return counting

    @classmethod
    def from_stored(cls, fields: Mapping[str, Any]) -> "Counting":
        return cls.of(**{name: fields[name] for name in cls._fields if name in fields})

    def stored(self) -> dict[str, object]:
        """These options as a dict for a file's metadata. Defaults are omitted, except `induced`."""
        return {name: value for name, value in self._asdict().items() if value or name == "induced"}

    def check(self, patterns: Sequence[Pattern]) -> None:
        """Refuse the patterns that cannot be counted in this way."""
        if self.homomorphisms and (barred := next(filter(forbids, patterns), None)):
            raise InputError(
                f"homomorphisms take no forbidden edge, and {shown(str(barred))} has one; "
                f"drop that or {_FLAG}"
            )
        if self.weighted and any(pattern.directed for pattern in patterns):
            _check_arrows(patterns)

    @property
    def is_probability(self) -> bool:
        return self.weighted == "probability"

    @property
    def is_by_copies(self) -> bool:
        """Whether each result is a plain number of copies, with no weights or homomorphisms."""
        return not (self.weighted or self.homomorphisms)

    @property
    def could_be_induced(self) -> bool:
        """Whether non-induced copies are counted, so that a message may suggest --induced."""
        return not (self.induced or self.homomorphisms)

    @property
    def unit(self) -> str:
        """The word for what is counted or summed, such as "copies", for the axis of a plot."""
        return self.weighted or ("maps" if self.homomorphisms else "copies")

    def __str__(self) -> str:
        copies = "induced copies only" if self.induced else "non-induced copies"
        what = "homomorphisms" if self.homomorphisms else copies
        return f"{what}, weighted by {self.weighted}" if self.weighted else what


PLAIN, INDUCED = Counting(), Counting(induced=True)
_FLAG = "--homomorphisms (homomorphisms=)"


def _as_weighted(how: object) -> Weighted | None:
    if how is None or how is False:
        return None
    if not isinstance(how, str) or how not in get_args(Weighted):
        raise InputError(
            "weighted says what a copy is worth: 'product', 'intensity' or 'probability', "
            f"not {shown(how)}"
        )
    return cast(Weighted, how)


def _check_arrows(patterns: Sequence[Pattern]) -> None:
    """Refuse weighted patterns that mix arrows and plain edges, whose weight is ambiguous."""
    for pattern in patterns:
        if pattern.order > 1 and not (pattern.edges or pattern.directed):
            raise InputError(
                f"a weighted count cannot mix patterns with arrows and {shown(str(pattern))}, "
                "which has none; count it by itself"
            )
        for u, v in pattern.edges:
            if (u, v) not in pattern.arcs and (v, u) not in pattern.arcs:
                a, b = pattern.vertices[u], pattern.vertices[v]
                raise InputError(
                    f"a weighted count cannot mix arrows and plain edges, since {a}-{b} in "
                    f"{shown(str(pattern))} could take the weight of either arc; write {a}->{b} "
                    f"or {a}<-{b}, or drop all arrows"
                )
