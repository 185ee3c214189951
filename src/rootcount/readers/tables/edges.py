"""The graph of a `Table` of edges: what each column is used for, and which rows stay."""

import re
from typing import Any

import numpy as np

from rootcount.graph.building.log import ASKED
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
    """Every row as an edge, and the columns of the ends. An end that is to be skipped is -1."""
    options = state.options
    uses = [name for name in (options.edge_types, options.weight, options.time) if name]
    as_text = [name for name in (options.edge_types, *(c.name for c in options.conditions)) if name]
    # The weights go by that name even where no column has it.
    is_named = named_column("weight", table.names) is not None
    asked = {x: _column(table, state, x) for x in uses + as_text if x != "weight" or is_named}
    ends = _ends(table, state, [asked[name] for name in uses if name in asked])
    others = [index for index in range(min(table.width, MAX_COLUMNS)) if index not in ends]
    if options.window is not None and options.time is None:
        asked |= _times(table, state, [index for index in others if index not in asked.values()])
    others = [index for index in others if index != asked.get(options.time or "time")]
    weight = (
        asked.get(options.weight or "")
        if options.weight in asked
        else _weights(table, state, ends, others)
    )
    texts = {index for name in as_text if (index := asked.get(name, weight)) is not None}
    # Gephi says of each edge whether it is directed.
    gephi = named_column("type", table.names)
    said = set() if gephi is None else set(map(str.lower, table.profile(gephi).labels))
    said = said if said <= {"directed", "undirected", "mutual"} else set()
    texts |= {gephi} if gephi is not None and len(said) + bool(options.directed) > 1 else set()
    columns = table.read(ends, [i for i in (*asked.values(), weight) if i is not None], texts)

    sides = [columns[index] for index in ends]
    if ends[0] == ends[1]:
        matches = [_EDGE_NAME.fullmatch(cell) for cell in sides[0].cells.tolist()]
        sides = [Column(label_array([m[i] if m else "" for m in matches])) for i in (1, 2)]
    data = Lookup(lambda: table.names, lambda x: columns[asked[x]].cells if x in asked else None)
    parsed = Parsed(*numbered_ends(sides, table, state), edge_data=data, is_written=True)
    parsed.directed = said == {"directed"} if said else None
    if said and gephi is not None and gephi in texts:
        words = as_types(columns[gephi].cells, None)
        is_arc = [word.lower() not in ("undirected", "mutual") for word in (*words.names, "")]
        parsed.directed = np.array(is_arc)[words.codes]
    if weight is not None:
        state.decide("weights", f"column {table.called(weight)}")
        (values, codes), kind = columns[weight], table.profile(weight).kind
        if kind == "dict":  # As NetworkX writes attributes.
            values = label_array([m[1] if (m := _WEIGHT_ITEM.search(x)) else "" for x in values])
        if (
            codes is not None
            and len(values) > 2
            and weight not in texts
            and not options.uses_weights
        ):
            values = as_numbers(values)
        parsed.weights, parsed.weight_name = Column(values, codes).cells, table.key(weight)
        # One column of numbers among several, without a header, may hold anything.
        is_sure = table.names or not any(table.profile(i).kind == "whole" for i in others[1:])
        is_declared = table.is_declared and table.is_text
        if is_sure and kind not in ("dict", "empty") and not (is_declared or table.is_biogrid):
            parsed.kind = "table"
    state.may_omit_vertices = True
    return parsed, ends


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
    """The column with the times, or the two with the days and the times of day."""
    by_name = {table.name(index).lower(): index for index in others}
    if "time" in by_name or "t" in by_name:
        days = {"date": by_name["date"]} if "date" in by_name else {}
        return days | {"time": by_name.get("time", by_name.get("t", 0))}
    said = {i: content_by_name(table.name(i)) or table.profile(i).kind for i in others}
    times = [index for index in others if said[index] in ("dates", "times")]
    found = times or [i for i in others if said[i] in ("whole", "decimals")][table.is_declared :]
    if len(found) > 1 or (found and not times and table.name(found[0])):
        choices = [({"time": table.key(index)}, "") for index in found]
        raise state.ask("which column holds the times of the edges?", *choices)
    return {"time": found[0]} if found else {}


def _weights(table: Table, state: ReadState, ends: Pair, others: list[int]) -> int | None:
    """The column with the weights. It asks if they are to be used, and no column is named so."""
    options, plain = state.options, [plain_name(name) for name in table.names]
    for name in (name for name in known.WEIGHT_NAMES if name in plain):
        if plain.index(name) not in ends:
            return plain.index(name)
    said = {
        i: content_by_name(table.name(i)) for i in others if plain[i : i + 1] not in ([""], ["id"])
    }
    kinds = {i: table.profile(i).kind for i in said if said[i] in (None, "weights", "distances")}
    found = [index for index, kind in kinds.items() if kind in ("whole", "decimals", "dict")]
    if len(plain) <= 2 and ends == (0, 1) and 2 in found:
        return 2
    if not options.uses_weights or options.weight:
        is_plain = len(found) == 1 and found[0] > max(ends) and said[found[0]] != "distances"
        return found[0] if is_plain else None
    doubt, times = "which column holds the weights?", [i for i in kinds if kinds[i] == "times"]
    choices: list[tuple[dict[str, Any], str]] = [
        ({"weight": table.key(i)}, "") for i in found or times
    ]
    if times and not found:
        doubt = f"column {table.called(times[0])} seems to hold times. What are the weights?"
        choices[:0] = [({"repeats": "count"}, "the number of rows")] * (not options.repeats)
    elif found and options.given("min_weight", "density") and table.name(found[0]):
        if len(found) == 1 and said[found[0]] == "weights":
            return found[0]
        condition = shown(table.key(found[0]) + "<0.05")
        doubt += f" The largest are kept; for small values, give instead --where {condition}."
    elif len(found) < 2:
        return found[0] if found else None
    raise state.ask(doubt, *choices)


def finish_edges(parsed: Parsed, table: Table, ends: Pair, state: ReadState) -> Parsed:
    """The graph with its lists of labels split, its modes apart, and no row that lacks an end."""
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
