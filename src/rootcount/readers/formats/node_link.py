"""Reads JSON with nodes and links, as NetworkX, D3 and Cytoscape write it, or a list of links."""

import json
import re
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError, LimitError
from rootcount.graph.labels import label_array, written_labels
from rootcount.readers.column_names import end_pairs
from rootcount.readers.formats.declarations import names_as_labels, note_unused_names, weights_among
from rootcount.readers.objects.frames import from_rows
from rootcount.readers.parsed import Parsed, Records, as_pairs, join, numbered
from rootcount.readers.sources.limits import check_json_size
from rootcount.readers.sources.text import Text
from rootcount.system.notes import shown
from rootcount.system.values import as_text

MAX_DEPTH = 100
#: Python spends about 70 bytes on each value, however short it is in the file.
MAX_VALUES = 10_000_000

_Record = dict[str, Any]
_ALL_BUT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))
_STEPS = np.zeros(256, np.int8)
_STEPS[list(b"[{")], _STEPS[list(b"]}")] = 1, -1
_BLOCK = 1 << 22


def read_json(text: Text) -> Parsed:
    _check_limits(text)
    data = text.data
    if re.match(rb"\s*\{.*\}[ \t]*\n\s*\{", data):  # JSON Lines: an object on each line.
        data = b"[" + re.sub(rb"(?<=\})(?=\s*\n\s*\{)", b",", data) + b"]"
    try:
        document = json.loads(data, object_pairs_hook=lambda pairs: _record(text, pairs))
    except json.JSONDecodeError as error:
        raise text.error(error.lineno, f"broken JSON ({error.msg}). Get a complete copy.") from None
    except InputError:
        raise
    except ValueError:
        raise text.error(None, "the JSON has a number of thousands of digits.") from None
    if isinstance(document, dict):
        return _graph(text, document)
    if isinstance(document, list) and document:
        if all(isinstance(item, dict) and item.keys() & {"nodes", "elements"} for item in document):
            return join([_graph(text, item) for item in document], bool(text.options.directed))
        if all(isinstance(item, dict) and "data" in item for item in document):
            return _graph(text, {"elements": document})
        if all(isinstance(item, list) for item in document) or _keys_of_ends(text, document[0]):
            return from_rows(document, text.state)
    raise _unknown(text)


def _record(text: Text, pairs: list[tuple[str, Any]]) -> _Record:
    record = dict(pairs)
    if len(record) < len(pairs):
        keys = [key for key, _ in pairs]
        again = next(key for key, first in zip(keys, [*record, None], strict=False) if key != first)
        raise text.error(None, f"an object of the JSON has the key {shown(again)} twice. Keep one.")
    return record


def _check_limits(text: Text) -> None:
    """Measure the nesting and count the values, before Python builds any of them."""
    check_json_size(len(text.data), text.name)
    data = text.data
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    depth = values = quotes = 0
    for start in range(0, len(data), _BLOCK):
        marks = np.frombuffer(
            data[start : start + _BLOCK].translate(None, _ALL_BUT_STRUCTURE), np.uint8
        )
        is_quote = marks == ord('"')
        marks = marks[(np.cumsum(is_quote, dtype=np.int32) + quotes & 1 == 0) & ~is_quote]
        depths = depth + np.cumsum(_STEPS[marks], dtype=np.int32)
        quotes = (quotes + int(np.count_nonzero(is_quote))) % 2
        values += int(np.count_nonzero(_STEPS[marks] >= 0))
        depth = int(depths[-1]) if len(depths) else depth
        if depths.max(initial=0) > MAX_DEPTH:
            raise LimitError(
                f"{text.name}: the JSON is nested deeper than the limit of {MAX_DEPTH}."
            )
        if values > MAX_VALUES:
            raise LimitError(
                f"{text.name}: the JSON has more than the limit of {MAX_VALUES:,} values. Save "
                "the graph as an edge table."
            )


def _unknown(text: Text) -> InputError:
    return text.error(
        None,
        "this JSON is neither node-link data, with 'nodes' and 'links' or 'edges', nor "
        "Cytoscape's .cyjs. Export one of those, an edge table or GraphML.",
    )


def _graph(text: Text, document: _Record) -> Parsed:
    is_cytoscape = "elements" in document
    holder = document["elements"] if is_cytoscape else document
    if isinstance(holder, list):  # Nodes and edges in one list.
        both = _records(text, holder)
        holder = {
            "nodes": [item for item in both if "source" not in item],
            "edges": [item for item in both if "source" in item],
        }
    if not isinstance(holder, dict):
        raise _unknown(text)
    keys = [key for key in ("links", "edges") if key in holder]
    if len(keys) > 1 and holder["links"] and holder["edges"]:
        raise text.error(None, "the JSON has both 'links' and 'edges'. Keep one of them.")
    if not keys and not (is_cytoscape and "nodes" in holder):
        raise _unknown(text)
    links = _records(text, next((holder[key] for key in keys if holder[key]), []))
    directed = document.get("directed")
    if directed not in (None, True, False):
        raise text.error(None, f"expected true or false as 'directed', not {shown(directed)}.")
    if "nodes" not in holder and links:
        parsed = replace(from_rows(links, text.state), kind="")
    else:
        parsed = _declared(text, _records(text, holder.get("nodes", []), "id"), links, is_cytoscape)
    parsed.directed = None if directed is None else bool(directed)
    return parsed


def _records(text: Text, items: Any, bare: str | None = None) -> list[_Record]:
    """Check a list of nodes or links, and lift the fields that Cytoscape keeps under "data"."""
    if not isinstance(items, list):
        raise _unknown(text)
    records: list[Any] = []
    for item in items:
        if not isinstance(item, dict) and bare is None:
            raise text.error(
                None, f"expected an object with a source and a target, not {shown(item)}."
            )
        record = item if isinstance(item, dict) else {bare: item}
        records.append(record["data"] | record if isinstance(record.get("data"), dict) else record)
    return records


def _keys_of_ends(text: Text, link: Any) -> list[str]:
    keys = list(link) if isinstance(link, dict) else []
    return text.options.end_names or [keys[end] for pair in end_pairs(keys)[:1] for end in pair]


def _declared(text: Text, nodes: list[_Record], links: list[_Record], is_cytoscape: bool) -> Parsed:
    key = next((key for key in ("id", "key", "name") if any(key in node for node in nodes)), None)
    ids = list(range(len(nodes))) if key is None else [_hashable(node.get(key)) for node in nodes]
    position: dict[Any, int] = {}
    for index, each in enumerate(ids):
        if key != "name" and (each is None or each in position):
            fault = "has no id" if each is None else f"repeats the id {shown(each)}"
            raise text.error(None, f"node {index} {fault}.")
        position[each] = index
    keys = (links and _keys_of_ends(text, links[0])) or ["source", "target"]
    text.state.decide("ends", f"the keys {shown(keys[0])} and {shown(keys[1])}")
    ends = [_hashable(link.get(end), key) for link in links for end in keys]
    pairs = as_pairs(_positions(text, ends, position, len(nodes), key))

    is_distinct = len(position) == len(ids) and None not in position
    labels = _labels(ids) if is_distinct else numbered(len(ids))
    vertex_data, edge_data = Records(nodes), Records(links)
    if is_cytoscape or not is_distinct:
        named = names_as_labels(text, [as_text(node.get("name")) for node in nodes])
        labels = labels if named is None else named
    else:
        note_unused_names(text, labels, vertex_data)
    return Parsed(
        labels, pairs, None, weights_among(edge_data, "weight", "value"), vertex_data, edge_data
    )


def _labels(ids: list[Any]) -> NDArray[Any]:
    return written_labels(ids) if all(isinstance(each, str) for each in ids) else label_array(ids)


def _positions(
    text: Text, ends: list[Any], position: dict[Any, int], n: int, key: str | None
) -> list[int]:
    """Find the node of each end: by its id, or in older files by its index in the list of nodes."""
    if None in ends:
        raise text.error(None, f"link {ends.index(None) // 2} lacks its source or its target.")
    are_places = all(type(end) is int and 0 <= end < n for end in ends)
    if len(position) == n and not (
        are_places and key == "name" and ends and type(next(iter(position))) is not int
    ):
        # NetworkX writes a node's id as text, and the same node in an edge as a number.
        by_text = {as_text(each): index for each, index in position.items()}
        found = [position.get(end, by_text.get(as_text(end), -1)) for end in ends]
        if -1 not in found:
            return found
        if not are_places or (key != "name" and max(found) >= 0):
            unknown = shown(ends[found.index(-1)])
            raise text.error(None, f"a link names {unknown}, but no node has that id.")
    elif not are_places:
        raise text.error(None, "the nodes have no ids, and their names are missing or repeated.")
    text.state.decide("links", "by place in the list of nodes", "they are no ids")
    return ends


def _hashable(value: Any, key: str | None = None) -> Hashable:
    """Make an id hashable. NetworkX writes a tuple as a list, and D3 a whole node as an end."""
    if isinstance(value, dict):
        return _hashable(value.get(key or "index"))
    return tuple(map(_hashable, value)) if isinstance(value, list) else value
