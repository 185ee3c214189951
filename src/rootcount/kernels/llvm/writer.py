"""Write LLVM IR as structured code: values with operators, arrays, loops and conditions.

The IR is written as text. llvmlite's own builder takes longer than LLVM does to compile it.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count

WORD = "i64"
#: A product of wider integers is hundreds of instructions. It is a function of its own, which is
#: inlined only in a caller that has no more than so many such products.
_MOST_NATIVE_BITS, _MOST_INLINED = 128, 24


def width(type_: str) -> int:
    """The size in bits of an LLVM integer, pointer or vector type."""
    if type_.startswith("<"):
        lanes, element = type_[1:-1].split(" x ")
        return int(lanes) * width(element)
    return 64 if type_ == "ptr" else int(type_[1:])


@dataclass(frozen=True, eq=False)
class Value:
    """An SSA value. Arithmetic wraps, and comparisons are unsigned."""

    function: "Function"
    type: str
    name: str

    def __str__(self) -> str:
        return f"{self.type} {self.name}"

    def _with(self, op: str, other: "Value | int", type_: str = "") -> "Value":
        return self.function.let(type_ or self.type, f"{op} {self}, {self._operand(other)}")

    def _operand(self, other: "Value | int") -> str:
        if not isinstance(other, int):
            return other.name
        _, is_vector, element = self.type.rstrip(">").partition(" x ")
        return f"splat ({element} {other})" if is_vector else str(other)

    def __add__(self, other: "Value | int") -> "Value":
        return self if other == 0 else self._with("add", other)

    def __sub__(self, other: "Value | int") -> "Value":
        return self._with("sub", other)

    def __mul__(self, other: "Value | int") -> "Value":
        if other == 1:
            return self
        if self.type.startswith("i") and width(self.type) > _MOST_NATIVE_BITS and other != -1:
            return self.function.wide_product(
                self, Value(self.function, self.type, self._operand(other))
            )
        return self._with("mul", other)

    def __and__(self, other: "Value | int") -> "Value":
        return self._with("and", other)

    def __or__(self, other: "Value | int") -> "Value":
        return self._with("or", other)

    def __xor__(self, other: "Value | int") -> "Value":
        return self._with("xor", other)

    def __lshift__(self, other: "Value | int") -> "Value":
        return self._with("shl", other)

    def __rshift__(self, other: "Value | int") -> "Value":
        return self._with("lshr", other)

    def halved(self, times: "Value") -> "Value":
        """The arithmetic right shift by `times` bits, which keeps the sign."""
        return self._with("ashr", times)

    def _compared(self, how: str, other: "Value | int") -> "Value":
        lanes, is_vector, _ = self.type.partition(" x ")
        return self._with(f"icmp {how}", other, f"{lanes} x i1>" if is_vector else "i1")

    def __lt__(self, other: "Value | int") -> "Value":
        return self._compared("ult", other)

    def __ge__(self, other: "Value | int") -> "Value":
        return self._compared("uge", other)

    def equals(self, other: "Value | int") -> "Value":
        return self._compared("eq", other)

    def differs(self, other: "Value | int") -> "Value":
        return self._compared("ne", other)

    def choose(self, yes: "Value", no: "Value | int") -> "Value":
        other = no if isinstance(no, int) else no.name
        return self.function.let(yes.type, f"select {self}, {yes}, {yes.type} {other}")

    def to(self, type_: str) -> "Value":
        if type_ == self.type:
            return self
        op = "zext" if width(type_) > width(self.type) else "trunc"
        return self.function.let(type_, f"{op} {self} to {type_}")

    def signed(self, type_: str) -> "Value":
        """The value, sign-extended to a type that is at least as wide."""
        return self if type_ == self.type else self.function.let(type_, f"sext {self} to {type_}")

    def cast(self, type_: str) -> "Value":
        """The value's bits, reinterpreted as another type."""
        return self.function.let(type_, f"bitcast {self} to {type_}")

    def least(self, other: "Value") -> "Value":
        return (self < other).choose(self, other)

    def bit(self) -> "Value":
        """The word that has only the bit at this position, modulo 64, set."""
        return self.function.constant(1) << (self & 63)

    def popcount(self) -> "Value":
        """The number of set bits in a word, or in each word of a vector."""
        return self.function.intrinsic(self.type, f"ctpop.{self._overload}", self)

    def total(self) -> "Value":
        """The sum of the elements of a vector."""
        element = self.type.rstrip(">").partition(" x ")[2]
        return self.function.intrinsic(element, f"vector.reduce.add.{self._overload}", self)

    @property
    def _overload(self) -> str:
        """The type's suffix in the name of an LLVM intrinsic, such as `v8i64`."""
        return self.type.replace("<", "v").replace(" x ", "").rstrip(">")

    def lowest_bit(self) -> "Value":
        """The position of the lowest set bit. The value must not be zero."""
        return self.function.intrinsic(WORD, "cttz.i64", self, self.function.constant(1, "i1"))


@dataclass(frozen=True, eq=False)
class Array:
    """A typed pointer whose indexing emits loads and stores. An i8 or i32 is loaded as an i64."""

    pointer: Value
    type: str
    #: The number of elements, where bounds are checked.
    length: Value | None = None

    def address(self, index: Value | int) -> Value:
        function = self.pointer.function
        if isinstance(index, int):
            index = function.constant(int(index))
        if self.length:
            function.require(index < self.length)
        return function.let("ptr", f"getelementptr {self.type}, {self.pointer}, {index}")

    def after(self, index: Value) -> "Array":
        """The sub-array that starts at `index`."""
        return Array(self.address(index), self.type, self.length and self.length - index)

    def vector(self, index: Value, count: int) -> "Array":
        """The `count` elements from `index` on, as an array of one vector."""
        if self.length:
            self.address(index + (count - 1))
        return Array(self.address(index), f"<{count} x {self.type}>")

    def gather_from(self, source: "Array", flags: Value) -> None:
        """Copy the source's elements whose bit is set in `flags` to the start of this array.

        It overwrites as many elements as the flags have bits.
        """
        function, lanes = self.pointer.function, width(flags.type)
        vector, mask = f"<{lanes} x {self.type}>", flags.cast(f"<{lanes} x i1>")
        name, align = f"v{lanes}{self.type}", function.constant(self._align, "i32")
        unread = Value(function, vector, "poison")
        read = function.intrinsic(
            vector, f"masked.load.{name}.p0", source.pointer, align, mask, unread
        )
        # To compress straight into memory is several times as slow on AMD's processors.
        kept = function.intrinsic(
            vector, f"experimental.vector.compress.{name}", read, mask, unread
        )
        self.vector(function.constant(0), lanes)[0] = kept

    @property
    def _narrow(self) -> bool:
        return self.type in ("i8", "i32")

    @property
    def _align(self) -> int:
        return 4 if self.type.endswith("i32>") else min(width(self.type) // 8, 8)

    def __getitem__(self, index: Value | int) -> Value:
        text = f"load {self.type}, {self.address(index)}, align {self._align}"
        value = self.pointer.function.let(self.type, text)
        return value.to(WORD) if self._narrow else value

    def __setitem__(self, index: Value | int, value: Value | int) -> None:
        stored = f"{self.type} {value}" if isinstance(value, int) else value.to(self.type)
        self.pointer.function.do(f"store {stored}, {self.address(index)}, align {self._align}")

    def add(self, index: Value | int, value: Value) -> None:
        """Emit `self[index] += value`, converting the value to the element's width."""
        self[index] += value.to(WORD if self._narrow else self.type)


@dataclass(frozen=True, eq=False)
class Variable:
    """A local variable. LLVM keeps it in a register."""

    pointer: Value
    type: str

    def get(self) -> Value:
        return self.pointer.function.let(self.type, f"load {self.type}, {self.pointer}")

    def set(self, value: Value) -> None:
        self.pointer.function.do(f"store {value}, {self.pointer}")

    def add(self, value: Value | int) -> None:
        self.set(self.get() + value)


_PRODUCT = """define private void @product.{type}(ptr %left, ptr %right) {inlining} nounwind {{
%a = load {type}, ptr %left, align 8
%b = load {type}, ptr %right, align 8
%c = mul {type} %a, %b
store {type} %c, ptr %left, align 8
ret void
}}"""


class Function:
    """A builder of one LLVM function, which is called `NAME` until the JIT renames it."""

    NAME = "rootcount_entry"
    #: The JIT defines this function, in the way that suits the processor.
    EXTRACT = "rootcount_extract"

    def __init__(self, *types: str, checked: bool = False) -> None:
        self.checked = checked
        #: If given, every turn of a loop adds one to it.
        self.steps: Variable | None = None
        self._declared: dict[str, None] = {}
        self.arguments = [Value(self, type_, f"%arg{i}") for i, type_ in enumerate(types)]
        self._numbers = count()
        self._globals: dict[str, str] = {}
        self._allocas: list[str] = []
        self._setup: list[str] = []
        self._before_setup: list[str] = []
        self._lines: list[str] = []
        self._loops: list[tuple[str, str]] = []
        #: The type of the wide products, with the memory for their two operands, and their number.
        self._operands: dict[str, Array] = {}
        self._wide_products = 0

    def __str__(self) -> str:
        head = f"define void @{self.NAME}({', '.join(map(str, self.arguments))}) nounwind {{"
        body = [*self._allocas, *self._before_setup, *self._setup, *self._lines]
        tail = ["br label %done", "done:", "ret void"]
        tail += ["trap:", "call void @llvm.trap()", "unreachable", "}", "declare void @llvm.trap()"]
        constants = (f"{name} = private constant {text}" for text, name in self._globals.items())
        inlining = "noinline" if self._wide_products > _MOST_INLINED else "alwaysinline"
        tail += [_PRODUCT.format(type=type_, inlining=inlining) for type_ in self._operands]
        return "\n".join([*self._declared, *constants, head, *body, *tail])

    def do(self, instruction: str) -> None:
        self._lines.append(instruction)

    def let(self, type_: str, instruction: str) -> Value:
        name = f"%v{next(self._numbers)}"
        self.do(f"{name} = {instruction}")
        return Value(self, type_, name)

    def constant(self, number: int, type_: str = WORD) -> Value:
        return Value(self, type_, str(number))

    def constants(self, numbers: Sequence[int], type_: str) -> Array:
        text = f"[{len(numbers)} x {type_}] [{', '.join(f'{type_} {n}' for n in numbers)}]"
        name = self._globals.setdefault(text, f"@c{len(self._globals)}")
        return self._array(name, type_, len(numbers))

    def local(self, length: int, type_: str) -> Array:
        """Allocate an array on the stack."""
        name = f"%v{next(self._numbers)}"
        self._allocas.append(f"{name} = alloca [{length} x {type_}], align 64")
        return self._array(name, type_, length)

    def zeros(self, length: int, type_: str) -> Array:
        """Allocate an array on the stack, and zero it at this point of the code."""
        array = self.local(length, type_)
        self.clear(array.pointer, self.constant(length * width(type_) // 8))
        return array

    def clear(self, pointer: Value, size: Value) -> None:
        zero, volatile = self.constant(0, "i8"), self.constant(0, "i1")
        self.intrinsic("void", "memset.p0.i64", pointer, zero, size, volatile)

    def _array(self, name: str, type_: str, length: int) -> Array:
        return Array(
            Value(self, "ptr", name), type_, self.constant(length) if self.checked else None
        )

    def variable(self, initial: Value) -> Variable:
        name = f"%v{next(self._numbers)}"
        self._allocas.append(f"{name} = alloca {initial.type}")
        variable = Variable(Value(self, "ptr", name), initial.type)
        variable.set(initial)
        return variable

    def place_setup(self) -> None:
        """Make this the point at which code written under `setup` is inserted."""
        self._before_setup, self._setup, self._lines = self._setup + self._lines, [], []

    @contextmanager
    def setup(self) -> Iterator[None]:
        """Write code ahead of the body, so that all of the body can use its values."""
        lines, self._lines = self._lines, self._setup
        yield
        self._lines = lines

    def call(self, pointer: Value, arguments: Sequence[Value]) -> None:
        self.do(f"call void {pointer.name}({', '.join(map(str, arguments))})")

    def wide_product(self, left: Value, right: Value) -> Value:
        if left.type not in self._operands:
            self._operands[left.type] = self.local(2, left.type)
        operands, self._wide_products = self._operands[left.type], self._wide_products + 1
        operands[0], operands[1] = left, right
        callee = Value(self, "ptr", f"@product.{left.type}")
        self.call(callee, [operands.address(0), operands.address(1)])
        return operands[0]

    def extract_bits(self, word: Value, mask: Value) -> Value:
        """The bits of `word` that `mask` selects, packed at the low end, as by x86's PEXT."""
        return self.let(WORD, f"call i64 @{self.EXTRACT}({word}, {mask})")

    def intrinsic(self, type_: str, name: str, *arguments: Value) -> Value:
        types = ", ".join(argument.type for argument in arguments)
        self._declared[f"declare {type_} @llvm.{name}({types})"] = None
        call = f"call {type_} @llvm.{name}({', '.join(map(str, arguments))})"
        if type_ != "void":
            return self.let(type_, call)
        self.do(call)
        return Value(self, type_, "")

    def splat(self, value: Value, lanes: int) -> Value:
        """A vector with the value in every lane."""
        vector = f"<{lanes} x {value.type}>"
        first = self.let(vector, f"insertelement {vector} poison, {value}, i64 0")
        spread = f"<{lanes} x i32> zeroinitializer"
        return self.let(vector, f"shufflevector {first}, {vector} poison, {spread}")

    def vector(self, values: Sequence[Value]) -> Value:
        vector = Value(self, f"<{len(values)} x {values[0].type}>", "poison")
        for lane, value in enumerate(values):
            vector = self.let(vector.type, f"insertelement {vector}, {value}, i64 {lane}")
        return vector

    def touch(self, address: Value) -> None:
        """Emit a load that brings an address into the cache. A prefetch could be dropped."""
        self.let("i8", f"load volatile i8, {address}")

    def prefetch(self, address: Value) -> None:
        """Emit a prefetch for writing. The address may lie outside every array."""
        self.intrinsic(
            "void", "prefetch.p0", address, *(self.constant(n, "i32") for n in (1, 2, 1))
        )

    def _label(self) -> str:
        return f"b{next(self._numbers)}"

    def _enter(self, label: str) -> None:
        self.do(f"br label %{label}")
        self.do(f"{label}:")

    def _leave_unless(self, condition: Value, label: str) -> None:
        onward = self._label()
        self.do(f"br {condition}, label %{onward}, label %{label}")
        self.do(f"{onward}:")

    def require(self, condition: Value) -> None:
        """Emit a check that stops the process unless the condition holds."""
        self._leave_unless(condition, "trap")

    def return_unless(self, condition: Value) -> None:
        self._leave_unless(condition, "done")

    def continue_unless(self, condition: Value) -> None:
        self._leave_unless(condition, self._loops[-1][0])

    def break_unless(self, condition: Value) -> None:
        self._leave_unless(condition, self._loops[-1][1])

    @contextmanager
    def when(self, condition: Value) -> Iterator[None]:
        after = self._label()
        self._leave_unless(condition, after)
        yield
        self._enter(after)

    @contextmanager
    def forever(self) -> Iterator[None]:
        top, after = self._label(), self._label()
        self._enter(top)
        self._loops.append((top, after))
        if self.steps:
            self.steps.add(1)
        yield
        self._loops.pop()
        self.do(f"br label %{top}")
        self.do(f"{after}:")

    @contextmanager
    def range(self, start: Value | int, stop: Value | int, step: int = 1) -> Iterator[Value]:
        counter = self.variable(self.constant(start) if isinstance(start, int) else start)
        with self.forever():
            index = counter.get()
            self.break_unless(index < stop)
            counter.set(index + step)
            yield index

    @contextmanager
    def bits(self, word: Value) -> Iterator[Value]:
        """Emit a loop over the positions of a word's set bits."""
        left = self.variable(word)
        with self.forever():
            rest = left.get()
            self.break_unless(rest.differs(0))
            left.set(rest & (rest - 1))
            yield rest.lowest_bit()
