"""Check a run's options, such as threads and memory, and fill in defaults. None changes a count."""

import os
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

from rootcount.errors import InputError
from rootcount.system.machine import usable_cores
from rootcount.system.memory import parse_size
from rootcount.system.values import as_flag

if TYPE_CHECKING:
    from distributed import Client


class Options(TypedDict, total=False):
    #: By default, the cores that this process may use.
    threads: int | None
    #: Show a progress bar on a terminal or in a notebook, once the work has taken a second.
    progress: bool
    #: The most that the call may take: bytes, or text such as "8G". By default, most that is free.
    memory: int | str | None
    #: A folder for finished work, from which the same call resumes.
    checkpoint: str | os.PathLike[str] | None
    #: Count on the workers of this Dask client.
    client: "Client | None"


class Settings(NamedTuple):
    """A run's `Options`, checked and with the defaults filled in."""

    threads: int
    #: Whether the caller chose the threads, so that even a small job is split among them.
    split: bool
    progress: bool
    memory: int | None
    checkpoint: Path | None
    client: Any


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike) and value != "" and "\0" not in str(value)


def settle(options: Options) -> Settings:
    if unknown := options.keys() - Options.__optional_keys__:
        known = ", ".join(sorted(Options.__optional_keys__))
        raise TypeError(
            f"unexpected keyword argument {min(unknown)!r}; the options are {known}. "
            "Those for reading a file go to rootcount.read."
        )
    threads: object = options.get("threads")
    memory, checkpoint = options.get("memory"), options.get("checkpoint")
    client = options.get("client")
    if threads is not None and (
        not isinstance(threads, Integral) or isinstance(threads, bool) or int(threads) < 1
    ):
        raise InputError(f"threads must be a whole number, at least 1, not {threads!r}")
    if checkpoint is not None and not _is_path(checkpoint):
        raise InputError(f"checkpoint must be the path of a folder, not {checkpoint!r}")
    if client is not None and (not hasattr(client, "nthreads") or client.asynchronous):
        raise InputError(f"client must be a synchronous dask.distributed.Client, not {client!r}")
    if client is not None:
        from rootcount.run.handshake import check_workers

        check_workers(client, set())  # now, and not after minutes of reading and compiling
    return Settings(
        threads=usable_cores() if threads is None else int(threads),
        split=threads is not None,
        progress=as_flag("progress", options.get("progress")),
        memory=None if memory is None else parse_size(memory),
        checkpoint=None if checkpoint is None else Path(checkpoint),
        client=client,
    )


class Consumer(NamedTuple):
    """The memory and time that the receiver of a result needs, which a run must plan for."""

    #: Whether it takes the rows block by block, and keeps none.
    streams: bool = False
    #: Whether the memory limit is for the whole process, as the command's is.
    whole_process: bool = False
    #: Its own bytes: in all, for each cell of a block, and kept for each column of every block.
    fixed: int = 0
    per_cell: int = 0
    per_chunk: int = 0
    # The most cells in a block that it can use. The solve reads every table for each block.
    most_cells: int = 1 << 25
    seconds_per_cell: float = 0.0
