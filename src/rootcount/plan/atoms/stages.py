"""Schedule factors into stages, so that each is counted before it is used as a weight."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from rootcount.patterns.small import Small
from rootcount.plan.atoms.cutting import cut, is_given
from rootcount.plan.tables import Kind, kind_of


def weights_of(factor: Small) -> set[Small]:
    """The factors that weight this factor's atom, and so must be counted before it."""
    return {weight.factor for weight in cut(factor)[1].weights if not is_given(weight.factor)}


def with_weights(factors: Iterable[Small]) -> list[Small]:
    """The factors and, recursively, those that weight them, sorted so that weights come first."""
    found, fresh = set(), {factor for factor in factors if not is_given(factor)}
    while fresh:
        found |= fresh
        fresh = {weight for factor in fresh for weight in weights_of(factor)} - found
    # A vertex factor may be the sum of an arc factor on the same graph.
    return sorted(found, key=lambda factor: (factor.order, -len(factor.roots), factor))


def stages(factors: list[Small]) -> Iterator[dict[Small, list[Small]]]:
    """Schedule factors, sorted by `with_weights`. Yields each stage's factors, grouped by atom.

    A nest costs about the same however many factors it counts, so an atom waits for as long as
    that adds no stage. Tuples come last, in a stage of their own.
    """
    dense = [factor for factor in factors if kind_of(factor) is not Kind.TUPLE]
    followers = dict.fromkeys(dense, 0)
    for factor in reversed(dense):
        for weight in weights_of(factor):
            followers[weight] = max(followers[weight], followers[factor] + 1)
    waiting = _by_atom(dense)
    done: set[Small] = set()
    for remaining in range(max(followers.values(), default=-1), -1, -1):
        ripe = {a: [f for f in group if weights_of(f) <= done] for a, group in waiting.items()}
        stage = {a: fs for a, fs in ripe.items() if any(followers[f] >= remaining for f in fs)}
        # Larger atoms run together, so that each anchor's views are built for all of them at once.
        if any(atom.order > 3 for atom in stage):
            stage |= {a: fs for a, fs in ripe.items() if fs and fs == waiting[a]}
        for atom, ready in stage.items():
            done.update(ready)
            waiting[atom] = [factor for factor in waiting[atom] if factor not in done]
        if stage:
            yield stage
    if tuples := _by_atom(factor for factor in factors if kind_of(factor) is Kind.TUPLE):
        yield tuples


def _by_atom(factors: Iterable[Small]) -> dict[Small, list[Small]]:
    groups = defaultdict(list)
    for factor in factors:
        groups[cut(factor)[0]].append(factor)
    return groups
