"""The predictors of a contrast: each graph's group or score, its covariates and its stratum.

It takes the graphs' names and the arguments of `contrast`, and gives a `Design` with its linear
model. Values that would answer another question than the user's, such as ages taken as groups, are
refused here.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from math import isfinite, isnan, isqrt
from typing import Any, NamedTuple

import numpy as np

from rootcount.analysis.arrays import Floats, Ints
from rootcount.analysis.contrast.linear_model import LinearModel
from rootcount.analysis.contrast.lookup import Lookup, Variable, is_column, some
from rootcount.errors import InputError
from rootcount.graph.building.values import is_number, to_value
from rootcount.system.notes import counted, note, shown

_BY_COLUMN = "--by (by=) chooses the column of the groups"
_BY_FOLDER = "each graph's own folder is its group, unless --groups FILE (groups=) lists them"
#: A column is a measurement if it has more distinct numbers than √graphs, clipped to this range.
_FEW_CODES, _MOST_CODES = 5, 12
#: Punctuation before a digit is part of a number, as in -1 and 1.5, unless it follows a letter.
_IN_NUMBER = re.compile(r"(?<![^\W\d])(?=.\d)")
_WITH_UNIT = re.compile(r"-?[\d.,]+ ?([^\W\d]+|%)")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


class Design(NamedTuple):
    """The graphs that take part in a contrast, their predictors, and the linear model."""

    #: The name of each graph that takes part, and its position in the collection.
    graphs: list[str]
    places: list[int]
    #: The names of the groups, in the order in which they were listed. A score has none.
    titles: list[str]
    #: For each graph, the number of its group in `titles`, or its score.
    values: Ints | Floats
    #: The name of the score, if there is one, and the names of all that is held fixed.
    score: str | None
    fixed: list[str]
    model: LinearModel


def design_of(
    graphs: Sequence[str],
    groups: Any,
    by: Any = None,
    within: Any = None,
    score: Any = None,
    covariates: Any = None,
    strict: bool = False,
    encoding: str | None = None,
) -> Design:
    """Build the design from the names of the `graphs` and the arguments of `contrast`."""
    if by is not None and not is_column(by):
        raise InputError(f"by takes the name of a column, not {shown(by)}")
    if score is not None and by is not None:
        raise InputError("give --by (by=) or --score (score=); the other can be a covariate")
    named = named_covariates(covariates)
    lookup = Lookup(graphs, groups, [by, within, score, *named.values()], encoding)
    fixed = [lookup.variable(given, "covariates", name) for name, given in named.items()]
    blocks = [] if within is None else [lookup.variable(within, "within")]
    tested = lookup.groups(by) if score is None else lookup.variable(score, "score")
    lookup.check_covered(tested, "group" if score is None else "score")

    places = _with_values(tested, list(range(len(graphs))), graphs, score is not None, False)
    for each in fixed + blocks:
        places = _with_values(each, places, graphs, _is_numeric(each), strict)
    values: Ints | Floats
    kept = [graphs[place] for place in places]
    if score is None:
        titles, codes = _categories(tested, places)
        _check_groups(tested, kept, titles, codes, _BY_FOLDER if groups is None else _BY_COLUMN)
        values, predictors = codes, _indicators(codes)
    else:
        titles, values = [], _numbers(tested, places, graphs)
        predictors = np.array([values], float)
    strata = _categories(blocks[0], places)[1] if blocks else np.zeros(len(places), np.int64)
    rows = {each.name: _covariate(each, places, graphs) for each in fixed}
    model = _model(predictors, rows, strata, kept, "groups" if score is None else "score")
    names = [*named, *(each.name if is_column(within) else "the stratum" for each in blocks)]
    return Design(kept, places, titles, values, None if titles else tested.name, names, model)


def named_covariates(covariates: Any) -> dict[str, Any]:
    """The values of each covariate, or the column that has them, by its name."""
    if covariates is None:
        return {}
    if isinstance(covariates, Mapping) or hasattr(type(covariates), "columns"):
        names = getattr(covariates, "column_names", getattr(covariates, "columns", covariates))
        return {str(name): covariates[name] for name in names}
    if is_column(covariates):
        covariates = [name.strip() for name in str(covariates).split(",")]
    names = list(covariates) if isinstance(covariates, Iterable) else [None]
    if not all(isinstance(name, str) and name for name in names):
        raise InputError(
            "covariates takes the names of columns, or a dict from each covariate's name to its "
            f"values, not {shown(covariates)}"
        )
    return {name: name for name in names}


def _with_values(
    variable: Variable, places: list[int], graphs: Sequence[str], is_numeric: bool, strict: bool
) -> list[int]:
    """Drop the graphs that lack a value from `places`. Among numbers, `null` is missing too."""
    cells = {place: variable.cells.get(place, "") for place in places}
    has = {p: bool(c) and not (is_numeric and isnan(to_value(c) or 0)) for p, c in cells.items()}
    if lacking := [graphs[place] for place in places if not has[place]]:
        which = f"{counted(len(lacking), 'graph')} with no value for {shown(variable.name)}"
        if len(lacking) == len(places):
            raise InputError(f"no graph is left, after {which}: {some(lacking)}")
        if strict:
            raise InputError(f"--strict (strict=) forbids leaving out {which}: {some(lacking)}")
        note(f"left out {which}: {some(lacking)}")
    return [place for place in places if has[place]]


def _is_numeric(variable: Variable) -> bool:
    """Whether most distinct values are numbers, so that a typing error makes no categories."""
    values = {cell for cell in variable.cells.values() if not isnan(to_value(cell) or 0)}
    return 2 * sum(map(is_number, values)) > len(values)


def _are_many(distinct: int, graphs: int) -> bool:
    """Whether so many distinct numbers are too many to be codes for categories."""
    return bool(distinct > np.clip(isqrt(graphs), _FEW_CODES, _MOST_CODES))


def _covariate(variable: Variable, places: list[int], graphs: Sequence[str]) -> Floats:
    """The rows of a covariate in the model: its numbers, or the indicators of its categories."""
    if _is_numeric(variable):
        return _numbers(variable, places, graphs)[None]
    titles, codes = _categories(variable, places)
    units = {match and match[1].casefold() for match in map(_WITH_UNIT.fullmatch, titles)}
    if len(units) == 1 and all(units) and _are_many(len(titles), len(places)):
        raise InputError(
            f"the covariate {shown(variable.name)} has numbers with a unit, such as {some(titles)}"
            "; write them without it, or if they are categories, start each with a letter"
        )
    return _indicators(codes)


def _numbers(variable: Variable, places: list[int], graphs: Sequence[str]) -> Floats:
    cells = [variable.cells[place] for place in places]
    for place, cell in zip(places, cells, strict=True):
        if (value := to_value(cell)) is None or not isfinite(value):
            raise InputError(
                f"{shown(variable.name)} is {shown(cell)} for {shown(graphs[place])}, which is no "
                "finite number; correct it, or write NA to leave the graph out"
            )
    commas = [cell for cell in cells if "," in cell]
    if commas and (all(map(_THOUSANDS.fullmatch, commas)) or any("." in cell for cell in cells)):
        raise InputError(
            f"{shown(variable.name)} has the number {shown(commas[0])}, whose comma could mark "
            "decimals or thousands; write its numbers without commas"
        )
    return np.array(list(map(to_value, cells)), float)


def _categories(variable: Variable, places: list[int]) -> tuple[list[str], Ints]:
    """A variable's categories, in the order first listed, and each graph's category index."""
    # Graphs that are left out count for the order, so that the sign of an effect stays the same.
    kept = {variable.cells[place] for place in places}
    titles = [cell for cell in dict.fromkeys(variable.cells.values()) if cell in kept]
    spellings: dict[str, str] = {}
    for title in titles:
        if (first := spellings.setdefault(_bare(title), title)) != title:
            raise InputError(
                f"{shown(variable.name)} has the values {shown(first)} and {shown(title)}, which "
                "differ only in case or punctuation; spell them alike, or give them distinct names"
            )
    codes = {title: i for i, title in enumerate(titles)}
    return titles, np.array([codes[variable.cells[place]] for place in places], np.int64)


def _bare(title: str) -> str:
    """A name without case, spaces or punctuation. Signs stay, as in the genotypes +/- and -/+."""
    title = unicodedata.normalize("NFKC", title)
    return "".join(
        letter.casefold()
        for i, letter in enumerate(title)
        if unicodedata.category(letter)[0] not in "PZC"
        or _IN_NUMBER.match(title, i)
        or (letter == "-" and not title[i + 1 : i + 2].isalnum())
    )


def _indicators(codes: Ints) -> Floats:
    """The dummy variables of these categories: a row of 0 and 1 for each but the first."""
    return np.asarray(codes == np.arange(1, codes.max() + 1)[:, None], float)


def _check_groups(
    variable: Variable, graphs: list[str], titles: list[str], codes: Ints, way_out: str
) -> None:
    if len(titles) < 2:
        raise InputError(
            f"there is only one group, {shown(titles[0])}, with {some(graphs)}, and a contrast "
            f"needs two; {way_out}"
        )
    alone = np.flatnonzero(np.bincount(codes)[codes] == 1).tolist()
    are_many = _are_many(len(titles), len(graphs))
    if way_out == _BY_COLUMN and _is_numeric(variable) and titles[2:] and (alone or are_many):
        raise InputError(
            f"{shown(variable.name)} is a measurement, with {len(titles):,} different values such "
            f"as {some(titles)}; test it with --score (score=) in place of --by. If the numbers "
            "are codes for groups, write them as words"
        )
    if alone:
        raise InputError(
            f"the group {shown(titles[codes[alone[0]]])} has only one graph, "
            f"{shown(graphs[alone[0]])}, so nothing shows how much its graphs vary; leave it out "
            f"with the group NA ({way_out})"
        )


def _model(
    tested: Floats, covariates: dict[str, Floats], strata: Ints, graphs: list[str], noun: str
) -> LinearModel:
    """Build the model. The covariates enter one by one, so that a refusal can name the culprit."""
    fixed = tested[:0]
    if not np.ptp(tested):
        raise InputError("all graphs have the same score, so no density can change with it")
    if not (model := LinearModel(tested, fixed, strata)).is_estimable:
        sharing = some([graphs[i] for i in np.flatnonzero(strata == strata[0])])
        raise InputError(
            "--within (within=) leaves nothing to relabel: among the graphs that share a value, "
            f"such as {sharing}, the {noun} cannot {'all ' * (len(tested) > 1)}be compared, so an "
            f"effect of the {noun} cannot be told from one of the values"
        )
    for name, rows in covariates.items():
        fixed = np.vstack([fixed, rows])
        if not (model := LinearModel(tested, fixed, strata)).is_estimable:
            others = ", with the others," if len(fixed) > len(rows) or strata.any() else ""
            raise InputError(
                f"the covariate {shown(name)}{others} determines the {noun}, so the effect cannot "
                "be estimated while it is held fixed; leave it out of --covariates (covariates=)"
            )
    if model.df < 1:
        raise InputError(
            f"{len(graphs):,} graphs are too few for this model, which would fit any densities "
            "exactly; add graphs, or hold less fixed with --covariates and --within"
        )
    return model
