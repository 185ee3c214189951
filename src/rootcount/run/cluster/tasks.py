"""Talk to a Dask cluster: connect, submit tasks, and wait for them with plain errors."""

import asyncio
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeVar
from weakref import WeakSet

from rootcount.errors import InputError
from rootcount.run.handshake import check_workers, seal
from rootcount.system.notes import note

try:
    import distributed
except ImportError as error:
    raise ImportError("a cluster needs Dask: pip install 'rootcount[dask]'") from error

T = TypeVar("T")
S = TypeVar("S")
R = TypeVar("R")

#: Dask's functions have few annotations.
dask: Any = distributed

_CONNECT_SECONDS = 6
_WATCH_SECONDS = 1.0


def connect(address: str) -> Any:
    """Connect a Dask client to the scheduler at `address`, such as tcp://HOST:8786."""
    try:
        host, port = dask.comm.get_address_host_port(address)
        if not host or not 0 < port < 1 << 16:
            raise ValueError(address)
    except (ValueError, KeyError, NotImplementedError):
        raise InputError(f"a scheduler's address is tcp://HOST:PORT, not {address!r}") from None

    async def greet() -> None:
        arguments = dask.Security().get_connection_args("client")
        async with dask.rpc(address, connection_args=arguments) as scheduler:
            await scheduler.identity()

    try:
        # A client would wait for ever on a port that is open but silent.
        asyncio.run(asyncio.wait_for(greet(), _CONNECT_SECONDS))
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise ConnectionError(
            f"no Dask scheduler answered at {address} within {_CONNECT_SECONDS} s; "
            "check the address, and that `dask scheduler` runs there"
        ) from None
    # Dask warns with a table of all packages that differ, even those that a scheduler can lack.
    if other := re.findall(r"\| (python|dask|distributed) ", "".join(str(w.message) for w in said)):
        note(f"the cluster has another version of {' and '.join(other)} than this process")
    return client


def _same(value: T) -> T:
    return value


class Tasks:
    """Submits tasks to a Dask cluster and awaits them, checking each worker's rootcount."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._futures: WeakSet[Any] = WeakSet()
        #: The workers that were found fit, and whether there were any at the last look.
        self._checked: set[str] = set()
        self._staffed = True

    def release(self) -> None:
        # Not `cancel`, which can drop the client's connection, and its owner's futures with it.
        for future in list(self._futures):
            future.release()

    def _next(self, ended: SimpleQueue[Any]) -> Any:
        """Wait for the next finished future, and meanwhile check any workers that have joined."""
        while True:
            try:
                future = ended.get(timeout=_WATCH_SECONDS)
            except Empty:
                self._check_workers()
                continue
            if future.status == "error":
                self._check_workers()  # If one that has just joined is the cause, name it.
            return future

    def _check_workers(self) -> None:
        staffed = check_workers(self._client, self._checked)
        if self._staffed and not staffed:
            note("the cluster has no workers; the run goes on when one joins")
        self._staffed = staffed

    def _send(self, name: str, value: object) -> Any:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._submit(name, partial(_same, value))

    def _submit(self, name: str, task: partial[Any], *futures: Any, priority: int = 0) -> Any:
        key = f"rootcount-{name}-{os.urandom(16).hex()}"
        future = self._client.submit(
            seal(task), {"inputs": list(futures)}, key=key, priority=priority
        )
        self._futures.add(future)
        return future

    def each(self, task: Callable[[T, S], R], common: T, shares: Iterable[S]) -> Iterator[R]:
        """Run `task(common, share)` for each share, and yield the results as they arrive."""
        self._check_workers()
        sent, ended = self._send("common", common), SimpleQueue[Any]()
        running = {self._submit("share", partial(_call, task, share), sent) for share in shares}
        for future in running:
            future.add_done_callback(ended.put)
        for _ in running:
            yield self._next(ended).result()


def _call(task: Callable[[T, S], R], share: S, common: T) -> R:
    return task(common, share)


def spread(
    client: Any,
    task: Callable[[T, S], R],
    common: T,
    shares: Iterable[S],
    take: Callable[[R], None],
) -> None:
    """Run `task(common, share)` on the cluster for each share, and pass each result to `take`."""
    tasks = Tasks(client)
    try:
        with plain_errors(client):
            for result in tasks.each(task, common, shares):
                take(result)
    finally:
        tasks.release()


@contextmanager
def plain_errors(client: Any) -> Iterator[None]:
    try:
        yield
    except dask.KilledWorker:
        raise ChildProcessError(
            "one task killed several of the cluster's workers, most likely for want of memory; "
            "give each worker more memory or fewer threads, or lower --memory"
        ) from None
    except Exception as error:
        lost = isinstance(error, CancelledError | dask.comm.CommClosedError)
        if not lost and client.status == "running":
            raise
        raise ConnectionError("lost the Dask scheduler, or it cancelled the run") from error
