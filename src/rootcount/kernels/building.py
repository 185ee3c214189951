"""Compile a plan into a `Program`: its kernels, its view builders and its helper routines."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from rootcount.kernels.contract.encoding import encode
from rootcount.kernels.contract.frame import (
    BLOCKS,
    GRAPH,
    HUB_MULTIPLE,
    LOCAL_VIEWS,
    Reading,
    Room,
    Target,
    View,
    view_array,
)
from rootcount.kernels.contract.program import CompiledKernel, HubKernel, Kernel, Program
from rootcount.kernels.contract.ranking import Extra
from rootcount.kernels.emit.cliques import emit_cliques
from rootcount.kernels.emit.kernel import Emitted, emit
from rootcount.kernels.llvm import jit
from rootcount.kernels.llvm.cache import digest
from rootcount.kernels.loops.lowering import lower
from rootcount.kernels.routines import support
from rootcount.kernels.routines.ranking import ranker
from rootcount.kernels.routines.solver import solver
from rootcount.kernels.routines.surroundings import surroundings
from rootcount.kernels.views.builder import view_builder
from rootcount.plan.atoms.cutting import is_given
from rootcount.plan.nests.anchoring import Nest
from rootcount.plan.nests.nest import Need, Space
from rootcount.plan.plan import HubJob, Job, NestJob, PivotJob, Plan
from rootcount.plan.tables import Kind

#: Above this size a plan around a hub, as for the census of order 7, would take LLVM hours. It gets
#: one width, and no optimisation.
_MOST_OPTIMISED = 50_000


class _Compiled(NamedTuple):
    """A compiled kernel that has no view builders yet, and its `Emitted` for each width."""

    kernel: CompiledKernel
    emitted: list[Emitted]


def _by_needs(job: NestJob) -> dict[tuple[Need, ...], list[Nest]]:
    """Group a job's nests by their tests of the anchor. Each group becomes one kernel."""
    groups: dict[tuple[Need, ...], list[Nest]] = {}
    for nest in job.nests:
        if nest.requests:
            groups.setdefault(nest.step.needs, []).append(nest)
    return groups


def _emit_job(
    job: NestJob | PivotJob, plan: Plan, target: Target
) -> Iterator[tuple[set[int], list[Emitted]]]:
    """Emit a job's kernels. Yields each one's output tables, and its LLVM IR for each width."""
    if isinstance(job, PivotJob):
        table = job.slot.table
        kind = plan.tables[table].kind
        yield {table}, [emit_cliques(job, kind, target, width) for width in target.widths]
        return
    for needs, nests in _by_needs(job).items():
        outputs = lower(nests, plan)
        filled = {request.slot.table for nest in nests for request in nest.requests}
        yield filled, [emit(outputs, needs, plan.tables, target, width) for width in target.widths]


def _compile_job(job: NestJob | PivotJob, plan: Plan, target: Target) -> Iterator[_Compiled]:
    for filled, emitted in _emit_job(job, plan, target):
        (tables,) = {each.tables for each in emitted}
        keys = tuple(jit.compile_function(each.code, target.optimised) for each in emitted)
        light = isinstance(job, NestJob) and job.light
        yield _Compiled(
            CompiledKernel(str(job.atom), tables, tuple(sorted(filled)), keys, (), 0, light),
            [each._replace(code=digest(each.code)) for each in emitted],
        )


def _rounds(stage: Sequence[_Compiled]) -> list[list[_Compiled]]:
    """Rule *run in rounds*: group kernels by the views that they read: none, lower ones, any.

    Few views are built twice, and fewer kernels at a time keep their tables and branches cached.
    """

    def reach(compiled: _Compiled) -> tuple[bool, ...]:
        views = compiled.emitted[0].views
        return compiled.kernel.light, bool(views), any(view.space is Space.NEAR for view in views)

    return [list(own) for _, own in groupby(sorted(stage, key=reach), reach)]


class _Builder:
    def __init__(self, target: Target) -> None:
        self.target = target
        #: All that was emitted, for the fingerprint.
        self.code: list[str] = []
        self.arrays = [set[str]() for _ in target.widths]
        self.zeros = self.scratch = Room()

    def compile(self, function: object, optimised: bool = True) -> str:
        self.code.append(str(function))
        return jit.compile_function(self.code[-1], optimised)

    def _view_builders(self, place: int, emitted: Sequence[Emitted]) -> Iterator[str | None]:
        """Compile the view builders that a round's kernels need at one width. Yields their keys."""
        views: dict[View, Reading] = {}
        for view, reading in (read for kernel in emitted for read in kernel.views.items()):
            views[view] = reading.joined(views.get(view, reading))
        read = set[str]().union(*(kernel.arrays for kernel in emitted))
        self.arrays[place] |= read
        for view in LOCAL_VIEWS:
            if view not in views:
                yield None
                continue
            width, checked = self.target.widths[place], self.target.checked
            function, used = view_builder(view, views[view], read, width, checked)
            self.arrays[place] |= used
            yield self.compile(function, self.target.optimised)

    def round(self, number: int, compiled: Sequence[_Compiled]) -> tuple[Kernel, ...]:
        for each in (each for _, emitted in compiled for each in emitted):
            self.code.append(repr((each.code, each.tables)))
            self.zeros = Room(*map(max, self.zeros, each.zeros))
            self.scratch = Room(*map(max, self.scratch, each.scratch))
        builders = tuple(
            tuple(self._view_builders(place, [emitted[place] for _, emitted in compiled]))
            for place in range(len(self.target.widths))
        )
        return tuple(replace(kernel, builders=builders, round=number) for kernel, _ in compiled)

    def around(self, around: HubJob, tick: Callable[[Job], None]) -> Kernel:
        target = self.target._replace(narrow_hubs=False)
        if self.target.narrow_hubs and around.multiple <= HUB_MULTIPLE:
            target = target._replace(bits=64)
        if around.size > _MOST_OPTIMISED:
            target = target._replace(widths=(BLOCKS,), dense=False, optimised=False)
        program = _build(around.plan, target, tick)
        adder = self.compile(support.row_adder(self.target.bits, target.bits))
        self.code.append(repr((program.fingerprint, around[1:])))
        read = {outer_lane.slot.table for _, outer_lane in around.inputs if outer_lane}
        filled = {outer_sum.table for outer_sum in around.outputs}
        tables, outputs = tuple(sorted(read | filled)), tuple(sorted(filled))
        links = around.extent, around.inputs, around.outputs
        return HubKernel("around the hubs", tables, outputs, program, *links, adder)

    def extras(self, plan: Plan) -> Extra:
        def is_used(name: str) -> bool:
            return any(view_array(GRAPH, name) in arrays for arrays in self.arrays)

        extras = Extra.BLOCKS if is_used("bits") else Extra(0)
        if is_used("arcs") or _has_hubs(plan):
            extras |= Extra.ARCS
        given = [slot.table for factor, slot in plan.slots.items() if is_given(factor)]
        supports = [o.table for own in plan.supports for s in own for o in s.operands]
        outside = (*given, *supports, *(operand.table for operand in plan.recipe.operands))
        if not plan.recipe.columns:  # a plan around a hub hands its tables on as they are
            outside = tuple(range(len(plan.tables)))
        if any(plan.tables[table].kind in (Kind.ARC, Kind.EDGE) for table in outside):
            extras |= Extra.ARCS | Extra.RENUMBERED
        if not extras and all(isinstance(job, PivotJob) for job in plan.jobs):
            return Extra.UPWARD
        return extras


def _has_hubs(plan: Plan) -> bool:
    return any(isinstance(job, HubJob) for job in plan.jobs)


def build(plan: Plan, target: Target, tick: Callable[[float], None]) -> Program:
    """Compile a plan for a target. `tick` is called with the fraction done."""
    done, whole = 0, sum(job.size for job in plan.jobs)

    def compiled(job: Job) -> None:
        nonlocal done
        done += job.size
        tick(done / whole)

    return _build(plan, target, compiled)


def _build(plan: Plan, target: Target, tick: Callable[[Job], None]) -> Program:
    builder, stages = _Builder(target), []
    for stage in plan.stages:
        compiled: list[_Compiled] = []
        for job in (job for job in stage if not isinstance(job, HubJob)):
            compiled += _compile_job(job, plan, target)
            tick(job)
        kernels = [kernel for own in enumerate(_rounds(compiled)) for kernel in builder.round(*own)]
        kernels += [builder.around(job, tick) for job in stage if isinstance(job, HubJob)]
        stages.append(tuple(kernels))
    extras = builder.extras(plan)
    functions = {
        "rank": ranker(extras, target.checked),
        "search and rank": ranker(extras | Extra.SEARCH, target.checked),
        "run": support.driver(),
        "solve": solver(target.bits, target.signed),
    }
    if target.bits > 64:
        functions["add"] = support.adder(target.bits)
    if _has_hubs(plan):
        functions["surround"] = surroundings(target.checked)
    narrow_recipe = None
    if target.bits > 64 and not target.signed:
        functions["narrow solve"] = solver(64)
        narrow_recipe = encode(plan.recipe, plan.tables, target, 64)
    helpers = {name: builder.compile(function) for name, function in functions.items()}
    given = tuple((slot, factor.marks) for factor, slot in plan.slots.items() if is_given(factor))
    recipe = encode(plan.recipe, plan.tables, target, target.bits)
    return Program(
        target=target,
        stages=tuple(stages),
        tables=plan.tables,
        given=given,
        helpers=helpers,
        extras=extras,
        arrays=tuple(map(frozenset, builder.arrays)),
        zeros=builder.zeros,
        scratch=builder.scratch,
        recipe=recipe,
        narrow_recipe=narrow_recipe,
        supports=plan.supports,
        split_order=max(
            (j.atom.order for j in plan.jobs if isinstance(j, NestJob) and j.light), default=0
        ),
        fingerprint=digest(builder.code, plan.tables, given, recipe),
    )
