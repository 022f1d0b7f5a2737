"""Rows of 128 bytes that stay in registers, for processors that look up a whole row in another at once.

That takes AVX-512 VBMI. A kernel that calls `look_up` may be compiled only where `SUPPORTED` is true.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic, models, register_model

# These are the features that numba compiles for, and they are part of the cache's key.
SUPPORTED = "+avx512vbmi" in cpu_target.target_context.codegen().magic_tuple()[2].split(",")
LANES = 128

_BYTE, _INDEX = ir.IntType(8), ir.IntType(32)
_ROW = ir.VectorType(_BYTE, LANES)


class _RowType(types.Type):
    pass


_row = _RowType("byte_row")
register_model(_RowType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _ROW))


def _emitting(signature: Any, emit: Callable[..., Any]) -> Any:
    return signature, lambda context, builder, _, arguments: emit(builder, *arguments)


def _call(builder: Any, name: str, result: Any, *operands: Any) -> Any:
    kind = ir.FunctionType(result, [operand.type for operand in operands])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), operands)


def _lanes(builder: Any, first: Any, second: Any, lanes: Any) -> Any:
    return builder.shuffle_vector(first, second, ir.VectorType(_INDEX, len(lanes))(list(lanes)))


def _address(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    return builder.bitcast(context.make_array(kind)(context, builder, array).data, _ROW.as_pointer())


@intrinsic
def load(typing_context: Any, array: Any) -> Any:
    """From a contiguous array of `LANES` bytes. As in `store`, its length is not checked."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, array, arguments[0]), align=1)

    return _row(array), generate


@intrinsic
def store(typing_context: Any, array: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[1], _address(context, builder, array, arguments[0]), align=1)
        return context.get_dummy_value()

    return types.void(array, _row), generate


@intrinsic
def lane_numbers(typing_context: Any) -> Any:
    return _emitting(_row(), lambda builder: _ROW(list(range(LANES))))


@intrinsic
def spread(typing_context: Any, number: Any) -> Any:
    """The number in every lane."""

    def emit(builder: Any, byte: Any) -> Any:
        row = builder.insert_element(_ROW(None), byte, _INDEX(0))
        return _lanes(builder, row, row, [0] * LANES)

    return _emitting(_row(types.uint8), emit)


@intrinsic
def look_up(typing_context: Any, table: Any, indices: Any) -> Any:
    """`table[indices[i]]` in each lane i."""

    def emit(builder: Any, *rows: Any) -> Any:
        halves = range(LANES // 2), range(LANES // 2, LANES)
        (low, high), sought = ([_lanes(builder, row, row, half) for half in halves] for row in rows)
        found = [
            _call(builder, "llvm.x86.avx512.vpermi2var.qi.512", low.type, low, at, high) for at in sought
        ]
        return _lanes(builder, found[0], found[1], range(LANES))

    return _emitting(_row(_row, _row), emit)


@intrinsic
def add(typing_context: Any, first: Any, second: Any) -> Any:
    return _emitting(_row(_row, _row), ir.IRBuilder.add)


def _choice(comparison: str) -> Any:
    """`then[i]` in each lane i where `first[i]` and `second[i]` compare so, and `otherwise[i]` elsewhere."""

    def emit(builder: Any, first: Any, second: Any, then: Any, otherwise: Any) -> Any:
        return builder.select(builder.icmp_unsigned(comparison, first, second), then, otherwise)

    @intrinsic
    def choose(typing_context: Any, first: Any, second: Any, then: Any, otherwise: Any) -> Any:
        return _emitting(_row(_row, _row, _row, _row), emit)

    return choose


if_equal, if_below = _choice("=="), _choice("<")


@intrinsic
def count_equal(typing_context: Any, first: Any, second: Any) -> Any:
    def emit(builder: Any, first: Any, second: Any) -> Any:
        flags = builder.bitcast(builder.icmp_unsigned("==", first, second), ir.IntType(LANES))
        return builder.trunc(builder.ctpop(flags), ir.IntType(64))

    return _emitting(types.int64(_row, _row), emit)


@intrinsic
def largest(typing_context: Any, row: Any) -> Any:
    def emit(builder: Any, row: Any) -> Any:
        return builder.zext(_call(builder, f"llvm.vector.reduce.umax.v{LANES}i8", _BYTE, row), ir.IntType(64))

    return _emitting(types.int64(_row), emit)
