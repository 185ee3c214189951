"""Emit the solve: the routine that turns rows of the tables into counts, by a recipe.

The recipe is data, so one compiled solve serves every query.

Tables are in the order of ranks, and the result in that of the graph. Reading a row of every table
at once would miss the cache in each of them. So the operands are first gathered, one table at a
time, into the result's own columns. Then each block of rows is solved in place.
"""

from collections.abc import Iterator

from rootcount.kernels.contract.encoding import LINE_BITS, block_rows
from rootcount.kernels.llvm.writer import Array, Function, Value, width

_LINE = LINE_BITS // 8
#: A table up to this size is first read from start to end, if most of it will be needed. The cache
#: holds it, and lines arrive in order three times as fast as at random.
_WARMED_BYTES = 1 << 23
#: Rows of a table that stay in the cache while their pieces are copied.
_TILE = 256


class _Stream:
    """Emits sequential reads of an array, with a cursor."""

    def __init__(self, pointer: Value, type_: str) -> None:
        self.array = Array(pointer, type_)
        self.position = pointer.function.variable(pointer.function.constant(0))

    def next(self) -> Value:
        position = self.position.get()
        self.position.set(position + 1)
        return self.array[position]


class _Columns:
    """The columns that the solve writes: the result's, then spare ones, of 64 bits or more."""

    def __init__(self, function: Function, bits: int, count: Value) -> None:
        *_, spare, _, out, _, self.rows, self.height = function.arguments
        self.count, self.type = count, f"i{max(bits, 64)}"
        self._own, self._spare = Array(out, self.type), Array(spare, self.type)

    def __getitem__(self, column: Value) -> Array:
        own = self._own.address(column * self.height)
        spare = self._spare.address((column - self.count) * self.rows)
        return Array((column < self.count).choose(own, spare), self.type)


def _steps(
    cells: Array, start: Value, stop: Value, lanes: int
) -> Iterator[tuple[Array, Value, int]]:
    """Emit a loop over rows in vectors, and one for the rest. Yields (cells, row, length)."""
    whole = start + (stop - start & -lanes)
    for first, last, count in [(start, whole, lanes), (whole, stop, 1)][: 1 + (lanes > 1)]:
        with start.function.range(first, last, count) as row:
            yield Array(cells.address(row), f"<{count} x {cells.type}>"), row, count


def _gather(function: Function, code: _Stream, columns: _Columns) -> None:
    """Emit code that copies the recipe's operands from the tables into the result's columns."""
    _, _, sources, *_, first, rows, _ = function.arguments
    pointers, lanes = Array(sources, "ptr"), LINE_BITS // 64 if columns.type == "i64" else 1

    def warm(source: Value) -> None:
        table, size = Array(pointers[source * 3], "i8"), Array(sources, "i64")[source * 3 + 2]
        is_dense = (size < _WARMED_BYTES) & (size < rows * (2 * _LINE))
        with function.when(is_dense), function.range(0, size, _LINE) as byte:
            function.touch(table.address(byte))

    def copy_piece(start: Value, stop: Value) -> None:
        source, stride, offset, size, column = (code.next() for _ in range(5))
        piece = Array(pointers[source * 3], "i8").after(offset)
        indices = Array(pointers[source * 3 + 1], "i32").after(first)
        for type_ in dict.fromkeys(("i32", "i64", columns.type)):
            with function.when(size.equals(width(type_) // 8)):
                for cells, row, count in _steps(columns[column], start, stop, lanes):
                    own = (piece.address(indices[row + i] * stride) for i in range(count))
                    cells[0] = function.vector([Array(address, type_)[0] for address in own])

    with function.range(0, code.next()):
        pieces = code.next()
        first_piece = code.position.get()
        warm(code.array[first_piece])
        with function.range(0, rows, _TILE) as start:
            code.position.set(first_piece)
            with function.range(0, pieces):
                copy_piece(start, (start + _TILE).least(rows))


class _Block:
    """Emits the solve of one block of rows."""

    def __init__(
        self, bits: int, signed: bool, code: _Stream, columns: _Columns, start: Value
    ) -> None:
        self.signed = signed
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
        self.span, self.lanes = (self.rows, LINE_BITS // bits) if bits <= 64 else (1, 1)
        self.vectors = range(self.span // self.lanes)

    def _register(self, index: Value, row: Value, lanes: int = 0) -> Array:
        vector = f"<{lanes or self.lanes} x {self.number}>"
        return Array(self.registers.address(index * self.rows + row), vector)

    def _constant(self) -> Value:
        return self.function.splat(self.numbers.next().to(self.number), self.lanes)

    def _cells(self, column: Value) -> Iterator[tuple[Array, Value, int]]:
        cells = self.columns[column].after(self.start)
        return _steps(cells, self.function.constant(0), self.size, self.lanes)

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

    def _add_up(self) -> None:
        """Emit the evaluation of the recipe's sums, without products for coefficients of ±1."""
        function, code, numbers = self.function, self.code, self.numbers
        zero = function.splat(function.constant(0, self.number), self.lanes)
        with function.range(0, code.next()):
            first_index, first_number = code.position.get(), numbers.position.get()
            with function.range(0, self.rows, self.span) as row:
                code.position.set(first_index)
                numbers.position.set(first_number)
                totals = [function.variable(zero) for _ in self.vectors]
                for combine in Value.__add__, Value.__sub__:
                    with function.range(0, code.next()):
                        addend = self._register(code.next(), row)
                        for i in self.vectors:
                            totals[i].set(combine(totals[i].get(), addend[i]))
                with function.range(0, code.next()):
                    addend, coefficient = self._register(code.next(), row), self._constant()
                    for i in self.vectors:
                        totals[i].add(addend[i] * coefficient)
                with function.when(code.next().differs(0)):
                    # An exact division is a shift, and a product with the odd part's inverse.
                    shift, inverse = self._constant(), self._constant()
                    for total in totals:
                        odd = total.get().halved(shift) if self.signed else total.get() >> shift
                        total.set(odd * inverse)
                for i in self.vectors:
                    self._register(self.target.get(), row)[i] = totals[i].get()
            self.target.add(1)

    def write(self, faults: Array) -> None:
        """Emit code that computes and stores each column, and sets `faults` on an overflow."""
        function = self.function
        seen = function.variable(function.splat(function.constant(0, self.number), self.lanes))
        with function.range(0, self.columns.count) as column:
            self._add_up()
            index = self.code.next()
            for cells, row, lanes in self._cells(column):
                cells[0] = counts = self._register(index, row, lanes)[0]
                if lanes < self.lanes:
                    single = self.registers[index * self.rows + row].to(self.number)
                    counts = function.splat(single, self.lanes)
                seen.set(seen.get() | counts)
            # There are more columns than the processor follows by itself.
            following = self.columns[column].after(self.start + self.rows)
            for ahead in range(0, self.rows, max(LINE_BITS // width(following.type), 1)):
                function.prefetch(following.address(ahead))
        if self.signed:
            return
        name = f"vector.reduce.or.v{self.lanes}{self.number}"
        signs = function.intrinsic(self.number, name, seen.get()) >> (self.bits - 1)
        with function.when(signs.differs(0)):
            faults[0] = 1


def solver(bits: int, signed: bool = False) -> Function:
    """Build the compiled solve, which evaluates a recipe on rows of the tables.

    It is `solve(code, numbers, sources, registers, spare, faults, out, first, rows, height)`.

    `sources` holds for each source: its table, the table's row for each row, and its bytes.
    `rows` rows, at least one, are solved from `first` on. They go to the start of the columns of
    `out`, which lie `height` apart. `faults[0]` becomes 1 if a count reaches the sign bit,
    unless results are `signed`.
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
        block = _Block(bits, signed, code, columns, start)
        block.load()
        block.multiply()
        block.write(Array(faults, "i64"))
    return function
