"""Run kernels on anchors, on one thread: in the whole graph, among light vertices, around hubs."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property, partial

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.degrees import Degrees
from rootcount.graph.ranked import Indices
from rootcount.kernels.contract.program import Inner, Kernel
from rootcount.plan.atoms import Kind
from rootcount.plan.hubs import Port, Way
from rootcount.run.memory.native import native
from rootcount.run.memory.pages import address_of
from rootcount.run.memory.tables import Words, zero_tables
from rootcount.run.memory.workspace import Blueprint, Workspace
from rootcount.run.prepare.hubs import AROUND_A_HUB, Cutter, hub_count
from rootcount.run.prepare.ranking import rank

Run = Callable[[range], None]
Tables = Mapping[int, Words]


class Anchors:
    """One thread's memory for a graph."""

    def __init__(self, blueprint: Blueprint, stop: NDArray[np.uint8]) -> None:
        self.graph, self.program, self.stop = blueprint.graph, blueprint.program, stop
        self.whole = Workspace(blueprint, stop)
        self.light = Workspace(blueprint.light, stop) if blueprint.light else self.whole
        self.hubs = range(self.graph.n - self.graph.hubs, self.graph.n)

    @cached_property
    def cutter(self) -> Cutter:
        return Cutter(self.graph, self.program)

    def bind(self, kernels: Sequence[Kernel], tables: Tables) -> Run:
        """The function that runs `kernels` on some anchors. The caller keeps `tables` alive."""
        runs: list[Run] = [partial(self._around, k.inner, tables) for k in kernels if k.inner]
        for workspace, light in (self.whole, False), (self.light, True):
            if own := [k for k in kernels if k.light is light and not k.inner]:
                runs.append(workspace.bind(own, tables))

        def run(anchors: range) -> None:
            for each in runs:
                each(anchors)

        return run

    def _around(self, inner: Inner, tables: Tables, anchors: range) -> None:
        for hub in range(max(anchors.start, self.hubs.start), anchors.stop):
            if not self.stop[0]:
                AroundHub(self, hub, inner, tables).count()


class AroundHub:
    """A run of an inner program in the graph around one hub."""

    def __init__(self, outer: Anchors, hub: int, inner: Inner, outer_tables: Tables) -> None:
        self._outer, self._hub, self._inner, self._outer_tables = outer, hub, inner, outer_tables
        self._around, program = outer.cutter.around(hub, inner.extent), inner.program
        graph = self._around.graph
        self.degrees = Degrees(graph)
        hubs = hub_count(graph, self.degrees, program.split_order, slowness=AROUND_A_HUB)
        self._ranked = rank(graph, self.degrees, program, hubs)
        self.anchors = Anchors(Blueprint(self._ranked, program), outer.stop)
        self.tables = zero_tables(program, graph.n, graph.m, range(len(program.tables)))
        self._rows = cache(self._find_rows)
        for (table, lane), port in inner.inputs:
            self._read(self.tables[table][:-1, lane], program.tables[table].kind, port)

    def count(self) -> None:
        for stage in self._inner.program.stages:
            self.anchors.bind(stage, self.tables)(range(self._ranked.n))
        self.hand_back()

    def _find_rows(self, kind: Kind, way: Way) -> Indices:
        """For each row of a table here, that of the outer table. Some get its spare last row."""
        around, ranked = self._around, self._ranked
        if way is Way.HUB:
            return np.full(1 if kind is Kind.TOTAL else ranked.n, self._hub, np.int32)
        if kind is Kind.TOTAL:
            return np.zeros(1, np.int32)
        if kind is Kind.ARC:
            rows = np.empty(len(ranked.items), np.int32)
            rows[ranked.renumbered], rows[ranked.renumbered ^ 1] = around.arcs, around.arcs ^ 1
            return rows
        rows = np.full(ranked.n, len(self._outer.graph.items), np.int32)
        if way is Way.SAME:
            rows[ranked.ranks] = around.graph.labels
        else:
            rows[ranked.ranks[: len(around.spokes)]] = around.spokes ^ (way is Way.TO_HUB)
        return rows

    def _read(self, lane: Words, kind: Kind, port: Port | None) -> None:
        if port is None:
            lane[self._ranked.ranks[: len(self._around.spokes)], 0] = 1
            return
        source = self._outer_tables[port.slot.table][:, port.slot.lane]
        words = lane.shape[1]
        match self._outer.program.tables[port.slot.table].kind:
            case Kind.TOTAL:
                lane[:] = source[0, :words]
            case Kind.EDGE:
                doubled = source[self._rows(kind, port.way) >> 1]
                counts = doubled.view(f"u{doubled.shape[1] * 4}") >> 1
                lane[:, : doubled.shape[1]] = counts.view(np.uint32)[:, :words]
            case _:
                lane[:] = source[self._rows(kind, port.way), :words]

    def hand_back(self) -> None:
        program = self._inner.program
        for number, way, (table, lane) in self._inner.outputs:
            kind, lanes, _ = program.tables[table]
            total, rows = self._outer_tables[number], self._rows(kind, way)
            part = address_of(self.tables[table]) + lane * program.cell
            native(self._inner.adder, total, rows, total.shape[1], part, lanes, len(rows))
