"""What the routines are handed that rank a graph, and that cut out a hub's surroundings."""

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
#: The same for the surroundings. It reads the first four, of the ranked graph. `numbers` is zero
#: between calls, and `sizes` gets the numbers of vertices and edges.
SURROUNDING_ARRAYS = dict.fromkeys(
    ("rows", "items", "arcs", "lower", "numbers", "vertices", "outer arcs"), "i32"
) | dict.fromkeys(("ends", "sizes"), "i64")


class Extra(IntFlag):
    """The steps that only some runs need."""

    SEARCH = 1  # break ties breadth first
    ARCS = 2
    RENUMBERED = 4  # say which arc each of the graph's edges has become
    BLOCKS = 8
    UPWARD = 16  # list only each vertex's higher neighbours, and leave them unsorted
