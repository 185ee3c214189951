"""Fill a program's tables pass by pass, on threads or a cluster, with a checkpoint if asked."""

from contextlib import ExitStack

from rootcount.run.fill.local import Local, Task
from rootcount.run.fill.threads import Threads
from rootcount.run.memory.store import Store
from rootcount.run.memory.tuples import Collector
from rootcount.run.options import Settings
from rootcount.run.prepare.passes import AnchorPass, inputs_of, outputs_of
from rootcount.run.prepare.work import BaseWork
from rootcount.run.progress import Meter


def fill(work: BaseWork, settings: Settings, store: Store, threads: Threads, meter: Meter) -> None:
    collector = Collector(work.runner.program, work.budget, work.memory_plan.beside_tuples)
    store.hold(work.given)
    local = Local(work.runner, threads, collector)

    def count(each: AnchorPass) -> None:
        sums = work.runner.zero_sums(outputs_of(each.kernels))
        inputs = {number: store[number] for number in inputs_of(each.kernels)}
        task = Task(each.kernels, inputs, work.ranges, sums, each.threads, meter.counted)
        local.scout(task)
        run(task)
        store.keep(sums, each.needed)

    with ExitStack() as stack:
        run = local.run
        if settings.client:
            from rootcount.run.cluster.runner import Cluster

            cluster = Cluster(settings.client, work, collector, often=bool(settings.checkpoint))
            run = stack.enter_context(cluster).run
        if settings.checkpoint:
            from rootcount.run.fill.checkpoint import Checkpoint

            run = Checkpoint(settings.checkpoint, work, threads, run, meter.skipped).run
        for each in work.memory_plan.passes:
            count(each)
