"""Send work to Dask workers that may lack rootcount, or have another release of it.

A worker that cannot unpickle a task shuts down, and a scheduler unpickles every task too. So a
task travels sealed: what Dask unpickles needs only the standard library, and the rest is opened
while the task runs, where a failure is an ordinary error.
"""

import hashlib
import pickle
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from rootcount.errors import InputError
from rootcount.kernels.llvm import jit

#: Source text, since a pickled function would need rootcount, or else the same Python.
_OPENER = "__import__('importlib').import_module(module).unseal(release, task, buffers, inputs)"
_REMEDY = "install the same release of rootcount on every worker as here, and restart them"


@cache
def release() -> str:
    """A digest of the package's code. Its version would not tell two commits apart."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


class _Buffer:
    """Wraps an array's memory so that it passes through Dask's scheduler without a copy."""

    def __init__(self, buffer: pickle.PickleBuffer) -> None:
        self._buffer = buffer

    def __reduce__(self) -> tuple[Any, ...]:
        return pickle.PickleBuffer, (self._buffer,)


def seal(task: Callable[..., Any]) -> Callable[[dict[str, Any]], Any]:
    """Wrap a task so that any worker can unpickle it. Call the result with {"inputs": args}."""
    buffers: list[pickle.PickleBuffer] = []
    pickled = pickle.dumps(task, protocol=5, buffer_callback=buffers.append)
    names = {"module": __name__, "release": release(), "task": pickled}
    return partial(eval, _OPENER, names | {"buffers": list(map(_Buffer, buffers))})


def unseal(wanted: str, task: bytes, buffers: Iterable[Any], inputs: Sequence[Any]) -> Any:
    """Unpickle and run a sealed task on a worker, unless its release is not the `wanted` one.

    Other releases call this too, so its name and its first argument must stay.
    """
    if wanted != release():
        raise ImportError("a worker has another release of rootcount", name=__name__)
    return pickle.loads(task, buffers=buffers)(*inputs)


def check_workers(client: Any, known: set[str]) -> bool:
    """Refuse Dask workers without this release of rootcount. Returns whether any worker exists."""
    present = set(client.nthreads())
    if not (new := sorted(present - known)):
        return bool(present)
    answers = client.run(seal(jit.host), {"inputs": ()}, workers=new, on_error="return")
    # A worker that cannot be reached is leaving, or is asked again next time.
    errors = {worker: a for worker, a in answers.items() if isinstance(a, Exception)}
    known |= answers.keys() - errors.keys()
    if unfit := [worker for worker, error in errors.items() if not isinstance(error, OSError)]:
        others = f", and {len(unfit) - 1} more cannot count either" if unfit[1:] else ""
        raise InputError(
            f"the Dask worker {unfit[0]} {_fault(errors[unfit[0]])}{others}; {_REMEDY}"
        )
    return True


def _fault(error: Exception) -> str:
    missing = error.name or "" if isinstance(error, ImportError) else ""
    if missing == "rootcount":
        return "does not have rootcount"
    if missing.startswith("rootcount."):
        return "has another release of rootcount"
    return f"cannot load rootcount ({error})"
