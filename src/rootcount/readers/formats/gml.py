"""Reads GML, which is nested lists of keys and values."""

import re
from collections.abc import Iterator
from operator import itemgetter

from rootcount.readers.formats.declarations import Declarations, Record, spelled, unescaped
from rootcount.readers.parsed import Parsed, join
from rootcount.readers.sources.limits import MAX_NESTING, too_deep
from rootcount.readers.sources.text import Text
from rootcount.system.notes import shown

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[\[\]"\n]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_INTEGER = re.compile(r"[+-]?[0-9]{1,40}")


def read_gml(text: Text) -> Parsed:
    graphs = []
    declared = Declarations(text)
    for path, line, values in _lists(text):
        if path == ("graph", "node"):
            declared.add_vertex(line, _with_keys(values, "id", "label", "name"))
        elif path == ("graph", "edge"):
            ends = [_with_keys(values, end).pop(end, None) for end in ("source", "target")]
            declared.add_edge(line, ends, values, directed=False)
        elif path == ("graph",):
            directed = _with_keys(values, "directed").get("directed", "0").lower()
            if directed not in ("0", "1", "false", "true"):
                raise text.error(line, f"expected directed 0 or 1, not {shown(directed)}.")
            declared.directed = [directed in ("1", "true")] * len(declared.edges)
            names = [each.get("label", each.get("name")) for each in declared.vertex_records]
            graphs.append(declared.graph(names, "weight", "value"))
            declared = Declarations(text)
    if not graphs:
        raise text.error(None, "there is no 'graph [' in it. If it is not GML, give --format.")
    return graphs[0] if len(graphs) == 1 else join(graphs)


def _with_keys(record: Record, *keys: str) -> Record:
    """Rename a key such as `ID` to GML's own `id`, unless the record has that too."""
    for key in keys:
        if key not in record and (other := spelled(record, key)):
            record[key] = record.pop(other)
    return record


def _lists(text: Text) -> Iterator[tuple[tuple[str, ...], int, dict[str, str]]]:
    """Yield each list of the outer two levels as it closes: its path, first line and values."""
    stack: list[tuple[str, int, dict[str, str]]] = [("", 0, {})]
    key, line = None, 1
    #: Keys repeat, so each spelling is checked once.
    keys: dict[str, str] = {}
    for token in map(itemgetter(0), _TOKEN.finditer(text.data.decode())):
        if token == "\n":
            line += 1
        elif token[0] == "#":
            continue
        elif key is None and token == "]" and len(stack) > 1:
            if len(stack) <= 3:
                yield tuple(name for name, _, _ in stack[1:]), stack[-1][1], stack[-1][2]
            stack.pop()
        elif key is None:
            if token not in keys and not _KEY.fullmatch(token):
                raise text.error(line, f"expected a key, but found {shown(token)}.")
            key = keys.get(token) or keys.setdefault(token, token)
        elif token in ("]", '"'):
            raise text.error(line, f"{shown(key)} has no value, or its quote is never closed.")
        elif token == "[":
            if len(stack) > MAX_NESTING:
                raise too_deep(text.where(line))
            stack.append((key.lower(), line, {}))
            key = None
        else:
            if token[0] == '"':
                line += token.count("\n")
                token = unescaped(token[1:-1])
            elif key.lower() in ("id", "source", "target") and _INTEGER.fullmatch(token):
                token = str(int(token))  # +1 and 01 are the integer 1.
            stack[-1][2][key], key = token, None
    if len(stack) > 1:
        raise text.error(stack[-1][1], "this '[' is never closed. Get a complete copy.")
