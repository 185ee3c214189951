"""Supply the LLVM IR of `Function.extract_bits`: x86's PEXT, or a loop on other processors."""

from rootcount.kernels.llvm.writer import Function

_HEAD = f"define private i64 @{Function.EXTRACT}(i64 %word, i64 %mask) alwaysinline nounwind {{"
_INSTRUCTION = """
%bits = call i64 @llvm.x86.bmi.pext.64(i64 %word, i64 %mask)
ret i64 %bits
}
declare i64 @llvm.x86.bmi.pext.64(i64, i64)"""
#: Each set bit moves to the place that the mask's bits below it count to.
_LOOP = """
entry:
%kept = and i64 %word, %mask
br label %test
test:
%left = phi i64 [%kept, %entry], [%rest, %move]
%bits = phi i64 [0, %entry], [%more, %move]
%ended = icmp eq i64 %left, 0
br i1 %ended, label %done, label %move
move:
%less = sub i64 %left, 1
%rest = and i64 %left, %less
%through = xor i64 %left, %less
%below = lshr i64 %through, 1
%earlier = and i64 %below, %mask
%place = call i64 @llvm.ctpop.i64(i64 %earlier)
%bit = shl i64 1, %place
%more = or i64 %bits, %bit
br label %test
done:
ret i64 %bits
}"""


def with_definition(code: str, features: str) -> str:
    """Append the definition of `extract_bits` to IR that calls it. The IR must declare `ctpop`."""
    if Function.EXTRACT not in code:
        return code
    return f"{code}\n{_HEAD}{_INSTRUCTION if '+bmi2' in features else _LOOP}"
