"""`Plan`, the planner's result: stages of nests that fill tables, and a recipe for the counts."""

from collections.abc import Mapping
from dataclasses import dataclass
from textwrap import indent
from typing import NamedTuple

from rootcount.patterns.small import Small
from rootcount.plan.hubs import Extent, OuterLane, RowMapping
from rootcount.plan.nests.anchoring import Nest
from rootcount.plan.nests.nest import pseudo_code
from rootcount.plan.recipe import Operand, Recipe
from rootcount.plan.strategy import States
from rootcount.plan.tables import Slot, Table

#: About so many counts by states share the code of one.
_TALLIED = 8


class NestJob(NamedTuple):
    """The loop nests of one atom in one stage."""

    atom: Small
    nests: tuple[Nest, ...]
    #: Whether the nests see only the light vertices, those that are no hubs.
    light: bool = False

    @property
    def size(self) -> int:
        """An estimate of the size of the compiled code."""
        return sum(self.atom.order + len(nest.requests) for nest in self.nests) + 1


class PivotJob(NamedTuple):
    """A job that counts a clique's copies into a slot, by pivoting."""

    atom: Small
    slot: Slot
    #: What each copy adds.
    multiple: int = 1

    @property
    def size(self) -> int:
        return 1


class Support(NamedTuple):
    """The roots of one component of a pattern, and operands that are non-zero at each copy."""

    at: tuple[int, ...]
    operands: tuple[Operand, ...]


class OuterSum(NamedTuple):
    """Lanes of a plan around a hub, from `first` on, to be added to a whole graph's table."""

    table: int
    mapping: RowMapping
    first: Slot


class HubJob(NamedTuple):
    """A job that counts the maps that reach a hub, by a plan of its own for the graph around it."""

    plan: "Plan"
    extent: Extent
    #: What each given lane is read from. None stands for 1 at the hub's neighbours.
    inputs: tuple[tuple[Slot, OuterLane | None], ...]
    outputs: tuple[OuterSum, ...]
    #: A bound on what one hub adds to a lane, as a multiple of the maps of one term.
    multiple: int

    @property
    def size(self) -> int:
        return self.plan.size


Job = NestJob | PivotJob | HubJob


@dataclass(frozen=True)
class Plan:
    stages: tuple[tuple[Job, ...], ...]
    tables: tuple[Table, ...]
    #: Where each factor that serves as a weight is kept.
    slots: Mapping[Small, Slot]
    recipe: Recipe
    #: For tuples of roots, where to find the rows of each pattern.
    supports: tuple[tuple[Support, ...], ...]
    #: If given, every given weight of a nest is one of these states.
    states: States | None = None

    @property
    def jobs(self) -> list[Job]:
        return [job for stage in self.stages for job in stage]

    @property
    def size(self) -> int:
        """An estimate of the size of the compiled code."""
        return sum(job.size for job in self.jobs) // (_TALLIED if self.states else 1)

    def __str__(self) -> str:
        lines = []
        for number, job in ((n, job) for n, stage in enumerate(self.stages, 1) for job in stage):
            match job:
                case HubJob():
                    lines += [f"stage {number}, around each hub", indent(str(job.plan), "  ")]
                case PivotJob():
                    lines.append(f"stage {number}, atom {job.atom}, by pivoting")
                case NestJob():
                    for step, requests in job.nests:
                        lines.append(f"stage {number}, atom {job.atom}, {len(requests)} counts")
                        lines.append(indent(pseudo_code(step), "  "))
        return "\n".join(lines)
