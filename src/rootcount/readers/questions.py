"""Completes an `AmbiguityError` by reading the source again with each answer that it offers.

An answer that fails is left out, and one that meets a second question is combined with the answers
to that question. So each line works when it is pasted, and shows the size of the graph it gives.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

import numpy as np

from rootcount.errors import AmbiguityError, Choice, InputError, LimitError
from rootcount.graph.raw import RawGraph, arc_keys, pair_name
from rootcount.readers.dispatch import parse, state_for
from rootcount.readers.parsed import Parsed
from rootcount.readers.selection import apply_options, select_rows
from rootcount.readers.state import ReadState
from rootcount.system.notes import counted

#: The most answers that are tried, and that are listed.
_MOST = 60


@contextmanager
def completing_questions(state: ReadState) -> Iterator[None]:
    """Catch a question about the source of `state`, and raise it again with tried answers."""
    try:
        yield
    except AmbiguityError as question:
        if state.retry is None:
            raise
        tried = list(islice(_tried(state, question, {}), _MOST))
        choices = {each.flags: each for each in tried if isinstance(each, Choice)}
        doubt = question.doubt
        if isinstance(fault := tried[0], Exception):  # The likeliest reading met a fault.
            doubt += f" With {question.choices[0].flags}: {fault}"
            if len(choices) < 2:
                raise fault if question.choices[1:] else type(fault)(doubt) from None
        raise AmbiguityError(doubt, choices.values()) from None
    finally:
        state.retry = None


def _tried(
    state: ReadState, question: AmbiguityError, before: dict[str, Any]
) -> Iterator[Choice | Exception]:
    """Yield each answer with its outcome, or its error. `before` has the earlier answers."""
    assert state.retry is not None
    reader, start = state.retry
    for answer, meaning in question.choices:
        options = {**before, **answer}
        if "where" in answer:
            options["where"] = before.get("where", []) + answer["where"]
        if "ends" in options and options.get("format") == "edges":
            del options["format"]
        where = (start.options.where or []) + options.get("where", [])
        try:
            trial = start.changed(**options | {"where": where or None, "strict": False})
            outcome = _outcome(reader(trial), trial)
        except AmbiguityError as further:
            is_new = all(each.options.items() != answer.items() for each in further.choices)
            yield from _tried(state, further, options) if is_new else [InputError(further.doubt)]
        except (InputError, LimitError) as error:
            yield error
        else:
            outcome = f"in the first rows, {outcome}" if start.is_sample else outcome
            yield Choice(options, "; ".join(filter(None, (meaning, outcome))))


def _outcome(parsed: Parsed, state: ReadState) -> str:
    if parsed.members:
        first = state_for(parsed.members[0].source, state.options)
        outcome = _outcome(parse(parsed.members[0].source, first), first)
        return f"{counted(len(parsed.members), 'graph')}, of which the first has {outcome}"
    return _size(apply_options(select_rows(parsed, state), state, is_member=True))


def _size(raw: RawGraph) -> str:
    rows = np.flatnonzero(raw.pairs[:, 0] != raw.pairs[:, 1])
    edges = len(np.unique(arc_keys(raw.pairs[rows], len(raw.labels)) >> 1))
    graphs = "" if raw.parts is None else f"{counted(len(raw.parts) - 1, 'graph')}, "
    size = f"{graphs}{counted(len(raw.labels), 'vertex', 'vertices')}, {counted(edges, 'edge')}"
    return f"{size}; the first is {pair_name(raw, rows[0])}" if edges else size
