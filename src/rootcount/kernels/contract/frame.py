"""The arguments of a kernel: the arrays of the graph and of one thread's workspace.

Arrays are passed as a list of (address, length) pairs, called a frame. The first frame holds the
arrays named here, and the second the tables that the kernel reads and writes.
"""

from enum import IntEnum, IntFlag
from typing import NamedTuple

from rootcount.plan.nests.nest import Space
from rootcount.plan.tables import Kind


class View(NamedTuple):
    """Names a set of adjacency rows: for each *owner* vertex, its neighbours within `space`.

    The owners of a near view are the anchor's neighbours. Those of a far view are all vertices.
    """

    space: Space
    far: bool


class Reading(NamedTuple):
    """Which rows of a view the kernels read. The view's builder may leave out the others."""

    #: Only those of owners that rank below the anchor.
    low: bool
    #: Only those with two items or more.
    shared: bool

    def joined(self, other: "Reading") -> "Reading":
        return Reading(self.low and other.low, self.shared and other.shared)


GRAPH = View(Space.ALL, far=True)
LOCAL_VIEWS = tuple(
    View(space, far) for space in (Space.LOWER, Space.NEAR) for far in (False, True)
)

#: The widths of a local view's rows, in 64-bit words. An anchor takes the first that has a bit for
#: each of its neighbours, and a kernel is compiled for each. `BLOCKS` holds any number.
BLOCKS = 0
WIDTHS = (1, 8, BLOCKS)
#: On a dense host, rows of up to this many words form a bit matrix.
MATRIX = 64
DENSE_WIDTHS = (1, 4, MATRIX, BLOCKS)
#: The highest degree of the first width. Ranks tie no higher degree, so that each width's anchors
#: have consecutive ranks.
SMALL_DEGREE = 64 * WIDTHS[0]

#: The arrays of a view, with their element types.
VIEW_ARRAYS = {
    "items": "i32",  # the neighbours, numbered within the space
    "arcs": "i32",  # the arc from the owner to each item; `arc ^ 1` is its reverse
    "owners": "i32",  # the owners whose rows are not empty
    "shared": "i32",  # those whose rows have two items or more
    # Rows of blocks:
    "rows": "i32",  # the four fields of `Row` for each owner
    "places": "i32",  # for each block, its items' numbers divided by 64
    "bits": "i64",
    "firsts": "i32",  # for each block, the position of its first item
    # Rows of fixed width, or of a bit matrix, which has `firsts` too, one for each word:
    "words": "i64",
    "slots": "i32",  # wide far rows lie side by side, after an empty one: the place of each
    "lengths": "i32",
    "stops": "i32",  # the position after each owner's last item
}
OWNER_LISTS = ("owners", "shared")
#: A *strip* is this many neighbours with consecutive numbers: one byte of a row, and one vector.
STRIP = 8


class Row(IntEnum):
    START = 0
    STOP = 1
    FIRST_BLOCK = 2
    STOP_BLOCK = 3


class State(IntEnum):
    """The fields of the array `state`."""

    VERTICES = 0
    FAR_ROOM = 1  # the number of vertices, rounded up past a multiple of 64
    NEAR_ROOM = 2  # the top degree, likewise
    PAIR_ROOM = 3  # the square of the top degree whose arcs are mirrored, in whole strips
    TUPLE_LIMIT = 4  # how many tuples the hash table may hold: a power of two, half its places
    TUPLES = 5  # how many it holds, or one more than the limit if it overflowed
    LIST_LIMIT = 6  # how many copies make a list full
    LISTED = 7
    CALLBACK = 8  # the address of the function that empties it
    STEPS = 9  # the turns of all loops so far, where bounds are checked


class Barren(IntFlag):
    """Flags for the kinds of edge that an anchor's neighbours lack. Each implies the later ones."""

    ANY = 1
    FROM_LOWER = 2
    AMONG_LOWER = 4

    @property
    def and_implied(self) -> int:
        return sum(flag for flag in Barren if flag >= self)


class ViewState(IntEnum):
    """The fields that the array `views` has for each local view."""

    STAMP = 0  # the anchor and the builder that last filled it
    OWNERS = 1  # the lengths of its two lists of owners
    SHARED = 2
    ENTRIES = 3


def view_state(view: View, field: ViewState) -> int:
    return len(ViewState) * LOCAL_VIEWS.index(view) + field


def view_array(view: View, name: str) -> str:
    return f"{view.space}.{'far' if view.far else 'near'}.{name}"


ARRAYS = {
    "state": "i64",
    "stop": "i8",  # set by another thread to end the kernel early
    "degrees": "i32",
    "lower": "i32",  # for each vertex, how many of its neighbours rank below it
    "views": "i64",
    "builders": "i64",  # the address of the function that builds each local view
    "marks": "i32",  # zero between uses
    "barren": "i8",  # for each anchor, the flags of `Barren`
    "present": "i64",  # a bit for each vertex, zero between uses
    "reached": "i64",  # the same
    "row": "i64",  # scratch: one row of a bit matrix and two spare words, zero between uses
    "found": "i32",  # scratch: up to three numbers for each entry that a view is about to get
    "zeros": "i8",  # scratch that is zero between anchors
    "scratch": "i8",
    "tuples": "i32",  # a hash table's keys: the table's number plus one, then the roots
    "sums": "i8",  # and its values
    "matrix": "i64",  # scratch for cliques: the rows of the anchor's higher neighbours, and a stack
    "matrix arcs": "i32",
    "squeezed": "i64",  # some of those rows, with only their own columns
} | {
    view_array(view, name): type_
    for view in (GRAPH, *LOCAL_VIEWS)
    for name, type_ in VIEW_ARRAYS.items()
}
POSITIONS = {name: position for position, name in enumerate(ARRAYS)}


#: See `Target.narrow_hubs`. It suffices for a census, whose sums around a hub then fit 64 bits.
HUB_MULTIPLE = 128


class Target(NamedTuple):
    """The compile-time settings of a program, such as the widths of its integers and its rows."""

    #: The size of every integer in a table: 32, 64, or a multiple of 128.
    bits: int
    #: The same in a table of edges: 32 or 64.
    edge_bits: int
    #: The first few of `WIDTHS` or of `DENSE_WIDTHS`.
    widths: tuple[int, ...]
    #: Whether any anchor's neighbours may be dense enough to mirror their arcs.
    dense: bool
    #: Whether to stop the process at any access out of bounds, and count steps: a mode for tests.
    checked: bool
    #: Whether 63 bits hold `HUB_MULTIPLE` times the maps of any split atom's term at one hub.
    narrow_hubs: bool = False
    #: Whether LLVM optimises the kernels, which doubles their speed and takes eight times as long.
    optimised: bool = True
    #: Whether a result may be negative.
    signed: bool = False

    def bits_of(self, kind: Kind) -> int:
        return self.edge_bits if kind is Kind.EDGE else self.bits


class Room(NamedTuple):
    """A size of scratch space, in bits per vertex, per anchor's neighbour and per pair of those."""

    far: int = 0
    near: int = 0
    pairs: int = 0
