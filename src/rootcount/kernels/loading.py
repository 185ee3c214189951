"""Find a query's program: in this process, in the code cache, or by planning and compiling it."""

import hashlib
import os
import pickle
import threading
from collections.abc import Callable
from functools import cache, lru_cache, partial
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
from rootcount.system.notes import duration, note

T = TypeVar("T")
#: A progress callback, which takes the name of a phase and the fraction done.
Tick = Callable[[str, float], None]

#: The user is told beforehand of a compilation that should take longer than this.
LONG_SECONDS = 45
#: The seconds to optimise a unit of `Plan.size` at one width, with integers of up to so many bits.
#: Without LLVM's passes, compiling takes a fifth as long.
_SECONDS_PER_SIZE, _CHEAP_BITS, _PASSES = 1.5e-3, 170, 5

_programs: dict[tuple[Query, Strategy, Target], Program] = {}
# A digest of thousands of patterns takes longer than counting them in a small graph.
_digest = lru_cache(maxsize=64)(disk.digest)
_sizes: dict[tuple[Query, Strategy], int] = {}
#: By process too, since a forked child would inherit a lock that nobody will release.
_locks: dict[tuple[int, Query], threading.Lock] = {}


def _unheard(phase: str, done: float) -> None:
    pass


@cache
def _compiler() -> str:
    """A digest of the planner's and compiler's source, so that an edit invalidates the cache."""
    package = Path(__file__).parent.parent
    folders = (package / name for name in ("patterns", "plan", "kernels"))
    files = (path for folder in folders for path in sorted(folder.rglob("*.*")))
    paths = (path for path in files if path.parent.name != "__pycache__" and path.is_file())
    return disk.digest([hashlib.sha256(path.read_bytes()).digest() for path in paths])


def cached(subject: object, make: Callable[[], T]) -> T:
    """Return the value pickled in the code cache for `subject`, or else make and cache it."""
    key = disk.digest(subject, _compiler())
    if entry := disk.read(key):
        found: T = pickle.loads(entry)  # as safe as the machine code beside it: see `llvm.cache`
        return found
    made = make()
    disk.write(key, pickle.dumps(made))
    return made


def _plan(query: Query, strategy: Strategy, tick: Tick) -> Plan:
    return cached((query, strategy), lambda: plan(query, strategy, partial(tick, "Planning")))


def _without_names(query: Query) -> Query:
    return query._replace(types=()) if query.types else query


def _turn(query: Query) -> threading.Lock:
    return _locks.setdefault((os.getpid(), query), threading.Lock())


def compiling_seconds(
    query: Query, strategy: Strategy, target: Target, tick: Tick = _unheard
) -> float:
    """Estimate the seconds to compile a query's plan with an empty cache."""
    query = _without_names(query)
    if (query, strategy) not in _sizes:
        with _turn(query):
            _sizes[query, strategy] = cached(
                (query, strategy, "size"), lambda: _plan(query, strategy, tick).size
            )
    seconds = _sizes[query, strategy] * len(target.widths) * _SECONDS_PER_SIZE
    return seconds * max(target.bits / _CHEAP_BITS, 1) / (1 if target.optimised else _PASSES)


def entry_name(query: Query, strategy: Strategy, target: Target) -> str:
    """The name under which the code cache keeps a query's program."""
    return disk.digest(_digest(query), strategy, target, jit.host(), _compiler())


def compiled_program(query: Query, strategy: Strategy, target: Target) -> Program | None:
    """The query's program if this process or the disk cache has it, or else None."""
    key = _without_names(query), strategy, target
    if found := _programs.get(key):
        return found
    if entry := disk.read(entry_name(*key)):
        stored: Program = pickle.loads(entry)
        if all(map(jit.address, stored.keys())):
            return _programs.setdefault(key, stored)
    return None


def program(query: Query, strategy: Strategy, target: Target, tick: Tick = _unheard) -> Program:
    """Load the query's program, and plan and compile it first unless it is cached."""
    if found := compiled_program(query, strategy, target):
        return found
    from rootcount.kernels.building import build  # a warm start needs no emitter

    query = _without_names(query)
    seconds, key = compiling_seconds(query, strategy, target, tick), (query, strategy, target)
    with _turn(query):
        if key not in _programs:
            if seconds > LONG_SECONDS:
                note(
                    f"compiling for this question will take about {duration(seconds)}, this once; "
                    "to start sooner, count fewer or smaller patterns, or with fewer types"
                )
            built = build(_plan(query, strategy, tick), target, partial(tick, "Compiling"))
            disk.write(entry_name(*key), pickle.dumps(built))
            _programs[key] = built
    return _programs[key]
