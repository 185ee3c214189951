"""The vocabulary of table headers: which names mean the ends of an edge, a weight or a time."""

import re
from collections.abc import Sequence
from itertools import permutations

Pair = tuple[int, int]

# The two roles in an arc, from its source to its target. A name may add a noun, as in "from_id".
_ROLES = [
    tuple(pair.split(">"))
    for pair in """source>target from>to src>dst src>dest src>tgt src>trg source>destination
    source>dest origin>destination origin>dest sender>receiver sender>recipient payer>payee
    bait>prey parent>child head>tail subject>object citing>cited regulator>target tf>target
    ego>alter pre>post presynaptic>postsynaptic upstream>downstream caller>callee winner>loser
    follower>followee follower>followed transcriptionfactor>target exporter>importer orig>dest
    predecessor>successor source>sink init>term donor>recipient cause>effect supplier>customer
    quelle>ziel von>nach source>cible origen>destino
    start>end u>v i>j row>col row>column 1>2 a>b""".split()  # noqa: SIM905
]
_ROLE = "|".join(sorted({role for pair in _ROLES for role in pair}, key=len, reverse=True))
# In order of preference, where a table such as BioGRID's names each end in several ways.
_NOUNS = """officialsymbolinteractor officialsymbol node vertex preferredname nodeid protein gene
    interactor idsinteractor idinteractor participant symbol genesymbol uniprot id name label neuron
    rootid ptrootid bodyid account user person author actor character item end""".split()  # noqa: SIM905
#: Kinds of thing that are numbered apart when two of them head a table, as in "user,item".
THINGS = re.compile(
    r"(user|item|movie|film|book|product|customer|author|actor|paper|drug|disease|compound|gene"
    r"|protein|enzyme|metabolite|pathway|mirna|host|virus|plant|pollinator|insect|site|species)(id)?"
)
_KINDS = {*_NOUNS, *(role for pair in _ROLES for role in pair if len(role) > 1)} | {
    *("ligand", "receptor", "kinase", "substrate", "predator", "consumer", "resource", "friend")
}
#: The column of Cytoscape's tables that holds both ends, as "source (interaction) target".
EDGE_NAMES = "shared name"
VERTEX_NAMES = ("vertex", "node", "id", "nodeid", "name")
WEIGHT_NAMES = ("weight", "weights", "edgeweight", "combinedscore", "score", "value")
# The names of columns that hold something other than ends, by what they hold.
_HOLDS = {
    "weights": r"weights?|score|count|value|w|n|freq(uency)?|amount|rating|capacity|strength"
    r"|duration|sign|r|corr(elation)?|similarity|confidence|probability",
    "distances": r"(adj(usted)?)?[pqe](val(ue)?|adj(usted)?)+|fdr|dist(ance)?|cost|rank|length",
    "times": r"(unix|date|start|end|from|to)?(time(stamp|step)?|date)|year|month|week|day|ts|step",
    "remarks": r"(remark|note|comment)s?|description|(edge)?(type|kind)|layer|relation(ship)?",
    "row numbers": r"(edge|link|row|record)(id|no|number)|row|index|idx|key",
}


def plain_name(name: str) -> str:
    """A column's name in lower case, without spaces or punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())


def named_column(wanted: str, names: Sequence[str]) -> int | None:
    """The index of the column with this name, matched exactly or else by `plain_name`."""
    if wanted in names:
        return names.index(wanted)
    plain, loose = [plain_name(name) for name in names], plain_name(wanted)
    return plain.index(loose) if loose and loose in plain else None


def content_by_name(name: str) -> str | None:
    """What a column holds according to its name, such as "weights" or "times". None if unknown."""
    measure = re.search(r"(?:[\W_]|(?<=[a-z])(?=[A-Z]))((?i:weight|score|count|length))$", name)
    plain = plain_name(measure[1] if measure else name)
    return next((what for what, names in _HOLDS.items() if re.fullmatch(names, plain)), None)


def is_kind_of_vertex(name: str) -> bool:
    """Whether a word, such as "gene", more likely heads a column of vertices than labels one."""
    return plain_name(name) in _KINDS or bool(THINGS.fullmatch(plain_name(name)))


def end_pairs(names: Sequence[str], any_noun: bool = False) -> list[Pair]:
    """The pairs of columns that are named as source and target, the likeliest first.

    With `any_noun`, names such as "city_1" and "city_2" count too. Names such as "gene1" do not
    count in a series that goes on with "gene3".

    >>> end_pairs(["TF", "Target", "SOURCE"]), end_pairs(["to_account", "from_account"])
    ([(2, 1), (0, 1)], [(1, 0)])
    """
    plain = [plain_name(name) for name in names[:200]]
    by_noun: dict[str, set[tuple[str, int]]] = {}
    for index, name in enumerate(plain):
        for pattern in rf"(?P<role>{_ROLE})(?P<noun>.*)", rf"(?P<noun>.*?)(?P<role>{_ROLE})":
            if match := re.fullmatch(pattern, name):
                by_noun.setdefault(match["noun"], set()).add((match["role"], index))
    found = []
    for noun, roles in by_noun.items():
        for (first, a), (second, b) in permutations(sorted(roles)[:20], 2):
            if (first, second) not in _ROLES:
                continue
            if first in "1a":
                is_pair = noun[-1:].isalpha() and {noun + x for x in "03c"}.isdisjoint(plain)
                is_known = noun in _NOUNS
            else:
                is_pair = len(first) > 1 or not (noun or {"g", "h"} <= set(plain))
                is_bare = not noun and (first != "start" or names[a].startswith(("_", ":")))
                is_known = is_bare or noun in _NOUNS
            if is_pair and (is_known or any_noun):
                preference = -1 if not noun else _NOUNS.index(noun) if is_known else len(_NOUNS)
                # Where a name comes in two cases, the ends are those in lower case.
                rank = preference, _ROLES.index((first, second)), not names[a].islower()
                pair = (min(a, b), max(a, b)) if first == "head" else (a, b)
                # Known nouns are other names for the same ends, so only the best of them is kept.
                family = first if first != "a" else "1", "" if is_known else noun
                found.append((rank, not names[b].islower(), pair, family))
    best = {family: pair for *_, pair, family in sorted(found, reverse=True)}
    return sorted(set(best.values()), key=[pair for *_, pair, _ in sorted(found)].index)
