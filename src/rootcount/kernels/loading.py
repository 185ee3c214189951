"""Find a query's program: in this process, in the code cache, or by planning and compiling it."""

import hashlib
import os
import pickle
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

from rootcount.kernels.contract.frame import Target
from rootcount.kernels.contract.program import Program
from rootcount.kernels.llvm import cache as disk
from rootcount.kernels.llvm import jit
from rootcount.plan.plan import Plan
from rootcount.plan.planner import plan
from rootcount.plan.query import Query
from rootcount.plan.strategy import Strategy

T = TypeVar("T")

_programs: dict[tuple[Query, Strategy, Target], Program] = {}
#: By process too, since a forked child would inherit a lock that nobody will release.
_locks: dict[tuple[int, Query], threading.Lock] = {}


@cache
def _compiler() -> str:
    """A digest of the code that derives programs, so that no edit meets a stale one."""
    package = Path(__file__).parent.parent
    folders = (package / name for name in ("patterns", "plan", "kernels"))
    files = (path for folder in folders for path in sorted(folder.rglob("*.*")))
    paths = (path for path in files if path.parent.name != "__pycache__" and path.is_file())
    return disk.digest([hashlib.sha256(path.read_bytes()).digest() for path in paths])


def _cached(subject: object, make: Callable[[], T], whole: Callable[[T], bool]) -> T:
    """Entries are pickles, which are as safe as the machine code beside them: see `cache`."""
    key = disk.digest(subject, _compiler())
    if entry := disk.read(key):
        found: T = pickle.loads(entry)
        if whole(found):
            return found
    made = make()
    disk.write(key, pickle.dumps(made))
    return made


def program(
    query: Query,
    strategy: Strategy,
    target: Target,
    tick: Callable[[str, float], None] = lambda phase, done: None,
) -> Program:
    """The query's program, loaded and ready. `tick` hears a phase and the fraction that is done."""
    if query.types:
        query = query._replace(types=())
    if found := _programs.get((query, strategy, target)):
        return found

    def derived() -> Plan:
        return plan(query, strategy, lambda done: tick("Planning", done))

    def built() -> Program:
        from rootcount.kernels.building import build  # a warm start needs no emitter

        planned = _cached((query, strategy), derived, lambda planned: True)
        return build(planned, target, lambda done: tick("Compiling", done))

    with _locks.setdefault((os.getpid(), query), threading.Lock()):
        if (query, strategy, target) not in _programs:
            _programs[query, strategy, target] = _cached(
                (query, strategy, target, jit.host()),
                built,
                lambda found: all(map(jit.address, found.keys())),
            )
    return _programs[query, strategy, target]
