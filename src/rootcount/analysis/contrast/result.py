"""The result of `contrast`: how each pattern's density differs between the groups."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arguments import whole
from rootcount.analysis.contrast.anova import Floats, Tested
from rootcount.analysis.contrast.groups import Groups
from rootcount.analysis.contrast.relabelling import Relabellings
from rootcount.analysis.result import GAP, LEVEL, LISTED, Drawable, Summary, label_cell, name_cell
from rootcount.patterns.aliases import aliases
from rootcount.patterns.pattern import Pattern, picture
from rootcount.queries.question import Question
from rootcount.results.preview import place_of, strongest
from rootcount.system.notes import counted
from rootcount.write.columns import Columns, Key

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place

#: The most that a plot shows.
_PATTERNS, _VERTICES = 16, 40
_MARKED = f"p_adjusted ≤ {LEVEL}"


class Contrast(Drawable):
    """A row per pattern, or per vertex and pattern, with each group's mean, f, p and p_adjusted."""

    #: The patterns that were tested, in the order of the rows, or of each vertex's rows.
    patterns: tuple[Pattern, ...]
    #: The group of each graph that has one, by the graph's name.
    groups: dict[str, str]
    #: For each of those graphs, its density in each row.
    densities: Floats

    def __init__(
        self,
        question: Question,
        labels: NDArray[Any] | None,
        groups: Groups,
        densities: Floats,
        tested: Tested,
        relabellings: Relabellings,
    ) -> None:
        vertices, patterns = np.divmod(np.arange(densities.shape[1]), len(question.columns))
        keys = {} if labels is None else {"vertex": Key(labels, vertices)}
        keys["pattern"] = Key(np.array(question.columns, object), patterns)
        means = {
            f"mean_{title}": densities[groups.numbers == number].mean(axis=0)
            for number, title in enumerate(groups.titles)
        }
        names = (*keys, *means, *tested._fields)
        super().__init__(Columns(names, list(keys.values()), [*means.values(), *tested]))
        self.patterns, self.densities = question.patterns, densities
        self.groups = {
            name: groups.titles[number]
            for name, number in zip(groups.graphs, groups.numbers, strict=True)
        }
        self._question, self._labels = question, labels
        self._groups, self._relabellings = groups, relabellings

    def plot(self, ax: "Axes | None" = None, top: int | None = None) -> "Axes":
        """The `top` strongest patterns with a point per graph, or a map of so many vertices."""
        return self._draw(ax, None if top is None else whole("top", top, 1))

    @property
    def _strengths(self) -> Floats:
        return np.asarray(np.ma.filled(self["f"], -1))

    @property
    def _significant(self) -> NDArray[np.bool_]:
        return np.asarray(np.ma.filled(self["p_adjusted"], 1) <= LEVEL)

    def _draw(self, place: "Place", top: int | None = None) -> "Axes":
        if self._labels is None:
            return self._draw_graphs(place, top or _PATTERNS)
        return self._draw_vertices(place, self._labels, top or _VERTICES)

    def _draw_graphs(self, place: "Place", top: int) -> "Axes":
        from rootcount.draw.swarms import Swarm, plot_swarms

        swarms = [
            Swarm(
                picture(self.patterns[j]),
                [*self._captions(j), self._verdict(j)],
                self.densities[:, j],
                bool(self._significant[j]),
            )
            for j in strongest(self._strengths, top)
        ]
        title = self._title(len(swarms), len(self), "patterns")
        return plot_swarms(swarms, self._groups.numbers, self._groups.titles, title, place, _MARKED)

    def _draw_vertices(self, place: "Place", labels: NDArray[Any], top: int) -> "Axes":
        from rootcount.draw.places import Grid, plot_places

        titles, shape = self._groups.titles, (len(labels), len(self.patterns))
        f = np.maximum(self._strengths, 0).reshape(shape)
        rows, columns = strongest(f.max(axis=1), top), np.sort(strongest(f.max(axis=0), _PATTERNS))
        # An infinite F gets the colour of the largest that is finite.
        values, quantity = np.sqrt(np.minimum(f, f[np.isfinite(f)].max(initial=1))), "√F"
        if len(titles) == 2:
            first, second = self._table.counts[:2]
            values *= np.sign(second - first).reshape(shape)
            quantity = f"√F; red: more in {label_cell(titles[1])}, blue: in {label_cell(titles[0])}"
        grid = Grid(
            [str(label) for label in labels[rows]],
            [picture(self.patterns[j]) for j in columns],
            [self._captions(j) for j in columns],
            values[np.ix_(rows, columns)],
            self._significant.reshape(shape)[np.ix_(rows, columns)],
        )
        title = self._title(len(rows), len(labels), "vertices")
        if len(columns) < len(self.patterns):
            title += f"; {len(columns)} of {len(self.patterns):,} patterns"
        return plot_places(grid, title, place, quantity, _MARKED)

    def _title(self, drawn: int, every: int, things: str) -> str:
        title = f"Induced patterns {self._sample()}"
        return f"{title}: the strongest {drawn} of {every:,} {things}" if drawn < every else title

    def _sample(self) -> str:
        sample = f"in {len(self.groups):,} graphs of {len(self._groups.titles):,} groups"
        weighted = self._question.weighted
        return f"{sample}, weighted by {weighted}" if weighted else sample

    def _headline(self) -> str:
        tested = counted(len(self.patterns), "induced pattern")
        if self._labels is not None:
            tested += f" at {counted(len(self._labels), 'vertex', 'vertices')}"
        relabellings = counted(self._relabellings.count, "relabelling")
        every = "all " if self._relabellings.are_all else ""
        return f"{tested} {self._sample()}, with {every}{relabellings}"

    def _captions(self, j: int) -> list[str]:
        """A pattern's name, and its triad's if it has one."""
        name, triad = self._question.columns[j], aliases(self.patterns[j]).get("triad")
        return [name] if triad in (None, name) else [name, str(triad)]

    def _verdict(self, row: int) -> str:
        f = self["f"][row]
        return "all agree" if f is np.ma.masked else f"F = {_rounded(f)}"

    def _summary(self) -> Summary:
        keys = len(self._table.keys)
        means = self.columns[:2] if len(self._groups.titles) == 2 else ("least in", "most in")
        header = [*self._table.names[:keys], "", *map(label_cell, means), *Tested._fields]
        grid = [header, *map(self._line, strongest(self._strengths, LISTED))]
        if len(self) > LISTED:
            grid.append([GAP] + [""] * (len(header) - 1))
        return Summary(self._headline(), grid, keys + 1, (header.index("p"),), self._remarks())

    def _line(self, row: int) -> list[str]:
        j = row % len(self.patterns)
        *means, f, p, adjusted = (column[row] for column in self._table.counts)
        vertex = [] if self._labels is None else [self._labels[row // len(self.patterns)]]
        name, text = " ".join(self._captions(j)), place_of(self.patterns[j])
        is_repeat = text.partition(" at ")[0] == name
        cells = [*map(label_cell, vertex), name_cell(name), "" if is_repeat else name_cell(text)]
        if len(means) == 2:
            cells += (f"{mean:.4g}" for mean in means)
        else:
            ends = (self._groups.titles[pick(means)] for pick in (np.argmin, np.argmax))
            cells += ["-", "-"] if f is np.ma.masked else map(label_cell, ends)
        if f is np.ma.masked:
            return [*cells, "-", "-", "-"]
        places = max(len(str(self._relabellings.count - 1)), 2)
        return [*cells, _rounded(f), f"{p:.{places}f}", f"{adjusted:.{places}f}"]

    def _remarks(self) -> tuple[str, ...]:
        found = int(np.count_nonzero(self._significant))
        remarks = [f"p_adjusted is {LEVEL} or less in {found:,} of {counted(len(self), 'row')}."]
        if not found and self._relabellings.are_all and self._relabellings.count < 2 / LEVEL:
            remarks.append("So few graphs allow hardly any small p, however much they differ.")
        if (np.sort(self._strengths)[-LISTED:] < 0).any():
            remarks.append("f is left out where all graphs agree.")
        return tuple(remarks)


def _rounded(f: float) -> str:
    return f"{f:,.2f}" if f < 1e6 else f"{f:.1e}"
