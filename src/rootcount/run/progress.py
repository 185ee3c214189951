"""A progress bar on stderr, which appears only once the work has taken a while."""

import threading
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from rich import progress

_QUIET_SECONDS = 1.0


class Progress:
    """Call it with a phase and the fraction of that phase that is done, from any thread."""

    def __init__(self, shown: bool) -> None:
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
