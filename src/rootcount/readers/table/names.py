"""What the names of a table's columns say about them."""

import re
from collections.abc import Sequence
from itertools import product

from rootcount.errors import InputError
from rootcount.system.notes import shown

#: Two column names or column numbers (from 1), as a pair or as "A,B".
Ends = str | Sequence[str | int]

_MAX_NAMES = 1000

_ROLES = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("bait", "prey"),
    ("parent", "child"),
    ("head", "tail"),
    ("subject", "object"),
    ("citing", "cited"),
    ("regulator", "target"),
    ("tf", "target"),
    ("ego", "alter"),
    ("pre", "post"),
    ("presynaptic", "postsynaptic"),
    ("upstream", "downstream"),
    ("caller", "callee"),
    ("follower", "followee"),
    ("winner", "loser"),
    ("transcriptionfactor", "target"),
]
_QUALIFIERS = ["", "node", "nodeid", "id", "vertex", "name", "label", "gene", "protein", "symbol"]
_QUALIFIERS += ["neuron", "rootid", "ptrootid", "bodyid"]
# In order of preference, where a table such as BioGRID's names each end in several ways.
_NOUNS = [
    "officialsymbolinteractor",
    "officialsymbol",
    "node",
    "vertex",
    "preferredname",
    "protein",
    "gene",
    "interactor",
    "idsinteractor",
    "idinteractor",
    "participant",
    "symbol",
    "genesymbol",
    "uniprot",
    "name",
    "nodeid",
    "id",
    "user",
    "person",
    "author",
    "actor",
    "character",
    "item",
    "end",
]
_SIDES = [("1", "2"), ("a", "b")]
# Each pair of names, with its family. The pairs of one family name the same ends in several ways.
_PAIRS = [
    *((a + word, b + word, (a, b)) for word in _QUALIFIERS for a, b in _ROLES),
    *((word + a, word + b, (a, b)) for word in _QUALIFIERS[1:] for a, b in _ROLES),
    *((noun + a, noun + b, ("", "")) for noun in _NOUNS for a, b in _SIDES),
]
_FIRST_NAMES = {a for a, _, _ in _PAIRS}
_KINDS = {*_NOUNS, *(name for pair in _ROLES for name in pair)} | {
    *("drug", "disease", "compound", "chemical", "enzyme", "metabolite", "pathway", "mirna"),
    *("ligand", "receptor", "kinase", "substrate", "host", "virus", "predator", "plant"),
    *("pollinator", "species", "paper", "movie", "friend", "follower", "product", "customer"),
}
_WEIGHTS = ["weight", "weights", "edgeweight", "combinedscore", "score", "value"]
_CLOSER_IF_LESS = re.compile(
    r"(adj(usted)?)?[pqe](val(ue)?)?(adj(usted)?)?|fdr|dist(ance)?|cost|rank"
)
# What else a column's name may say that it holds, and so that it holds no ends.
_HOLDS = {
    "measures": re.compile(
        "|".join(_WEIGHTS) + "|w|n|count|freq(uency)?|(branch|edge)?length|dist(ance)?|cost|amount"
        "|rating|capacity|strength|duration|sign"
    ),
    "times": re.compile(r"(unix|date|start|end)?(time(stamp|step)?|date)|year|month|week|day|ts"),
    "remarks": re.compile(r"(remark|note|comment)s?|description"),
    "row numbers": re.compile(r"(edge|link|row|record)(id|no|number)?|id|index|idx|no|nr|key"),
}


def known_pairs(names: Sequence[str]) -> list[tuple[int, int]]:
    """The columns whose names are commonly given to the ends of an edge, the likeliest first.

    >>> known_pairs(["TF", "Target", "SOURCE"])
    [(2, 1), (0, 1)]
    >>> known_pairs(["Target", "source", "target"])
    [(1, 2)]
    """
    plain = [plain_name(name) for name in names[:_MAX_NAMES]]
    present = set(plain)
    if present.isdisjoint(_FIRST_NAMES):
        return []
    families: dict[tuple[str, str], tuple[int, int]] = {}
    for a, b, family in _PAIRS:
        if a in present and b in present:
            firsts, seconds = ([i for i, name in enumerate(plain) if name == x] for x in (a, b))
            pairs = product(firsts[:9], seconds[:9])
            families.setdefault(family, min(pairs, key=lambda pair: _misspelling(names, pair)))
    return list(dict.fromkeys(families.values()))


def _misspelling(names: Sequence[str], pair: tuple[int, int]) -> tuple[bool, bool]:
    """Where a name comes in two cases, the ends are spelled alike, and at best in lower case."""
    a, b = (names[index] for index in pair)
    return (a.islower(), a.isupper()) != (b.islower(), b.isupper()), not a.islower()


def known_ends(names: Sequence[str]) -> tuple[int, int] | None:
    return next(iter(known_pairs(names)), None)


def names_ends(names: Sequence[str]) -> bool:
    """Whether a header has the usual names, and not as the start of `gene1, gene2, gene3`."""
    ends = known_ends(names)
    if ends is None or not paired_names(*(names[end] for end in ends)):
        return ends is not None
    stem = plain_name(names[ends[0]])[:-1]
    return {stem + "0", stem + "3", stem + "c"}.isdisjoint(map(plain_name, names[:_MAX_NAMES]))


def paired_names(first: str, second: str) -> bool:
    """Whether two names differ as `city_1` and `city_2` do, or `DrugA` and `DrugB`."""
    a, b = plain_name(first), plain_name(second)
    return len(a) > 1 and a[:-1] == b[:-1] and (a[-1], b[-1]) in _SIDES and a[-2].isalpha()


def is_kind_of_vertex(name: str, but: Sequence[str] = ()) -> bool:
    """Whether a word is more likely to head a column of vertices than to be one of them."""
    return plain_name(name) in _KINDS and plain_name(name) not in but


def could_name_ends(first: str, second: str) -> bool:
    """Whether two names go together as ends do, though they are too plain to make a header."""
    are_kinds = all(
        is_kind_of_vertex(plain_name(name).removesuffix("id")) for name in (first, second)
    )
    return are_kinds or paired_names(first, second) or f"{first} {second}".lower() in ("i j", "u v")


def said_to_hold(name: str) -> str | None:
    """What the name says of a column: "measures", "times", "remarks" or "row numbers"."""
    return next((what for what, names in _HOLDS.items() if names.fullmatch(plain_name(name))), None)


def weight_columns(names: Sequence[str]) -> list[int]:
    """The columns with the usual names for weights, the likeliest first."""
    plain = [plain_name(name) for name in names[:_MAX_NAMES]]
    return [plain.index(name) for name in _WEIGHTS if name in plain]


def is_stronger_if_less(name: str) -> bool:
    """Whether the name is that of a p-value, a distance or the like."""
    return _CLOSER_IF_LESS.fullmatch(plain_name(name)) is not None


def plain_name(name: str) -> str:
    """A column name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())


def parse_ends(ends: Ends) -> tuple[str, str]:
    parts = ends.split(",") if isinstance(ends, str) else ends
    if not isinstance(parts, Sequence) or len(parts) != 2:
        raise InputError(
            f"--ends (ends=) takes two column names or numbers, such as 'from,to' or '2,3', "
            f"not {shown(ends)}."
        )
    return str(parts[0]).strip(), str(parts[1]).strip()


def named_column(wanted: str, names: Sequence[str]) -> int | None:
    """The column with this name: exactly if there is one, or else loosely."""
    if wanted in names:
        return names.index(wanted)
    plain = [plain_name(name) for name in names]
    loose = plain_name(wanted)
    return plain.index(loose) if loose and loose in plain else None
