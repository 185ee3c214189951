"""Emit a kernel's access to its frame of arguments: named arrays, views and scratch space."""

from contextlib import AbstractContextManager
from functools import reduce

from rootcount.kernels.contract.frame import ARRAYS, POSITIONS, Room, Row, State, View, view_array
from rootcount.kernels.llvm.writer import Array, Function, Value, Variable, width


def entry(frame: Value, index: Value | int, type_: str) -> Array:
    """The array at an index of a frame, which is a list of (address, bytes) pairs."""
    function = frame.function
    pointer = Array(frame, "ptr")[index * 2]
    if not function.checked:
        return Array(pointer, type_)
    size = Array(frame, "i64")[index * 2 + 1]
    return Array(pointer, type_, function.let("i64", f"udiv {size}, {width(type_) // 8}"))


class Memory:
    """A kernel's named arrays and scratch space. Each address is loaded once, in set-up code."""

    def __init__(self, function: Function, frame: Value) -> None:
        self.function, self.frame = function, frame
        self.used = {"zeros": Room(), "scratch": Room()}
        #: The names of the arrays that the function uses.
        self.names: set[str] = set()
        self._arrays: dict[tuple[str, str], Array] = {}

    def find(self, name: str, type_: str = "") -> Array:
        """Load a named array's address here, rather than in the set-up code."""
        self.names.add(name)
        return entry(self.frame, POSITIONS[name], type_ or ARRAYS[name])

    def array(self, name: str, type_: str = "") -> Array:
        if (name, type_) not in self._arrays:
            with self.function.setup():
                self._arrays[name, type_] = self.find(name, type_)
        return self._arrays[name, type_]

    def allocate(self, arena: str, type_: str, bits: int, far: bool, pairs: bool = False) -> Array:
        """Allocate scratch: `bits` per vertex if `far`, else per neighbour or pair of those."""
        start, state, base = self.used[arena], self.array("state"), self.array(arena)
        part, whole = 0 if far else 2 if pairs else 1, bits + -bits % 8  # whole cache lines
        self.used[arena] = Room(*(taken + whole * (i == part) for i, taken in enumerate(start)))
        with self.function.setup():
            rooms = [state[State.FAR_ROOM], state[State.NEAR_ROOM], state[State.PAIR_ROOM]]
            before = reduce(Value.__add__, map(Value.__mul__, rooms, start))
            pointer = base.address(before >> 3)
            if not self.function.checked:
                return Array(pointer, type_)
            size = rooms[part] * bits
            return Array(pointer, type_, self.function.let("i64", f"udiv {size}, {width(type_)}"))

    def rows(self, view: View) -> "ViewRows":
        return ViewRows(self, view)

    def count_steps(self) -> None:
        if self.function.checked:
            state = self.array("state")
            with self.function.setup():
                self.function.steps = Variable(state.address(State.STEPS), "i64")

    def return_if_stopped(self) -> None:
        flag = self.function.let("i8", f"load volatile i8, {self.array('stop').pointer}")
        self.function.return_unless(flag.equals(0))


class ViewRows:
    """Emits access to one view's arrays, and loops over an owner's entries or blocks."""

    def __init__(self, memory: Memory, view: View) -> None:
        self.memory, self.view = memory, view

    def __getitem__(self, name: str) -> Array:
        return self.memory.array(view_array(self.view, name))

    def field(self, owner: Value, field: Row) -> Value:
        return self["rows"][owner * len(Row) + int(field)]

    def set_field(self, owner: Value, field: Row, value: Value | int) -> None:
        self["rows"][owner * len(Row) + int(field)] = value

    def length(self, owner: Value) -> Value:
        return self.field(owner, Row.STOP) - self.field(owner, Row.START)

    def entries(self, owner: Value) -> AbstractContextManager[Value]:
        return self.memory.function.range(self.field(owner, Row.START), self.field(owner, Row.STOP))

    def blocks(self, owner: Value) -> AbstractContextManager[Value]:
        start, stop = self.field(owner, Row.FIRST_BLOCK), self.field(owner, Row.STOP_BLOCK)
        return self.memory.function.range(start, stop)
