"""The solve: run a recipe on blocks of rows, in vector registers.

The recipe is data, so one compiled solve serves every query.

Tables are in the order of ranks, and the result in that of the graph. Reading a row of every table
at once would miss the cache in each of them. So the operands are first gathered, one table at a
time, into the result's own columns. Then each block of rows is solved in place.
"""

from array import array
from collections.abc import Iterator, Sequence
from itertools import chain, groupby
from typing import NamedTuple

from rootcount.kernels.frame import Target
from rootcount.kernels.writer import Array, Function, Value, width
from rootcount.plan.atoms import Kind
from rootcount.plan.plan import Table
from rootcount.plan.recipe import Recipe

#: A register is five cache lines of rows, so that registers do not share a set of the cache.
_LINE_BITS, _LINES = 512, 5
#: Rows of a table that stay in the cache while their pieces are copied.
_TILE = 256


def block_rows(bits: int) -> int:
    """The rows that the solve takes at once."""
    return _LINES * _LINE_BITS // min(bits, 64)


class Encoded(NamedTuple):
    """A recipe as the solve reads it."""

    #: The tables to read, each with the positions among a row's roots at which it is read.
    sources: tuple[tuple[int, tuple[int, ...]], ...]
    #: Indices of 32 bits, and constants of the tables' size.
    code: bytes
    numbers: bytes
    registers: int
    columns: int
    #: The columns that gathering needs beyond the result's.
    spare: int


def _pieces(lanes: list[int], pairs: bool) -> Iterator[tuple[int, int]]:
    """The first lane of each piece that is copied at once, and how many lanes it has."""
    while lanes:
        count = 2 if pairs and lanes[1:2] == [lanes[0] + 1] else 1
        yield lanes[0], count
        lanes = lanes[count:]


def encode(recipe: Recipe, tables: Sequence[Table], target: Target, bits: int) -> Encoded:
    """For the solve in `bits` bits, which may be the low part of the target's."""
    sources, gathers, loads, column = [], [], list[int](), 0
    for source, operands in groupby(recipe.operands, lambda operand: (operand.table, operand.at)):
        table = tables[source[0]]
        cell, is_edge = target.bits_of(table.kind) // 8, table.kind is Kind.EDGE
        pieces = list(_pieces([o.lane for o in operands], pairs=cell == 4 and not is_edge))
        sources.append(source)
        gathers += [table.lanes * cell, len(pieces)]
        for lane, count in pieces:
            gathers += [lane * cell, min(count * cell, max(bits // 8, 8))]
            # A table of edges holds twice its counts.
            loads += chain(*((column, 32 * half + is_edge) for half in range(count)))
            column += 1
    code = [len(recipe.columns), len(sources), *gathers, len(recipe.operands), *loads]
    code += [len(recipe.products), *chain(*recipe.products), len(recipe.totals)]
    modulus, numbers = 1 << bits, []
    for addends, divisor in recipe.totals:
        shift = (divisor & -divisor).bit_length() - 1
        code += [len(addends), *(register for register, _ in addends)]
        numbers += [coefficient % modulus for _, coefficient in addends]
        numbers += [shift, pow(divisor >> shift, -1, modulus)]
    code += recipe.columns
    return Encoded(
        tuple(sources),
        array("i", code).tobytes(),
        b"".join(number.to_bytes(bits // 8, "little") for number in numbers),
        registers=1 + len(recipe.operands) + len(recipe.products) + len(recipe.totals),
        columns=len(recipe.columns),
        spare=max(column - len(recipe.columns), 0),
    )


class _Stream:
    """Reads an array from start to end."""

    def __init__(self, pointer: Value, type_: str) -> None:
        self.array = Array(pointer, type_)
        self.position = pointer.function.variable(pointer.function.constant(0))

    def next(self) -> Value:
        position = self.position.get()
        self.position.set(position + 1)
        return self.array[position]


class _Columns:
    """The result's columns, followed by the spare ones. Their integers have at least 64 bits."""

    def __init__(self, function: Function, bits: int, count: Value) -> None:
        *_, spare, _, out, _, self.rows, self.height = function.arguments
        self.count, self.type = count, f"i{max(bits, 64)}"
        self._own, self._spare = Array(out, self.type), Array(spare, self.type)

    def __getitem__(self, column: Value) -> Array:
        own = self._own.address(column * self.height)
        spare = self._spare.address((column - self.count) * self.rows)
        return Array((column < self.count).choose(own, spare), self.type)


def _gather(function: Function, code: _Stream, columns: _Columns) -> None:
    """Copy pieces of the tables' rows into the columns."""
    _, _, sources, *_, first, rows, _ = function.arguments
    column = function.variable(function.constant(0))
    with function.range(0, code.next()) as source:
        table = Array(Array(sources, "ptr")[source * 2], "i8")
        indices = Array(Array(sources, "ptr")[source * 2 + 1], "i32").after(first)
        stride, pieces = code.next(), code.next()
        first_piece = code.position.get()
        with function.range(0, rows, _TILE) as start:
            code.position.set(first_piece)
            stop = (start + _TILE).least(rows)
            with function.range(0, pieces) as piece:
                lane, size = table.after(code.next()), code.next()
                cells = columns[column.get() + piece]
                for type_ in dict.fromkeys(("i32", "i64", columns.type)):
                    with (
                        function.when(size.equals(width(type_) // 8)),
                        function.range(start, stop) as row,
                    ):
                        cells[row] = Array(lane.address(indices[row] * stride), type_)[0]
        column.add(pieces)


class _Block:
    """Emits the solve of one block of rows."""

    def __init__(self, bits: int, code: _Stream, columns: _Columns, start: Value) -> None:
        self.function = function = start.function
        self.bits, self.code, self.columns, self.start = bits, code, columns, start
        _, numbers, _, registers, *_ = function.arguments
        self.number, self.rows = f"i{bits}", block_rows(bits)
        self.size = (columns.rows - start).least(function.constant(self.rows))
        self.numbers = _Stream(numbers, self.number)
        self.registers = Array(registers, self.number)
        self.target = function.variable(function.constant(1))
        # A step takes `span` rows, in vectors of a size that the processor has: LLVM would carry a
        # longer one around a loop element by element. Wide integers have no vector instructions.
        self.span, self.lanes = (self.rows, _LINE_BITS // bits) if bits <= 64 else (1, 1)
        self.vectors = range(self.span // self.lanes)

    def _register(self, index: Value, row: Value, lanes: int = 0) -> Array:
        vector = f"<{lanes or self.lanes} x {self.number}>"
        return Array(self.registers.address(index * self.rows + row), vector)

    def _constant(self) -> Value:
        return self.function.splat(self.numbers.next().to(self.number), self.lanes)

    def _cells(self, column: Value) -> Iterator[tuple[Array, Value, int]]:
        """Loop over a column's rows, in vectors and then singly: their cells, row and number."""
        cells, whole = self.columns[column].after(self.start), self.size & -self.lanes
        for start, stop, lanes in ((0, whole, self.lanes), (whole, self.size, 1)):
            with self.function.range(start, stop, lanes) as row:
                yield Array(cells.address(row), f"<{lanes} x {cells.type}>"), row, lanes

    def load(self) -> None:
        function = self.function
        with function.range(0, self.code.next()):
            column, shift = self.code.next(), self.code.next().to(self.columns.type)
            for cells, row, lanes in self._cells(column):
                operand = cells[0] >> function.splat(shift, lanes)
                self._register(self.target.get(), row, lanes)[0] = operand
            self.target.add(1)

    def multiply(self) -> None:
        with self.function.range(0, self.code.next()):
            left, right = self.code.next(), self.code.next()
            with self.function.range(0, self.rows, self.span) as row:
                for i in self.vectors:
                    product = self._register(left, row)[i] * self._register(right, row)[i]
                    self._register(self.target.get(), row)[i] = product
            self.target.add(1)

    def add_up(self) -> None:
        function, code, numbers = self.function, self.code, self.numbers
        zero = function.splat(function.constant(0, self.number), self.lanes)
        with function.range(0, code.next()):
            count = code.next()
            first_index, first_number = code.position.get(), numbers.position.get()
            with function.range(0, self.rows, self.span) as row:
                code.position.set(first_index)
                numbers.position.set(first_number)
                totals = [function.variable(zero) for _ in self.vectors]
                with function.range(0, count):
                    addend, coefficient = self._register(code.next(), row), self._constant()
                    for i in self.vectors:
                        totals[i].add(addend[i] * coefficient)
                # An exact division is a shift, and a product with the odd part's inverse.
                shift, inverse = self._constant(), self._constant()
                for i in self.vectors:
                    self._register(self.target.get(), row)[i] = (totals[i].get() >> shift) * inverse
            self.target.add(1)

    def write(self, faults: Array) -> None:
        function, vector = self.function, f"<{self.lanes} x {self.number}>"
        seen = function.variable(function.splat(function.constant(0, self.number), self.lanes))
        with function.range(0, self.columns.count) as column:
            index = self.code.next()
            for cells, row, lanes in self._cells(column):
                cells[0] = counts = self._register(index, row, lanes)[0]
                if counts.type != vector:
                    single = self.registers[index * self.rows + row].to(self.number)
                    counts = function.splat(single, self.lanes)
                seen.set(seen.get() | counts)
            # There are more columns than the processor follows by itself.
            following = self.columns[column].after(self.start + self.rows)
            for ahead in range(0, self.rows, max(_LINE_BITS // width(following.type), 1)):
                function.prefetch(following.address(ahead))
        name = f"vector.reduce.or.v{self.lanes}{self.number}"
        signs = function.intrinsic(self.number, name, seen.get()) >> (self.bits - 1)
        with function.when(signs.differs(0)):
            faults[0] = 1


def solver(bits: int) -> Function:
    """`solve(code, numbers, sources, registers, spare, faults, out, first, rows, height)`.

    `sources` holds two pointers for each source: its table, and the table's row for each row.
    `rows` rows, at least one, are solved from `first` on. They go to the start of the columns of
    `out`, which lie `height` apart. `faults[0]` becomes 1 if a count reaches the sign bit.
    """
    function = Function(*["ptr"] * 7, *["i64"] * 3)
    program, _, _, registers, _, faults, *_ = function.arguments
    code = _Stream(program, "i32")
    columns = _Columns(function, bits, code.next())
    _gather(function, code, columns)
    with function.range(0, block_rows(bits)) as row:
        Array(registers, f"i{bits}")[row] = 1
    arithmetic = code.position.get()
    with function.range(0, columns.rows, block_rows(bits)) as start:
        code.position.set(arithmetic)
        block = _Block(bits, code, columns, start)
        block.load()
        block.multiply()
        block.add_up()
        block.write(Array(faults, "i64"))
    return function
