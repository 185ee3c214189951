"""A progress bar on stderr, which appears only once the work has taken a while."""

import sys
import threading
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Self

from rootcount.kernels.contract.program import Kernel

if TYPE_CHECKING:
    from rich import progress

    from rootcount.run.predict.sample import Sample

_QUIET_SECONDS = 1.0


def _has_viewer() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class Progress:
    """A progress bar. Call it, from any thread, with a phase's name and the fraction done."""

    def __init__(self, wanted: bool) -> None:
        self.shown = shown = wanted and _has_viewer()
        self._lock = threading.Lock()
        self._timer = threading.Timer(_QUIET_SECONDS, self._show) if shown else None
        self._bar: progress.Progress | None = None
        self._phase, self._done = "Preparing", 0.0

    def __enter__(self) -> Self:
        if self._timer:
            self._timer.start()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer.join()
        if self._bar:
            self._bar.stop()

    def __call__(self, phase: str, done: float) -> None:
        with self._lock:
            if self._bar:
                (task,) = self._bar.task_ids
                if phase != self._phase:
                    self._bar.reset(task, description=phase)
                self._bar.update(task, completed=done)
            self._phase, self._done = phase, done

    def _show(self) -> None:
        from rich import progress
        from rich.console import Console

        console = Console(stderr=True)
        bar = progress.Progress(
            progress.TextColumn("{task.description}"),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeRemainingColumn(),
            progress.TextColumn("left"),
            console=console,
            transient=True,
            redirect_stdout=False,
            speed_estimate_period=3600,
            disable=not (console.is_terminal or console.is_jupyter),
        )
        with self._lock:
            bar.add_task(self._phase, total=1.0, completed=0)
            bar.start()
            self._bar = bar


class Meter:
    """Turns finished anchors and rows into a fraction done, weighted by their predicted time."""

    def __init__(self, tick: Callable[[str, float], None], sample: "Sample | None") -> None:
        """Report progress to `tick`. Without a `sample` of timings, it stays at 0."""
        self._tick, self._sample, self._lock = tick, sample, threading.Lock()
        self._done, self._total = 0.0, sample.seconds if sample else 0.0
        self._advance(0.0)

    def counted(self, kernels: Sequence[Kernel], anchors: range) -> None:
        if self._sample:
            self._advance(self._sample.counting(kernels, anchors))

    def skipped(self, kernels: Sequence[Kernel], anchors: range) -> None:
        """Take anchors restored from a checkpoint off the total, so they do not pass for speed."""
        if self._sample:
            self._total -= self._sample.counting(kernels, anchors)

    def delivered(self, fraction: float) -> None:
        """Record that a further `fraction` of the rows was solved, and written if streamed."""
        if self._sample:
            self._advance(self._sample.delivering * fraction)

    def _advance(self, seconds: float) -> None:
        with self._lock:
            self._done += seconds
            self._tick("Counting", min(self._done / self._total, 1.0) if self._total > 0 else 0.0)
