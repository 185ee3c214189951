"""The arguments of the compiled routines that rank a graph and extract the graph around a hub."""

from enum import IntFlag

#: The ranking's arrays, with their element types. `ends` has the tail of each arc, and `given` the
#: degree of each vertex. All others start as zeros.
RANKING_ARRAYS = dict.fromkeys(("ends", "given", "bits"), "i64") | dict.fromkeys(
    (
        *("ranks", "degrees", "rows", "items", "arcs", "lower", "places", "firsts", "renumbered"),
        *("starts", "queue", "tally"),  # scratch
    ),
    "i32",
)
#: The arrays for extracting the graph around a hub. The first four are the ranked graph's.
#: `numbers` is zero between calls, and `sizes` gets the numbers of vertices and edges.
SURROUNDING_ARRAYS = dict.fromkeys(
    ("rows", "items", "arcs", "lower", "numbers", "vertices", "outer arcs"), "i32"
) | dict.fromkeys(("ends", "sizes"), "i64")


class Extra(IntFlag):
    """The optional steps of ranking a graph, which only some programs need."""

    SEARCH = 1  # break ties breadth first
    ARCS = 2
    RENUMBERED = 4  # say which arc each of the graph's edges has become
    BLOCKS = 8
    UPWARD = 16  # list only each vertex's higher neighbours, and leave them unsorted
