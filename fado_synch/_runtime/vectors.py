"""Operations on runs of 64-bit words, which LLVM turns into the widest vectors that the machine has.

They are never bounds-checked: the caller's arrays are contiguous, and padded to whole vectors.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .jit import inlined

LANES = 16  # words in a vector
ONE = np.uint64(1)

_WORD = ir.IntType(64)
_VECTOR = ir.VectorType(_WORD, LANES)
_ZERO = ir.Constant(_VECTOR, None)
_FIRST_LANE = ir.Constant(ir.VectorType(ir.IntType(32), LANES), None)


@inlined
def bit(position: int) -> np.uint64:
    """The bit of that position within its word."""
    return ONE << np.uint64(position & 63)


def _address(context: Any, builder: Any, kind: Any, array: Any, offset: Any) -> Any:
    return builder.gep(context.make_array(kind)(context, builder, array).data, [offset])


def _load(builder: Any, address: Any) -> Any:
    return builder.load(builder.bitcast(address, _VECTOR.as_pointer()), align=8)


def _store(builder: Any, vector: Any, address: Any) -> None:
    builder.store(vector, builder.bitcast(address, _VECTOR.as_pointer()), align=8)


def _lanes_where(builder: Any, comparison: str, vector: Any) -> Any:
    flags = builder.icmp_unsigned(comparison, vector, _ZERO)
    return builder.zext(builder.bitcast(flags, ir.IntType(LANES)), _WORD)


@intrinsic
def unite(typing_context: Any, target: Any, at: Any, source: Any, first: Any) -> Any:
    """`target.flat[at + i] |= source.flat[first + i]` in each lane i."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        out = _address(context, builder, target, *arguments[:2])
        other = _address(context, builder, source, *arguments[2:])
        _store(builder, builder.or_(_load(builder, out), _load(builder, other)), out)
        return context.get_dummy_value()

    return types.void(target, types.intp, source, types.intp), generate


@intrinsic
def intersect(typing_context: Any, words: Any, target: Any, first: Any, second: Any) -> Any:
    """`words[target + i] = words[first + i] & words[second + i]` in each lane i; gives the non-zero lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        out, left, right = (_address(context, builder, words, arguments[0], at) for at in arguments[1:])
        both = builder.and_(_load(builder, left), _load(builder, right))
        _store(builder, both, out)
        return _lanes_where(builder, "!=", both)

    return types.uint64(words, types.intp, types.intp, types.intp), generate


@intrinsic
def disjoint_lanes(typing_context: Any, columns: Any, first: Any, rows: Any, row: Any) -> Any:
    """The lanes i for which the bitsets `columns[:, first + i]` and `rows[row]` share no bit."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        shape = context.make_array(columns)(context, builder, arguments[0]).shape
        width, pitch = cgutils.unpack_tuple(builder, shape)
        keys = _address(context, builder, columns, arguments[0], arguments[1])
        query = _address(context, builder, rows, arguments[2], builder.mul(arguments[3], width))
        shared = cgutils.alloca_once_value(builder, _ZERO)
        with cgutils.for_range(builder, width) as loop:
            word = builder.load(builder.gep(query, [loop.index]))
            spread = builder.insert_element(_ZERO, word, ir.IntType(32)(0))
            spread = builder.shuffle_vector(spread, _ZERO, _FIRST_LANE)
            lanes = _load(builder, builder.gep(keys, [builder.mul(loop.index, pitch)]))
            builder.store(builder.or_(builder.load(shared), builder.and_(lanes, spread)), shared)
        return _lanes_where(builder, "==", builder.load(shared))

    return types.uint64(columns, types.intp, rows, types.intp), generate
