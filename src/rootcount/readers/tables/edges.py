"""Builds the graph of an edge `Table`: it finds the columns of ends, weights, times and types."""

import re
from typing import Any

import numpy as np

from rootcount.graph.building.log import ASKED, Answer
from rootcount.graph.building.values import as_numbers, as_types, is_number
from rootcount.graph.labels import is_integer, label_array
from rootcount.readers import column_names as known
from rootcount.readers.column_names import Pair, content_by_name, named_column, plain_name
from rootcount.readers.parsed import SIDES, Lookup, Parsed, with_ends_apart
from rootcount.readers.state import ReadState
from rootcount.readers.tables.ends import choose_ends
from rootcount.readers.tables.labels import numbered_ends, with_plain_labels
from rootcount.readers.tables.table import MAX_COLUMNS, Column, Table
from rootcount.system.notes import counted, shown

_EDGE_NAME = re.compile(r"(.+?) \([^()]*+\) (.+)")
_WEIGHT_ITEM = re.compile(r"'weight': (?:np\.\w+\()?([^\s,)}]+)")


def listed_edges(table: Table, state: ReadState) -> tuple[Parsed, Pair]:
    """Read every row as an edge. Also return the columns of the ends. A skipped end is -1."""
    options = state.options
    roles = [name for name in (options.edge_types, options.weight, options.time) if name]
    tested = [condition.name for condition in options.conditions]
    # An option may call the weights "weight" even where no column has that name.
    has_weight = named_column("weight", table.names) is not None
    named = {x: _column(table, state, x) for x in roles + tested if x != "weight" or has_weight}
    ends = _ends(table, state, [named[name] for name in roles if name in named])
    others = [index for index in range(min(table.width, MAX_COLUMNS)) if index not in ends]
    if options.window is not None and options.time is None:
        named |= _times(table, state, [index for index in others if index not in named.values()])
    others = [index for index in others if index != named.get(options.time or "time")]
    weight = named.get(options.weight or "")
    weight = _weights(table, state, ends, others) if weight is None else weight

    texts = {index for index in named.values() if index in ends}
    if options.edge_types and (types := named.get(options.edge_types, weight)) is not None:
        texts.add(types)
    columns = table.read(ends, {i for i in (*named.values(), weight) if i is not None}, texts)
    sides = [columns[index] for index in ends]
    if ends[0] == ends[1]:
        matches = [_EDGE_NAME.fullmatch(cell) for cell in sides[0].cells.tolist()]
        sides = [Column(label_array([m[i] if m else "" for m in matches])) for i in (1, 2)]
    data = Lookup(lambda: table.names, lambda x: columns[named[x]].cells if x in named else None)
    parsed = Parsed(*numbered_ends(sides, table, state), edge_data=data, is_written=True)
    parsed.directed = _gephi_directions(table, ends, state)
    state.may_omit_vertices = True
    if weight is None:
        return parsed, ends

    state.decide("weights", f"column {table.called(weight)}")
    (values, codes), kind = columns[weight], table.profile(weight).kind
    if kind == "dict":  # NetworkX writes attributes as a Python dict.
        values = label_array([m[1] if (m := _WEIGHT_ITEM.search(x)) else "" for x in values])
    if codes is not None and len(values) > 8 and not (options.uses_weights or texts or tested):
        values = as_numbers(values)  # Once for each distinct text, which is faster.
    parsed.weights, parsed.weight_name = Column(values, codes).cells, table.key(weight)
    # Without a header, one column of integers among several may hold anything.
    is_sure = table.names or not any(table.profile(i).kind == "whole" for i in others[1:])
    is_published = (table.is_declared and table.is_text) or table.is_biogrid
    if is_sure and kind not in ("dict", "empty") and not is_published:
        parsed.kind = "table"
    return parsed, ends


def _gephi_directions(table: Table, ends: Pair, state: ReadState) -> Any:
    """Whether the edges are directed, for all or for each, if Gephi's column "Type" says so."""
    index = named_column("type", table.names)
    seen = set() if index is None else set(map(str.lower, table.profile(index).labels))
    if index is None or not seen or not seen <= {"directed", "undirected", "mutual"}:
        return None
    if len(seen) == 1 and not state.options.directed:
        return seen == {"directed"}
    words = as_types(table.read(ends, (), [index])[index].cells, None)
    is_arc = [word.lower() not in ("undirected", "mutual") for word in (*words.names, "")]
    return np.array(is_arc)[words.codes]


def _column(table: Table, state: ReadState, wanted: str) -> int:
    column = named_column(wanted, table.names)
    if is_integer(wanted) and 1 <= int(wanted) <= table.width:
        return int(wanted) - 1 if column is None or table.is_text else column
    if column is None:
        listed = f"one of {', '.join(map(shown, table.names[:30]))}, or " if table.names else ""
        advice = f"Give {listed}a column number from 1 to {table.width}."
        raise state.error(f"there is no column {shown(wanted)}. {advice}")
    return column


def _ends(table: Table, state: ReadState, taken: list[int]) -> Pair:
    both = None if known.end_pairs(table.names) else named_column(known.EDGE_NAMES, table.names)
    if state.options.ends is not None:
        a, b = (_column(table, state, end) for end in state.options.end_names)
        if a == b:
            raise state.error("--ends (ends=) names the same column twice.")
        ends, evidence = (a, b), ASKED
    elif both is not None and all(map(_EDGE_NAME.fullmatch, table.profile(both).labels)):
        ends, evidence = (both, both), "each cell of Cytoscape's column holds both"
    else:
        ends, evidence = choose_ends(table, state, taken)
    state.decide("ends", f"columns {table.called(*ends)}", evidence)
    return ends


def _times(table: Table, state: ReadState, others: list[int]) -> dict[str, int]:
    """Find the column of times, or the two columns of days and times of day."""
    by_name = {table.name(index).lower(): index for index in others}
    if "time" in by_name or "t" in by_name:
        days = {"date": by_name["date"]} if "date" in by_name else {}
        return days | {"time": by_name.get("time", by_name.get("t", 0))}
    content = {i: content_by_name(table.name(i)) or table.profile(i).kind for i in others}
    times = [index for index in others if content[index] in ("dates", "times")]
    found = times or [i for i in others if content[i] in ("whole", "decimals")][table.is_declared :]
    if len(found) > 1 or (found and not times and table.name(found[0])):
        choices = [({"time": table.key(index)}, "") for index in found]
        raise state.ask("which column holds the times of the edges?", *choices)
    return {"time": found[0]} if found else {}


def _weights(table: Table, state: ReadState, ends: Pair, others: list[int]) -> int | None:
    """Find the column of weights. Ask if they will be used and no name says which column it is."""
    options, plain = state.options, [plain_name(name) for name in table.names]
    for name in known.WEIGHT_NAMES:
        if name in plain and plain.index(name) not in ends:
            return plain.index(name)
    others = [index for index in others if plain[index : index + 1] not in ([""], ["id"])]
    content = {index: content_by_name(table.name(index)) for index in others}
    others = [index for index in others if content[index] in (None, "weights", "distances")]
    kinds = {index: table.profile(index).kind for index in others}
    numeric = [index for index, kind in kinds.items() if kind in ("whole", "decimals", "dict")]
    if len(plain) <= 2 and ends == (0, 1) and 2 in numeric:
        return 2
    if not options.uses_weights or options.weight:
        named = [i for i in numeric if content[i] == "weights" and len(table.name(i)) > 1]
        if len(numeric) == 1 and numeric[0] > max(ends) and content[numeric[0]] != "distances":
            return numeric[0]
        return named[0] if len(named) == 1 else None
    doubt, times = "which column holds the weights?", [i for i in kinds if kinds[i] == "times"]
    choices: list[Answer] = [({"weight": table.key(index)}, "") for index in numeric or times]
    if times and not numeric:
        doubt = f"column {table.called(times[0])} seems to hold times. What are the weights?"
        if not options.repeats:
            choices.insert(0, ({"repeats": "count"}, "the number of rows"))
    elif numeric and options.given("min_weight", "density") and table.name(numeric[0]):
        if len(numeric) == 1 and content[numeric[0]] == "weights":
            return numeric[0]
        condition = shown(table.key(numeric[0]) + "<0.05")
        doubt += f" The largest are kept; for small values, give instead --where {condition}."
    elif len(numeric) < 2:
        return numeric[0] if numeric else None
    raise state.ask(doubt, *choices)


def finish_edges(parsed: Parsed, table: Table, ends: Pair, state: ReadState) -> Parsed:
    """Split lists of labels, separate two modes, and drop the rows that lack an end."""
    options, names = state.options, list(map(table.name, ends))
    parsed = with_plain_labels(parsed, table, state) if parsed.labels.dtype == object else parsed
    is_whole = (parsed.pairs >= 0).all(axis=1) if parsed.pairs.min(initial=0) < 0 else None
    things = {match[1] for name in names if (match := known.THINGS.fullmatch(plain_name(name)))}
    are_numbered_apart = len(things) == 2 and parsed.labels.dtype != object and not options.ends
    if options.two_mode:
        is_named = all(names) and names[0] != names[1] and not all(map(is_number, names))
        parsed = with_ends_apart(parsed, names if is_named else SIDES)
    elif are_numbered_apart and np.isin(*parsed.pairs.T).any():
        doubt = f"are equal numbers under {table.called(*ends)} two vertices, or one?"
        raise state.ask(doubt, ({"two_mode": True}, ""), ({"ends": table.keys(ends)}, ""))
    if is_whole is not None:
        state.drop(f"{counted(int((~is_whole).sum()), 'row')} without two ends")
        parsed = parsed.with_rows(np.flatnonzero(is_whole))
    return parsed
