"""`Program`, a compiled plan: picklable data that refers to machine code by its cache keys."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from rootcount.kernels.contract.encoding import Encoded
from rootcount.kernels.contract.frame import Room, Target
from rootcount.kernels.contract.ranking import Extra
from rootcount.patterns.marks import PatternMarks
from rootcount.plan.hubs import Extent, OuterLane
from rootcount.plan.plan import OuterSum, Support
from rootcount.plan.tables import Slot, Table


@dataclass(frozen=True, eq=False)
class Kernel:
    """One unit of a stage: it runs on a range of anchors, and adds to some tables."""

    #: What it counts, as a dry run lists it.
    name: str
    #: The tables that it is handed, and those of them that it adds to.
    tables: tuple[int, ...]
    outputs: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class CompiledKernel(Kernel):
    #: For each width: its key, and that of the builder of each local view that its round uses.
    keys: tuple[str, ...]
    builders: tuple[tuple[str | None, ...], ...]
    #: The kernels of a stage's round run on an anchor together, and share its views.
    round: int
    #: Whether it runs in the graph without its hubs.
    light: bool


@dataclass(frozen=True, eq=False)
class HubKernel(Kernel):
    """A kernel that runs a program of its own in the graph around each hub. See `HubJob`."""

    program: "Program"
    extent: Extent
    given: tuple[tuple[Slot, OuterLane | None], ...]
    sums: tuple[OuterSum, ...]
    #: The key of the function that adds its rows to the outer program's.
    adder: str


@dataclass(frozen=True, eq=False)
class BaseProgram(ABC):
    """Stages of kernels that fill tables, whether by compiled loops or by matrix products."""

    stages: tuple[tuple[Kernel, ...], ...]
    tables: tuple[Table, ...]
    #: Equal for two programs if each anchor adds the same to the same tables, on any machine.
    fingerprint: str

    @property
    @abstractmethod
    def cell(self) -> int:
        """The bytes of one number in a table. Tables of edges may differ: see `cell_of`."""

    @property
    @abstractmethod
    def results(self) -> frozenset[int]:
        """The numbers of the tables from which the result's columns are computed."""

    def cell_of(self, table: int) -> int:
        return self.cell

    @cached_property
    def kernels(self) -> list[Kernel]:
        return [kernel for stage in self.stages for kernel in stage]

    @cached_property
    def later(self) -> list[frozenset[int]]:
        """For each stage, the tables that later stages or the solve still read."""
        later = [self.results]
        for stage in self.stages[:0:-1]:
            later.insert(0, later[0].union(*(set(k.tables) - set(k.outputs) for k in stage)))
        return later


@dataclass(frozen=True, eq=False)
class Program(BaseProgram):
    """A compiled plan: its kernels, its helper routines, and the memory that they need."""

    target: Target
    #: The lanes that are read from the host: 1 where a vertex 0, or an arc (0, 1), has the marks.
    given: tuple[tuple[Slot, PatternMarks], ...]
    #: The key of each function that is not a kernel or a builder.
    helpers: dict[str, str]
    #: What ranking must provide, and for each width the arrays of the frame that are used.
    extras: Extra
    arrays: tuple[frozenset[str], ...]
    #: The most scratch that one kernel needs.
    zeros: Room
    scratch: Room
    recipe: Encoded
    #: If the tables are wider than 64 bits: the same for their low 64.
    narrow_recipe: Encoded | None
    supports: tuple[tuple[Support, ...], ...]
    #: The order of the largest atom whose kernels leave out the hubs, or 0.
    split_order: int

    @property
    def columns(self) -> int:
        return self.recipe.columns

    @property
    def cell(self) -> int:
        return self.target.bits // 8

    @cached_property
    def size(self) -> int:
        """A rough measure of the program's work per anchor, in units of one plain nest."""
        return sum(map(len, self.stages)) + sum(table.lanes for table in self.tables) // 8

    @cached_property
    def used(self) -> frozenset[str]:
        """The arrays of the frame that are used at any width."""
        return frozenset[str]().union(*self.arrays)

    @cached_property
    def hub_kernels(self) -> list[HubKernel]:
        return [kernel for kernel in self.kernels if isinstance(kernel, HubKernel)]

    def cell_of(self, table: int) -> int:
        return self.target.bits_of(self.tables[table].kind) // 8

    @property
    def results(self) -> frozenset[int]:
        supports = (o.table for own in self.supports for s in own for o in s.operands)
        return frozenset(table for table, _ in self.recipe.sources).union(supports)

    def keys(self) -> Iterator[str]:
        yield from self.helpers.values()
        for kernel in self.kernels:
            if isinstance(kernel, CompiledKernel):
                yield from kernel.keys
                yield from (key for keys in kernel.builders for key in keys if key)
            elif isinstance(kernel, HubKernel):
                yield from (kernel.adder, *kernel.program.keys())
