"""What the kernel that ranks a graph is handed, and what it may be asked for."""

from enum import IntFlag

#: The arrays of its frame, with their element types. `ends` has the tail of each arc, and `given`
#: the degree of each vertex. All others start as zeros.
RANKING_ARRAYS = dict.fromkeys(("ends", "given", "bits"), "i64") | dict.fromkeys(
    (
        *("ranks", "degrees", "rows", "items", "arcs", "lower", "places", "firsts", "renumbered"),
        *("starts", "queue", "tally"),  # scratch
    ),
    "i32",
)


class Extra(IntFlag):
    """The steps that only some runs need."""

    SEARCH = 1  # break ties breadth first
    ARCS = 2
    RENUMBERED = 4  # say which arc each of the graph's edges has become
    BLOCKS = 8
