"""Rule *end at a zero weight*: skip a vertex at which no count's arrows and types can hold."""

from collections.abc import Iterable
from dataclasses import replace

from rootcount.patterns.marks import has_values
from rootcount.patterns.small import mask_of
from rootcount.plan.atoms.cutting import PlacedFactor, Placement, is_given
from rootcount.plan.nests.nest import Part, Step

#: A test of more alternatives than this costs more than it saves, and seldom fails.
_MOST_ALTERNATIVES = 32

_Guard = tuple[tuple[PlacedFactor, ...], ...]


def _is_condition(weight: PlacedFactor) -> bool:
    """Whether a weight is a 0-or-1 test of arrows or types. Values could cancel in a guard."""
    return is_given(weight.factor) and not has_values(weight.factor.marks)


def guarded(anchor: Step, placements: Iterable[Placement]) -> Step:
    """Add guards to a nest: tests that skip inner loops where no placement's marks can hold.

    Tables and pools stay as they are: a table's visits also serve as counts of neighbours, and a
    pool's one loop stands for twins with different marks.
    """
    wanted = {tuple(filter(_is_condition, placement.weights)) for placement in placements}

    def guard_at(bound: int) -> _Guard:
        known = {tuple(w for w in weights if not mask_of(w.at) & ~bound) for weights in wanted}
        return tuple(sorted(known)) if all(known) and len(known) <= _MOST_ALTERNATIVES else ()

    def visit(step: Step, outer: int, passed: _Guard) -> Step:
        bound = outer | 1 << step.vertex
        guard = guard_at(bound) if outer and (step.parts or step.then) else ()

        def inside(part: Part) -> Part:
            if part.pool or part.scope is not None:
                return part
            return replace(part, step=visit(part.step, bound, guard or passed))

        return replace(
            step,
            guard=() if guard == passed else guard,
            parts=tuple(map(inside, step.parts)),
            then=step.then and visit(step.then, bound, guard or passed),
        )

    return visit(anchor, 0, ()) if all(wanted) else anchor
