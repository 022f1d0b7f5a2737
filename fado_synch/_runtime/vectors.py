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

LANES = 8
ONE = np.uint64(1)

_WORD = ir.IntType(64)
_VECTOR = ir.VectorType(_WORD, LANES)
_ZERO = ir.Constant(_VECTOR, None)


class _VectorType(types.Type):
    def __init__(self) -> None:
        super().__init__("vector")


_vector = _VectorType()


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _define(symbol: Callable[..., Any], instruction: str, operands: int = 2) -> None:
    def result(*kinds: Any) -> Any:
        return _vector if all(kind == _vector for kind in kinds) else None

    type_callable(symbol)(
        lambda context: (lambda a, b: result(a, b)) if operands == 2 else lambda a: result(a)
    )
    lower_builtin(symbol, *[_VectorType] * operands)(
        lambda context, builder, signature, arguments: getattr(builder, instruction)(*arguments)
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


def _address(context: Any, builder: Any, kind: Any, array: Any, at: Any) -> Any:
    parts = context.make_array(kind)(context, builder, array)
    if context.enable_boundscheck:
        for index in (at, builder.add(at, at.type(LANES - 1))):
            cgutils.do_boundscheck(context, builder, index, parts.nitems)
    return builder.bitcast(builder.gep(parts.data, [at]), _VECTOR.as_pointer())


@intrinsic
def load(typing_context: Any, words: Any, at: Any) -> Any:
    """`words.flat[at : at + LANES]`"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, words, *arguments), align=8)

    return _vector(words, types.intp), generate


@intrinsic
def store(typing_context: Any, words: Any, at: Any, vector: Any) -> Any:
    """`words.flat[at : at + LANES] = vector`"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, words, *arguments[:2]), align=8)
        return context.get_dummy_value()

    return types.void(words, types.intp, _vector), generate


@intrinsic
def spread(typing_context: Any, word: Any) -> Any:
    """A vector with this word in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_ZERO, arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, _ZERO, ir.Constant(ir.VectorType(ir.IntType(32), LANES), None))

    return _vector(types.uint64), generate


@intrinsic
def occupied(typing_context: Any, vector: Any) -> Any:
    """A word whose bit i says whether lane i is other than zero."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        flags = builder.icmp_unsigned("!=", arguments[0], _ZERO)
        return builder.zext(builder.bitcast(flags, ir.IntType(LANES)), _WORD)

    return types.uint64(_vector), generate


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
