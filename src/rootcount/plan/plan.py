"""A query's plan: stages of nests that fill tables, and the recipe that solves their rows."""

from collections.abc import Mapping
from dataclasses import dataclass
from textwrap import indent
from typing import NamedTuple

from rootcount.patterns.small import Small
from rootcount.plan.anchoring import Nest, Slot
from rootcount.plan.atoms import Kind
from rootcount.plan.designs import Brief
from rootcount.plan.hubs import Extent, Port, Way
from rootcount.plan.nest import pseudo_code
from rootcount.plan.query import States
from rootcount.plan.recipe import Operand, Recipe


class Table(NamedTuple):
    kind: Kind
    lanes: int
    #: How many vertices index a row.
    roots: int


class Job(NamedTuple):
    """The nests of one atom in one stage."""

    atom: Small
    nests: tuple[Nest, ...]
    #: If given, the atom is a clique whose copies are counted into this slot by pivoting.
    cliques: Slot | None = None
    #: Whether the nests see only the light vertices.
    light: bool = False
    #: What the nests were searched for.
    brief: Brief | None = None

    @property
    def size(self) -> int:
        """A guess at the length of its code."""
        return sum(self.atom.order + len(nest.requests) for nest in self.nests) + 1


class Support(NamedTuple):
    """The roots of one component of a pattern, and operands that are non-zero at all its copies."""

    at: tuple[int, ...]
    operands: tuple[Operand, ...]


class Outflow(NamedTuple):
    """The lanes around a hub, from `first` on, that are added to a table of the whole graph."""

    table: int
    way: Way
    first: Slot


class Around(NamedTuple):
    """The maps of a stage's atoms that reach a hub."""

    plan: "Plan"
    extent: Extent
    #: What each given lane is read from. None stands for 1 at the hub's neighbours.
    inputs: tuple[tuple[Slot, Port | None], ...]
    outputs: tuple[Outflow, ...]
    #: No lane gets more from one hub than so many times the maps of a term.
    multiple: int


@dataclass(frozen=True)
class Plan:
    stages: tuple[tuple[Job, ...], ...]
    #: By the number of their stage.
    arounds: Mapping[int, Around]
    tables: tuple[Table, ...]
    #: Where each factor that serves as a weight is kept.
    slots: Mapping[Small, Slot]
    recipe: Recipe
    #: For tuples of roots, where to find the rows of each pattern.
    supports: tuple[tuple[Support, ...], ...]
    #: If given, every given weight of a nest is one of these states.
    states: States | None = None

    def __str__(self) -> str:
        lines = []
        for number, job in ((n, job) for n, stage in enumerate(self.stages, 1) for job in stage):
            heading = f"stage {number}, atom {job.atom}"
            lines += [f"{heading}, by pivoting"] if job.cliques else []
            for nest in job.nests:
                lines.append(f"{heading}, {len(nest.requests)} counts")
                lines.append(indent(pseudo_code(nest.step), "  "))
        return "\n".join(lines)
