"""Machine instructions that numba does not offer, and the means to define more."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

# Tables are unsigned, which spares the test for negative indices. Mixed with signed numbers,
# a uint64 would turn into a float, so arithmetic takes this cast first.
signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]

BYTE, INT32, INT64 = ir.IntType(8), ir.IntType(32), ir.IntType(64)
ARRAY = types.Any  # as the type of an operand: any contiguous array, which arrives as a pointer to its data


def instruction(result: Any, *operands: Any) -> Callable[[Callable[..., Any]], Any]:
    """Lets kernels call a function that emits LLVM code, from a builder and operands of these numba types."""

    def define(emit: Callable[..., Any]) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            unwrapped = (
                context.make_array(kind)(context, builder, value).data if wanted is ARRAY else value
                for wanted, kind, value in zip(operands, signature.args, values)
            )
            return emit(builder, *unwrapped)

        @functools.wraps(emit)
        def typed(typing_context: Any, *given: Any) -> Any:
            return result(*(own if kind is ARRAY else kind for kind, own in zip(operands, given))), generate

        return intrinsic(typed)

    return define


def call_llvm(builder: Any, name: str, result: Any, *operands: Any) -> Any:
    kind = ir.FunctionType(result, [operand.type for operand in operands])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), operands)


@instruction(types.boolean, ARRAY)
def stopped(builder: Any, stop: Any) -> Any:
    """Whether another thread has raised the flag. The load is atomic, so it stays inside the loop."""
    return cgutils.is_not_null(builder, builder.load_atomic(stop, "monotonic", 1))


@instruction(types.void, ARRAY, types.intp)
def prefetch(builder: Any, array: Any, index: Any) -> None:
    """Start loading `array[index]` into the cache. Any index is harmless."""
    address = builder.bitcast(builder.gep(array, [index]), cgutils.voidptr_t)
    hints = INT32(0), INT32(3), INT32(1)  # read, keep close, data
    call_llvm(builder, "llvm.prefetch.p0", ir.VoidType(), address, *hints)


@instruction(types.int64, types.uint64)
def popcount(builder: Any, word: Any) -> Any:
    """The number of set bits in a 64-bit word."""
    return builder.ctpop(word)


@instruction(types.int64, types.uint64)
def lowest_bit(builder: Any, word: Any) -> Any:
    """The position of the lowest set bit in a 64-bit word, or 64 if there is none."""
    return builder.cttz(word, cgutils.false_bit)
