"""The kernels that every plan uses: the loop over anchors, the sum of tables, and the solve."""

from collections.abc import Sequence
from itertools import chain

from rootcount.kernels.frame import State
from rootcount.kernels.memory import Memory
from rootcount.kernels.writer import Array, Function, Value, Variable
from rootcount.plan.recipe import Recipe

#: The rows that the solve takes at once. Five cache lines, so that registers do not share a set.
BLOCK_ROWS = 40


def driver() -> Function:
    """`run(frame, calls, count, start, stop)`. `calls` pairs each kernel with its tables."""
    function = Function("ptr", "ptr", "i64", "i64", "i64")
    frame, calls, count, start, stop = function.arguments
    memory, pairs = Memory(function, frame), Array(calls, "ptr")
    with function.range(start, stop) as anchor, function.range(0, count) as index:
        function.call(pairs[index * 2], [frame, pairs[index * 2 + 1], anchor])
        memory.return_if_stopped()
        state = memory.array("state")
        function.return_unless(state[State.TUPLE_LIMIT] >= state[State.TUPLES])
    return function


def adder(limbs: int) -> Function:
    """`add(total, part, count)`."""
    function = Function("ptr", "ptr", "i64")
    total, part = (Array(pointer, f"i{64 * limbs}") for pointer in function.arguments[:2])
    with function.range(0, function.arguments[2]) as index:
        total[index] += part[index]
    return function


class _Stream:
    """Reads an array from start to end."""

    def __init__(self, pointer: Value, type_: str) -> None:
        self.array = Array(pointer, type_)
        self.position: Variable = pointer.function.variable(pointer.function.constant(0))

    def next(self) -> Value:
        position = self.position.get()
        self.position.set(position + 1)
        return self.array[position]


def solver(limbs: int) -> Function:
    """`solve(code, numbers, sources, registers, out, first, last, rows)`: run a recipe on rows.

    The recipe is data, so one compiled solve serves every query. Each of its operations is a
    vector operation over the rows of a block. See `encode` for the layout of `code` and `numbers`.
    `sources` holds two pointers for each operand: its lane, and the table row of each output row.
    """
    function = Function(*["ptr"] * 5, *["i64"] * 3)
    code_at, numbers_at, sources_at, registers_at, out_at, first_row, last_row, rows = (
        function.arguments
    )
    number = f"i{64 * limbs}"
    # A step takes `span` rows, in vectors of a size that the processor has: LLVM would carry a
    # longer one around a loop element by element. Wide integers have no vector instructions.
    span, lanes = (BLOCK_ROWS, 8) if limbs == 1 else (1, 1)
    vectors = range(span // lanes)
    vector = f"<{lanes} x {number}>"
    sources, registers = Array(sources_at, "ptr"), Array(registers_at, number)

    def register(index: Value, row: Value) -> Array:
        return Array(registers.address(index * BLOCK_ROWS + row), vector)

    def splat(value: Value) -> Value:
        first = function.let(vector, f"insertelement {vector} poison, {value}, i64 0")
        spread = f"<{lanes} x i32> zeroinitializer"
        return function.let(vector, f"shufflevector {first}, {vector} poison, {spread}")

    with function.range(0, BLOCK_ROWS) as row:
        registers[row] = 1
    with function.range(first_row, last_row, BLOCK_ROWS) as start:
        size = (last_row - start).least(function.constant(BLOCK_ROWS))
        code, numbers = _Stream(code_at, "i32"), _Stream(numbers_at, number)
        target = function.variable(function.constant(1))
        with function.range(0, code.next()) as operand:
            table, stride = Array(sources[operand * 2], number), code.next()
            indices = Array(sources[operand * 2 + 1], "i32").after(start)
            block = registers.after(target.get() * BLOCK_ROWS)
            with function.range(0, size) as row:
                block[row] = table[indices[row] * stride]
            target.add(1)
        with function.range(0, code.next()):
            left, right = code.next(), code.next()
            with function.range(0, BLOCK_ROWS, span) as row:
                for i in vectors:
                    product = register(left, row)[i] * register(right, row)[i]
                    register(target.get(), row)[i] = product
            target.add(1)
        with function.range(0, code.next()):
            count, first_index, first_number = (
                code.next(),
                code.position.get(),
                numbers.position.get(),
            )
            with function.range(0, BLOCK_ROWS, span) as row:
                code.position.set(first_index)
                numbers.position.set(first_number)
                totals = [function.variable(splat(function.constant(0, number))) for _ in vectors]
                with function.range(0, count):
                    addend, coefficient = register(code.next(), row), splat(numbers.next())
                    for i in vectors:
                        totals[i].add(addend[i] * coefficient)
                # An exact division is a shift, and a product with the odd part's inverse.
                shift, inverse = splat(numbers.next()), splat(numbers.next())
                for i in vectors:
                    register(target.get(), row)[i] = (totals[i].get() >> shift) * inverse
            target.add(1)
        with function.range(0, code.next()) as column:
            block = registers.after(code.next() * BLOCK_ROWS)
            out = Array(out_at, number).after(column * rows + start)
            with function.range(0, size) as row:
                out[row] = block[row]
            # There are more columns than the processor follows by itself.
            for ahead in range(BLOCK_ROWS, 2 * BLOCK_ROWS, max(8 // limbs, 1)):
                function.prefetch(out.address(ahead))
    return function


def encode(recipe: Recipe, strides: Sequence[int], limbs: int) -> tuple[list[int], bytes]:
    """A recipe as the solve reads it: its indices, and its constants in `limbs` words each."""
    modulus = 1 << 64 * limbs
    code = [len(strides), *strides, len(recipe.products), *chain(*recipe.products)]
    code.append(len(recipe.totals))
    numbers = []
    for addends, divisor in recipe.totals:
        shift = (divisor & -divisor).bit_length() - 1
        code += [len(addends), *(register for register, _ in addends)]
        numbers += [coefficient % modulus for _, coefficient in addends]
        numbers += [shift, pow(divisor >> shift, -1, modulus)]
    code += [len(recipe.columns), *recipe.columns]
    return code, b"".join(number.to_bytes(8 * limbs, "little") for number in numbers)
