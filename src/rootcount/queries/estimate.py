"""Predict the time and memory of a count without running it, for `dry_run`.

Loops are timed on a small sample of the vertices. Matrix products are priced by their size.
"""

from collections import Counter
from time import perf_counter

from rootcount.graph.graph import Graph
from rootcount.kernels.contract.frame import MATRIX
from rootcount.kernels.loading import LONG_SECONDS, compiling_seconds
from rootcount.plan.query import Query
from rootcount.results.estimate import Estimate
from rootcount.run.engine import needs_optimising
from rootcount.run.memory.tuples import Collector, bytes_per_tuple
from rootcount.run.options import Consumer, Settings
from rootcount.run.predict.sample import Sample, take_sample
from rootcount.run.prepare.optimising import SLOWDOWN
from rootcount.run.prepare.work import Work, choose, prepare
from rootcount.run.products.accuracy import ProductColumns
from rootcount.run.products.choice import product_seconds
from rootcount.run.products.work import blas_slowness
from rootcount.run.progress import Progress
from rootcount.run.runner.ranking import ranking_bytes
from rootcount.run.solve.locating import listing_bytes, require_rows
from rootcount.system.memory import RESERVE
from rootcount.system.notes import counted

_SAMPLING_SECONDS = 2.0


def _shares(sample: Sample) -> dict[str, float]:
    atoms: Counter[str] = Counter()
    total = sample.reached[-1].sum() or 1.0
    for kernel, position in sample.kernels.items():
        atoms[kernel.name] += sample.reached[-1, position] / total
    return {atom: float(share) for atom, share in atoms.most_common()}


def _method(work: Work) -> str:
    """Describe the counting method that the engine chose for this graph, for the report."""
    program, merged = work.program, work.graph.m - work.runner.m
    choices = {
        "on bit matrices": MATRIX in program.target.widths,
        "with pivoting for cliques": "matrix" in program.used,
        f"with twins merged, which spares {counted(merged, 'edge')}": merged,
        f"with {counted(work.ranked.hubs, 'hub')} counted apart": work.ranked.hubs,
    }
    return ", ".join(["loops", *(words for words, is_taken in choices.items() if is_taken)])


def estimate_products(columns: ProductColumns, consumer: Consumer) -> Estimate:
    """Predict a count by matrix products, from its multiplications and the speed of BLAS."""
    own, width = columns.products, len(columns.products.query.patterns)
    assert own.memory_plan is not None
    sample, seconds = own.sample(), product_seconds(own.program, own.graph.n) * blas_slowness()
    writing = sample.rows * width * consumer.seconds_per_cell
    return Estimate(
        seconds=seconds * columns.evaluations / own.threads + writing,
        at_least=False,
        threads=own.threads,
        memory_bytes=own.budget.held - RESERVE * consumer.whole_process + own.memory_plan.peak,
        temporary_bytes=own.memory_plan.parked,
        rows=sample.rows,
        columns=width,
        method="products of matrices",
        atoms=_shares(sample),
    )


def estimate(graph: Graph, query: Query, settings: Settings, consumer: Consumer) -> Estimate:
    """Predict a count by compiled loops. Raises `LimitError` if the count itself would."""
    with Progress(settings.progress) as progress:
        choice, compiling = choose(graph, query, progress), 0.0
        if choice.deferred and needs_optimising(graph, choice, settings, consumer, record=False):
            compiling = compiling_seconds(query, choice.strategy, choice.deferred)
            if compiling <= LONG_SECONDS:
                choice, compiling = choice.optimised(progress), 0.0
        start = perf_counter()  # compiling so far is cached, so the real run will not repeat it
        work = prepare(graph, choice, settings, consumer)
        preparing = perf_counter() - start
        sample = take_sample(work, settings, consumer, _SAMPLING_SECONDS)
    layout, peak = work.memory_plan, work.memory_plan.peak
    if work.program.supports:
        Collector(work.program, work.budget, layout.beside_tuples).require_about(sample.tuples)
        if not sample.tuples:
            require_rows(work, sample.rows)
        collecting = layout.beside_tuples + sample.tuples * bytes_per_tuple(work.program)
        peak = max(peak, collecting, listing_bytes(work, sample.rows))
    if not consumer.whole_process:
        peak = max(peak, ranking_bytes(graph.n, graph.m, work.program)[1])
    counting = (sample.seconds - sample.delivering + sample.overhead) / (
        SLOWDOWN if compiling else 1
    )
    return Estimate(
        seconds=float(compiling + preparing + counting + sample.delivering),
        compiling_seconds=compiling,
        at_least=sample.cut_short,
        threads=sample.threads,
        memory_bytes=work.budget.held - RESERVE * consumer.whole_process + peak,
        temporary_bytes=layout.parked,
        rows=sample.rows,
        columns=work.program.columns,
        method=_method(work),
        atoms=_shares(sample),
    )
