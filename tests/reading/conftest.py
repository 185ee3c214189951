import re
import warnings
from dataclasses import dataclass

import pytest

import rootcount as rc


@dataclass
class Result:
    graph: rc.Graph
    notes: list[str]

    @property
    def labels(self):
        return self.graph.labels.tolist()

    @property
    def edges(self):
        """The edges as pairs of labels."""
        labels = self.labels
        return [(labels[a], labels[b]) for a, b in self.graph.edges.tolist()]

    @property
    def said(self):
        return "\n".join(self.notes)

    @property
    def assumptions(self):
        return [note for note in self.notes if "dropped" not in note]


@pytest.fixture(scope="session")
def take():
    """Turn anything into a graph, keeping the notes."""

    def take(obj, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            graph = rc.read(obj, **options)
        assert [note.message for note in caught if note.category is not rc.RootcountWarning] == []
        return Result(graph, [str(note.message) for note in caught])

    return take


@pytest.fixture(scope="session")
def load(take, tmp_path_factory):
    """Save text or bytes under a name, and read the file."""
    folder = tmp_path_factory.mktemp("in")

    def load(content, name="graph.txt", **options):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return take(path, **options)

    return load


@pytest.fixture(scope="session")
def asks():
    """The flags that a question offers, after a check that each choice gives a graph."""

    def asks(read, *source, doubt="", **options):
        with pytest.raises(rc.AmbiguityError) as caught:
            read(*source, **options)
        assert re.search(doubt, caught.value.doubt)
        for choice in caught.value.choices:
            where = options.get("where", []) + choice.options.get("where", [])
            read(*source, **{**options, **choice.options, "where": where or None})
        return [choice.flags for choice in caught.value.choices]

    return asks
