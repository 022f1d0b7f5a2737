"""Vectors of eight 64-bit words for kernels, with the operators & | ^ << >> and ~.

They are plain LLVM vectors, which compile to the widest instructions that the machine has, or to ordinary
ones. Arrays are contiguous and are indexed flat, so a caller pads them to whole vectors.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from .jit import inlined
from .machine import INT32, INT64, instruction

LANES = 8
ONE = np.uint64(1)


class Vector(types.Type):
    """The numba type of so many lanes of an unsigned type."""

    def __init__(self, lane: Any, count: int) -> None:
        super().__init__(f"{count} x {lane}")
        self.lane, self.llvm = lane, ir.VectorType(ir.IntType(lane.bitwidth), count)


register_model(Vector)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.llvm))


def basic_operations(vector: Vector) -> tuple[Any, Any, Any]:
    """`load(array, at)` and `store(array, at, vector)` for the lanes from `at` on, and `spread(number)`."""
    lanes, align = vector.llvm.count, vector.lane.bitwidth // 8

    def move(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, at = context.make_array(signature.args[0])(context, builder, arguments[0]), arguments[1]
        if context.enable_boundscheck:
            for index in (at, builder.add(at, at.type(lanes - 1))):
                cgutils.do_boundscheck(context, builder, index, array.nitems)
        address = builder.bitcast(builder.gep(array.data, [at]), vector.llvm.as_pointer())
        if len(arguments) == 2:
            return builder.load(address, align=align)
        builder.store(arguments[2], address, align=align)

    @intrinsic
    def load(typing_context: Any, array: Any, at: Any) -> Any:
        return vector(array, types.intp), move

    @intrinsic
    def store(typing_context: Any, array: Any, at: Any, value: Any) -> Any:
        return types.void(array, types.intp, vector), move

    @instruction(vector, vector.lane)
    def spread(builder: Any, number: Any) -> Any:
        first = builder.insert_element(vector.llvm(None), number, INT32(0))
        return builder.shuffle_vector(first, first, ir.VectorType(INT32, lanes)(None))

    return load, store, spread


_words = Vector(types.uint64, LANES)
load, store, spread = basic_operations(_words)


def _define(symbol: Callable[..., Any], name: str, operands: int = 2) -> None:
    def result(*kinds: Any) -> Any:
        return _words if all(kind == _words for kind in kinds) else None

    type_callable(symbol)(
        lambda context: (lambda a, b: result(a, b)) if operands == 2 else lambda a: result(a)
    )
    lower_builtin(symbol, *[Vector] * operands)(
        lambda context, builder, signature, arguments: getattr(builder, name)(*arguments)
    )


_define(operator.and_, "and_")
_define(operator.or_, "or_")
_define(operator.xor, "xor")
_define(operator.lshift, "shl")
_define(operator.rshift, "lshr")
_define(operator.invert, "not_", 1)


@inlined
def bit(position: int) -> np.uint64:
    """The bit of that position within its word."""
    return ONE << np.uint64(position & 63)


@instruction(types.uint64, _words)
def occupied(builder: Any, vector: Any) -> Any:
    """A word whose bit i says whether lane i is other than zero."""
    flags = builder.icmp_unsigned("!=", vector, vector.type(None))
    return builder.zext(builder.bitcast(flags, ir.IntType(LANES)), INT64)


@inlined
def aligned(words: np.ndarray) -> np.ndarray:
    """The words from the first that starts a cache line: all but at most `LANES - 1` of them."""
    return words[(-np.int64(words.ctypes.data) >> 3) & (LANES - 1) :]


@inlined
def transpose(words: np.ndarray, first: int, pitch: int) -> None:
    """In each lane, transpose the square of 64 × 64 bits whose row r is at `first + r * pitch`."""
    shift, mask = 32, np.uint64(2**32 - 1)
    while shift:
        by, low = spread(shift), spread(mask)
        for pair in range(32):
            at = first + (pair + (pair & -shift)) * pitch
            upper, lower = load(words, at), load(words, at + shift * pitch)
            change = (upper >> by ^ lower) & low
            store(words, at, upper ^ change << by)
            store(words, at + shift * pitch, lower ^ change)
        shift >>= 1
        mask ^= mask << np.uint64(shift)
