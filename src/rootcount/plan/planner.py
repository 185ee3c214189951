"""Derive a query's `Plan`: expand its patterns, give each factor a lane and each atom nests."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from math import factorial
from typing import Any

from rootcount.patterns.quotients import Combination
from rootcount.patterns.small import Small, components
from rootcount.plan.atoms.cutting import (
    ARC_CODE,
    VERTEX_CODE,
    PlacedFactor,
    cut,
    factors,
    fits_an_edge,
    is_given,
)
from rootcount.plan.atoms.stages import stages, weights_of, with_weights
from rootcount.plan.hubs import HubTerms, RowMapping, is_split
from rootcount.plan.nests.anchoring import Nest, Request, nests, problem_of, with_spare
from rootcount.plan.nests.direct import closed_walks_nest, direct_nest, listing_nest
from rootcount.plan.nests.guards import guarded
from rootcount.plan.nests.shipped import SearchProblem
from rootcount.plan.plan import HubJob, Job, NestJob, OuterSum, PivotJob, Plan, Support
from rootcount.plan.query import Query
from rootcount.plan.recipe import Operand, Polynomial, recipe
from rootcount.plan.strategy import USUAL, Strategy
from rootcount.plan.tables import Kind, Slot, Table, kind_of
from rootcount.plan.terms.expansion import Expansion
from rootcount.plan.terms.visits import Visit, is_pivoted, visited, visits

Tick = Callable[[float], None]
#: Given a job and one of its factors, yields the requests that count the factor.
_Requests = Callable[[Hashable, Small], Iterable[Request]]


class _Tables:
    """Allocates the lanes of a plan's tables. Each job gets its own tables, to keep rows short."""

    def __init__(self) -> None:
        self.tables: list[Table] = []
        self.numbers: dict[Hashable, int] = {}
        self.slots: dict[Hashable, Slot] = {}

    def slot_for_factor(self, job: Hashable, factor: Small) -> Slot:
        is_edge = not is_given(factor) and fits_an_edge(factor)
        return self.slot(job, factor, factor, Kind.EDGE if is_edge else None)

    def slot(self, job: Hashable, like: Small, content: Hashable, kind: Kind | None = None) -> Slot:
        """Find or allocate a job's slot for `content`, by default indexed by `like`'s roots."""
        kind = kind or kind_of(like)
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
    expanded: Mapping[Small, Combination], rows: Kind, every: list[Small], kept: set[Small]
) -> dict[Small, list[tuple[Small, PlacedFactor, int]]]:
    """Rule *fold*: find the factors that need no lane, being only whole terms of one pattern.

    Such a factor is added straight to a lane of that pattern. Each is returned with its uses, as
    (pattern, placed factor, coefficient).
    """
    kept = kept.union(*map(weights_of, every))
    uses = defaultdict(list)
    for pattern, terms in expanded.items():
        for term, coefficient in terms.items():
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


def _witnesses(expansion: Expansion, pattern: Small) -> list[Small]:
    """Terms of which at least one is non-zero wherever the pattern has a copy."""
    least = min(expansion.copies(pattern), key=lambda copy: (copy.size, len(copy.marks)))
    return list(expansion.terms(least)) if expansion.query.counting.homomorphisms else [least]


def _supports(pattern: Small, slots: Mapping[Small, Slot]) -> Iterator[Support]:
    for part in components(pattern.adjacency, pattern.everything):
        if at := tuple(i for i, root in enumerate(pattern.roots) if part >> root & 1):
            own = (w for w in factors(pattern, Kind.TUPLE) if w.at and w.at[0] in at)
            yield Support(at, tuple(Operand(*slots[w.factor], w.at) for w in own))


def _pivoted(atom: Small, requests: Sequence[Request]) -> PivotJob | None:
    """A pivoting job, if the atom is a clique with one unweighted total or per-vertex request."""
    slot, coefficient, (roots, weights) = requests[0]
    if not atom.is_clique or atom.roots or requests[1:] or weights or roots[1:]:
        return None
    # The nest of a triangle at a vertex is a popcount for each edge already.
    others = atom.order - len(roots)
    return PivotJob(atom, slot, coefficient * factorial(others)) if others >= 3 else None


class Planner:
    def __init__(self, expansion: Expansion) -> None:
        self.expansion, self.rows = expansion, expansion.query.kind
        self.query, self.strategy = expansion
        self.tables, self.slots = _Tables(), dict[Small, Slot]()
        self.stages: list[tuple[Job, ...]] = []
        #: The search problems met so far, for `shipping`.
        self.problems: set[SearchProblem] = set()
        #: What the columns are sums of: the copies of each pattern, or a lane of visits.
        self.counts: dict[Small | Slot, Polynomial] = {}
        self.supports: list[tuple[Support, ...]] = []

    def keep_given(self, weights: Iterable[PlacedFactor]) -> None:
        for _, factor in weights:
            if is_given(factor):
                self.slots[factor] = self.tables.slot_for_factor("given", factor)

    def job(self, atom: Small, found: Iterable[Nest], light: bool = False) -> NestJob:
        kept = []
        for nest in found:
            placements = [request.placement for request in nest.requests]
            # A place is always in one of its states, so no test of them would fail.
            if not self.strategy.states:
                self.keep_given(weight for placement in placements for weight in placement.weights)
                nest = nest._replace(step=guarded(nest.step, placements))
            kept.append(nest)
        return NestJob(atom, tuple(kept), light)

    def atom_job(self, atom: Small, requests: list[Request], atoms: int, light: bool) -> Job:
        """The job that meets an atom's requests, in a stage with `atoms` large atoms."""
        if self.strategy.pivots and (pivoted := _pivoted(atom, requests)):
            return pivoted
        requests, spare = with_spare(atom, requests) if self.strategy.dense else (requests, 0)
        self.problems.add(problem := problem_of(atom, requests, atoms, spare))
        return self.job(atom, nests(problem, requests), light)

    def count(self, every: list[Small], requests: _Requests, hubs: int, tick: Tick) -> None:
        """Add the stages that count the factors `every`, into the slots that `requests` gives."""
        planned = 0
        for number, stage in enumerate(stages(every)):
            jobs, large = list[Job](), sum(atom.order > 3 for atom in stage)
            hub_terms = HubTerms(self.slots)
            for atom, group in stage.items():
                wanted = [each for factor in group for each in requests((number, atom), factor)]
                light = hubs > 0 and is_split(atom)
                jobs.append(self.atom_job(atom, wanted, large, light))
                if light:
                    hub_terms.add(atom, wanted)
                planned += len(group)
                tick(planned / len(every))
            if hub_terms.multiples:
                jobs.append(Planner(self.expansion).around(hub_terms, self.tables.tables, hubs - 1))
            self.stages.append(tuple(jobs))

    def around(self, hub_terms: HubTerms, outer: Sequence[Table], hubs: int) -> HubJob:
        """Plan the job that counts `hub_terms` in the graph around a hub."""
        firsts: dict[tuple[int, RowMapping], Slot] = {}
        uses: dict[Small, list[tuple[Slot, int]]] = defaultdict(list)
        for ((table, lane), mapping), own in hub_terms.terms().items():
            for term, coefficient in own.items():
                if (table, mapping) not in firsts:
                    contents = ((table, mapping, each) for each in range(outer[table].lanes))
                    firsts[table, mapping], *_ = (
                        self.tables.slot("out", term, c) for c in contents
                    )
                first = firsts[table, mapping]
                uses[term].append((Slot(first.table, first.lane + lane), coefficient))
        weights = with_weights(weight for term in uses for weight in weights_of(term))
        kept = set(weights)

        def requests(job: Hashable, factor: Small) -> Iterator[Request]:
            placement = cut(factor)[1]
            if factor in kept:
                self.slots[factor] = self.tables.slot_for_factor(job, factor)
                yield Request(self.slots[factor], 1, placement)
            yield from (Request(*use, placement) for use in uses.get(factor, ()))

        self.count(weights + sorted(uses.keys() - kept), requests, hubs, lambda done: None)
        outer_lanes = list(hub_terms.inputs)
        given = ((slot, factor.marks[0]) for factor, slot in self.slots.items() if is_given(factor))
        return HubJob(
            self.finish([]),
            hub_terms.extent,
            tuple((slot, outer_lanes[mark.number]) for slot, mark in given),
            tuple(OuterSum(*outer_sum, first) for outer_sum, first in firsts.items()),
            max(hub_terms.multiples.values()),
        )

    def expand(self, patterns: Sequence[Small], copies: list[Small], tick: Tick) -> None:
        """Add the stages and polynomials that count `copies` by expanding them into terms."""
        query, rows, terms = self.query, self.rows, dict[Small, Combination]()
        for pattern in copies:
            terms[pattern] = self.expansion.terms(pattern)
            tick(0.0)
        products = [w for own in terms.values() for term in own for w in factors(term, rows)]
        self.keep_given(products)
        every = with_weights(weight.factor for weight in products)
        sought = [
            term for p in patterns if rows is Kind.TUPLE for term in _witnesses(self.expansion, p)
        ]
        own = {weight.factor for pattern in sought for weight in factors(pattern, rows)}
        folded = _folded(terms, rows, every, own | set(self.slots))
        partial: dict[Small, dict[Slot, None]] = defaultdict(dict)

        def requests(job: Hashable, factor: Small) -> Iterator[Request]:
            placement = cut(factor)[1]
            if factor not in folded:
                self.slots[factor] = self.tables.slot_for_factor(job, factor)
                yield Request(self.slots[factor], 1, placement)
            for pattern, weight, coefficient in folded.get(factor, ()):
                slot = self.tables.slot(job, factor, ("sum", pattern))
                partial[pattern][slot] = None
                roots = tuple(r for _, r in sorted(zip(weight.at, placement.roots, strict=True)))
                yield Request(slot, coefficient, placement._replace(roots=roots))

        self.count(every, requests, self.strategy.hub_depth, tick)
        for pattern in copies:
            at = tuple(range(len(pattern.roots)))
            monomials = [([Operand(*slot, at)], 1) for slot in partial[pattern]]
            for term, coefficient in terms[pattern].items():
                if not any(weight.factor in folded for weight in factors(term, rows)):
                    product = [Operand(*self.slots[w.factor], w.at) for w in factors(term, rows)]
                    monomials.append((product, coefficient))
            self.counts[pattern] = Polynomial(monomials, query.divisor(pattern))
        self.supports += [tuple(_supports(pattern, self.slots)) for pattern in sought]

    def visit(self, wanted: Iterable[Visit]) -> dict[Visit, Slot]:
        """Add a direct nest or pivoting job for each visit. Returns the slot of each."""
        slots, jobs = {}, defaultdict[bool, list[Job]](list)
        for visit in wanted:
            pattern = visit.pattern
            slot = slots[visit] = self.tables.slot(visit, pattern, visit)
            if is_pivoted(pattern):
                job: Job = PivotJob(pattern.rooted(), slot)
            elif self.query.counting.homomorphisms and not pattern.is_clique:
                job = self.job(pattern, [closed_walks_nest(pattern, slot)])
            else:
                job = self.job(pattern, [direct_nest(*visit, slot)])
            jobs[kind_of(pattern) is Kind.TUPLE].append(job)
            operand = Operand(*slot, tuple(range(len(pattern.roots))))
            self.counts[slot] = Polynomial([([operand], 1)], 1)
            if self.rows is Kind.TUPLE:
                self.supports.append((Support(operand.at, (operand,)),))
        self.stages += map(tuple, jobs.values())  # tuples have a stage of their own
        return slots

    def list_copies(self, pattern: Small) -> None:
        slot = Slot(len(self.tables.tables), 0)
        self.tables.tables.append(Table(Kind.LIST, 1, pattern.order))
        nest = listing_nest(self.query.demanded(pattern), self.query.induced, slot)
        self.stages.append((self.job(pattern, [nest]),))

    def finish(self, columns: Iterable[Mapping[Any, int]]) -> Plan:
        """Assemble the plan, given each column as a combination of the keys of `counts`."""
        position = {count: i for i, count in enumerate(self.counts)}
        sums = ([(position[count], c) for count, c in column.items() if c] for column in columns)
        solve = recipe(list(self.counts.values()), sums)
        if states := self.strategy.states:
            for code, used in (VERTEX_CODE, states.vertices), (ARC_CODE, states.arcs):
                if used:
                    self.slots[code] = self.tables.slot_for_factor("codes", code)
        stages, tables = tuple(self.stages), tuple(self.tables.tables)
        return Plan(stages, tables, self.slots, solve, tuple(self.supports), states)

    def plan(self, tick: Tick = lambda done: None) -> Plan:
        """Derive the plan. `tick` is called now and then with the fraction done."""
        expansion, patterns = self.expansion, self.expansion.patterns
        if self.query.lists:
            self.list_copies(patterns[0])
            return self.finish([])
        direct, expanded = visited(expansion), {}
        for pattern in (pattern for pattern in dict.fromkeys(patterns) if pattern not in direct):
            expanded[pattern] = expansion.copies(pattern)
            tick(0.0)
        copies = dict.fromkeys(copy for column in expanded.values() for copy in column)
        self.expand(list(expanded), list(copies), tick)
        alone = {pattern: visits(expansion, pattern) for pattern in direct}
        slots = self.visit(dict.fromkeys(visit for column in alone.values() for visit in column))
        lanes = {p: {slots[visit]: n for visit, n in column.items()} for p, column in alone.items()}
        return self.finish(lanes[p] if p in lanes else expanded[p] for p in patterns)


def plan(query: Query, strategy: Strategy = USUAL, tick: Tick = lambda done: None) -> Plan:
    return Planner(Expansion(query, strategy)).plan(tick)
