"""Choose between optimised code and plain code, which compiles in a fraction of the time.

Code that is quick to optimise always is optimised, except for a tiny graph. Other queries start
with plain code, and switch once that has run for a good part of the time that optimising takes.
"""

from collections import Counter

from rootcount.graph.degrees import Degrees
from rootcount.kernels.contract.frame import BLOCKS, Target
from rootcount.kernels.llvm import cache as disk
from rootcount.kernels.loading import Tick, compiled_program, compiling_seconds, entry_name
from rootcount.plan.query import Query
from rootcount.plan.strategy import Strategy
from rootcount.plan.terms.visits import CENSUS_ORDER
from rootcount.run.prepare.traits import TINY_EDGES, traits

#: Code that takes no longer than this to optimise is always optimised.
_SOON_SECONDS = 15
#: Otherwise, plain code may first run for this part of the time that optimising takes.
_PATIENCE = 0.25
#: Plain code takes about so many times as long to run.
SLOWDOWN = 3

#: On a tiny graph, optimising takes as long as this many steps for each pattern, and as if there
#: were so many more patterns.
_OPTIMISING_STEPS, _FIXED_PATTERNS = 2_500_000, 40
_EDGE_STEPS = 1000
#: The steps that this process has taken for each query on tiny graphs, in plain code.
_plain_steps: Counter[Query] = Counter()


def plain(target: Target) -> Target:
    """The target for code that compiles fast: no LLVM passes, and one width of rows."""
    widths = target.widths if len(target.widths) == 1 else (BLOCKS,)
    return target._replace(widths=widths, dense=False, optimised=False)


def is_tiny_work(query: Query, degrees: Degrees) -> bool:
    """Whether to use plain code: the graph is tiny, and such runs have so far cost little."""
    about, edges = traits(query), degrees.edge_count
    if edges > TINY_EDGES or (about.expands and about.order < CENSUS_ORDER):
        return False
    _plain_steps[query] += degrees.moment(max(about.order - 2, 1)) + _EDGE_STEPS * edges
    return _plain_steps[query] <= _OPTIMISING_STEPS * (len(query.patterns) + _FIXED_PATTERNS)


def is_soon_optimised(query: Query, strategy: Strategy, target: Target, tick: Tick) -> bool:
    if compiled_program(query, strategy, target):
        return True
    return compiling_seconds(query, strategy, target, tick) <= _SOON_SECONDS


def is_worth_optimising(
    query: Query, strategy: Strategy, target: Target, seconds: float, record: bool
) -> bool:
    """Whether a run of `seconds` in plain code, with the earlier ones, justifies optimising.

    With `record`, the total is kept in the code cache, so many short runs count as a long one.
    """
    key = disk.digest("seconds in plain code", entry_name(query, strategy, target))
    seconds += float(disk.read(key) or 0)
    if record:
        disk.write(key, str(seconds).encode())
    return seconds > _PATIENCE * compiling_seconds(query, strategy, target)
