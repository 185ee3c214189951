"""A query's plan: stages of nests that fill tables, and the recipe that solves their rows."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from textwrap import indent
from typing import NamedTuple

from rootcount.patterns.small import Small, components
from rootcount.patterns.symmetry import automorphism_count, canonical
from rootcount.plan.anchoring import Nest, Request, Slot, nests
from rootcount.plan.atoms import Kind, Weight, cut, factors, kind_of
from rootcount.plan.direct import direct_nest
from rootcount.plan.nest import pseudo_code
from rootcount.plan.query import Query
from rootcount.plan.recipe import Operand, Polynomial, Recipe, recipe
from rootcount.plan.stages import stages, weights_of, with_weights
from rootcount.plan.terms import terms


class Table(NamedTuple):
    kind: Kind
    lanes: int
    #: How many vertices index a row.
    roots: int


class Job(NamedTuple):
    """The nests of one atom in one stage."""

    atom: Small
    nests: tuple[Nest, ...]


class Support(NamedTuple):
    """The roots of one component of a pattern, and operands that are non-zero at all its copies."""

    at: tuple[int, ...]
    operands: tuple[Operand, ...]


@dataclass(frozen=True)
class Plan:
    stages: tuple[tuple[Job, ...], ...]
    tables: tuple[Table, ...]
    #: Where each factor that serves as a weight is kept.
    slots: Mapping[Small, Slot]
    recipe: Recipe
    #: For a tuple of roots, where to find the rows.
    supports: tuple[Support, ...]

    def __str__(self) -> str:
        return "\n".join(
            f"stage {number}, atom {job.atom}, {len(nest.requests)} counts\n"
            + indent(pseudo_code(nest.step), "  ")
            for number, stage in enumerate(self.stages, 1)
            for job in stage
            for nest in job.nests
        )


class _Tables:
    """Hands out slots. Each job has its own tables, so that its rows are short."""

    def __init__(self) -> None:
        self.tables: list[Table] = []
        self.numbers: dict[Hashable, int] = {}
        self.slots: dict[Hashable, Slot] = {}

    def slot(self, job: Hashable, like: Small, content: Hashable) -> Slot:
        kind = kind_of(like)
        owner = content if kind is Kind.TUPLE else (job, kind)
        if (owner, content) not in self.slots:
            number = self.numbers.setdefault(owner, len(self.tables))
            if number == len(self.tables):
                self.tables.append(Table(kind, 0, len(like.roots)))
            lanes = self.tables[number].lanes
            self.tables[number] = self.tables[number]._replace(lanes=lanes + 1)
            self.slots[owner, content] = Slot(number, lanes)
        return self.slots[owner, content]


def _folded(
    expanded: list[Small], rows: Kind, every: list[Small], kept: set[Small]
) -> dict[Small, list[tuple[Small, Weight, int]]]:
    """Rule *fold*: a factor that is only ever a whole term of one pattern needs no lane.

    Its multiples go straight into a lane of that pattern. Returns (pattern, term, coefficient)s.
    """
    kept = kept.union(*map(weights_of, every))
    uses = defaultdict(list)
    for pattern in expanded:
        for term, coefficient in terms(pattern).items():
            product = factors(term, rows)
            whole = len(product) == 1 and len(product[0].at) == len(pattern.roots)
            if whole and kind_of(product[0].factor) is rows:
                uses[product[0].factor].append((pattern, product[0], coefficient))
            else:
                kept.update(weight.factor for weight in product)
    return {
        factor: found
        for factor, found in uses.items()
        if factor not in kept and len({pattern for pattern, _, _ in found}) == 1
    }


def _supports(pattern: Small, slots: Mapping[Small, Slot]) -> Iterator[Support]:
    for part in components(pattern.adjacency, pattern.everything):
        if at := tuple(i for i, root in enumerate(pattern.roots) if part >> root & 1):
            own = (w for w in factors(pattern, Kind.TUPLE) if w.at and w.at[0] in at)
            yield Support(at, tuple(Operand(*slots[w.factor], w.at) for w in own))


def plan(query: Query, tick: Callable[[float], None] = lambda done: None) -> Plan:
    """Derive the plan. `tick` hears the fraction that is done, now and then."""
    if len(query.patterns) == 1 and query.is_direct(query.patterns[0]):
        return _direct_plan(query)
    rows = query.kind
    columns = [query.copies(pattern) for pattern in query.patterns]
    expanded = list(dict.fromkeys(pattern for column in columns for pattern in column))
    for pattern in expanded:
        terms(pattern)
        tick(0.0)
    every = with_weights(
        w.factor for p in expanded for term in terms(p) for w in factors(term, rows)
    )
    first = canonical(query.patterns[0])
    own = {weight.factor for weight in factors(first, rows)} if query.kind is Kind.TUPLE else set()
    folded = _folded(expanded, rows, every, own)

    tables, slots = _Tables(), dict[Small, Slot]()
    partial: dict[Small, dict[Slot, None]] = defaultdict(dict)
    staged, planned = [], 0
    for number, stage in enumerate(stages(every)):
        jobs = []
        for atom, group in stage.items():
            requests = []
            for factor in group:
                placement = cut(factor)[1]
                if factor not in folded:
                    slots[factor] = tables.slot((number, atom), factor, factor)
                    requests.append(Request(slots[factor], 1, placement))
                for pattern, weight, coefficient in folded.get(factor, ()):
                    slot = tables.slot((number, atom), factor, ("sum", pattern))
                    partial[pattern][slot] = None
                    roots = tuple(
                        r for _, r in sorted(zip(weight.at, placement.roots, strict=True))
                    )
                    requests.append(Request(slot, coefficient, placement._replace(roots=roots)))
            jobs.append(Job(atom, tuple(nests(atom, requests))))
            planned += len(group)
            tick(planned / len(every))
        staged.append(tuple(jobs))

    def polynomial(pattern: Small) -> Polynomial:
        at = tuple(range(len(pattern.roots)))
        monomials = [([Operand(*slot, at)], 1) for slot in partial[pattern]]
        for term, coefficient in terms(pattern).items():
            if not any(weight.factor in folded for weight in factors(term, rows)):
                product = [Operand(*slots[w.factor], w.at) for w in factors(term, rows)]
                monomials.append((product, coefficient))
        return Polynomial(monomials, automorphism_count(pattern))

    position = {pattern: i for i, pattern in enumerate(expanded)}
    sums = ([(position[p], c) for p, c in column.items() if c] for column in columns)
    solve = recipe(list(map(polynomial, expanded)), sums)
    supports = tuple(_supports(first, slots)) if query.kind is Kind.TUPLE else ()
    return Plan(tuple(staged), tuple(tables.tables), slots, solve, supports)


def _direct_plan(query: Query) -> Plan:
    rooted = query.directions(query.patterns[0])
    operand = Operand(0, 0, tuple(range(len(rooted[0].roots))))
    jobs = (Job(p, (direct_nest(p, query.induced, Slot(0, 0)),)) for p in rooted)
    return Plan(
        (tuple(jobs),),
        (Table(query.kind, 1, len(operand.at)),),
        {},
        recipe([Polynomial([([operand], 1)], 1)], [[(0, 1)]]),
        (Support(operand.at, (operand,)),) if query.kind is Kind.TUPLE else (),
    )
