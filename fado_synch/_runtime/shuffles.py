"""The byte look-up, `table[indices[i]]` for every lane i at once, and rows of 128 bytes for kernels.

It has a back end for AVX-512 VBMI, AVX2 and NEON. A kernel that uses it may be compiled only where
`SUPPORTED` is true. docs/internals/vectors.md describes the back ends and how each is checked.
"""

import contextlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target

from .jit import inlined
from .machine import BYTE, INT32, INT64, call_llvm, instruction
from .vectors import Vector, basic_operations


def vector_instructions() -> str:
    """The instructions that the kernels for small automata use: "VBMI", "AVX2", "NEON" or "none".

    They change the speed and never an answer. They follow numba's target, which is this processor unless
    the environment variable NUMBA_CPU_FEATURES narrows it.
    """
    triple, _, listed = cpu_target.target_context.codegen().magic_tuple()  # part of the cache's key
    features = listed.split(",")
    if triple.startswith(("aarch64", "arm64")):  # NEON is standard there, and not always listed
        return "none" if "-neon" in features else "NEON"
    return "VBMI" if "+avx512vbmi" in features else "AVX2" if "+avx2" in features else "none"


BACK_END = vector_instructions()
SUPPORTED = BACK_END != "none"
LANES = 128

_row = Vector(types.uint8, LANES)
load, store, spread = basic_operations(_row)


def emit_look_up(builder: Any, table: Any, indices: Any, size: Any) -> Any:
    """`table[indices[i]]` in each lane i, on LLVM vectors of bytes. Every index must be below `size`.

    The vectors have 64, 128 or 256 lanes. Except with VBMI, the table may also have 16 or 32.
    With AVX2, `size` is at most 128.
    """
    if BACK_END == "AVX2":
        return _look_up_avx2(builder, table, indices, size)
    look_up_part, lanes = (_look_up_vbmi, 64) if BACK_END == "VBMI" else (_look_up_neon, 16)
    registers = split(builder, table, lanes)
    return _join(builder, [look_up_part(builder, registers, at) for at in split(builder, indices, lanes)])


def _look_up_vbmi(builder: Any, table: list[Any], at: Any) -> Any:
    """One instruction reads a table of one or two registers."""
    if len(table) == 4:
        low, high = _look_up_vbmi(builder, table[:2], at), _look_up_vbmi(builder, table[2:], at)
        return builder.select(builder.icmp_signed("<", at, at.type(None)), high, low)
    name = "permvar" if len(table) == 1 else "vpermi2var"
    return call_llvm(builder, f"llvm.x86.avx512.{name}.qi.512", at.type, table[0], at, *table[1:])


def _look_up_neon(builder: Any, table: list[Any], at: Any) -> Any:
    """One instruction reads up to four registers. `tbx` leaves the lanes whose index is not in them."""
    found = call_llvm(builder, f"llvm.aarch64.neon.tbl{len(table[:4])}.v16i8", at.type, *table[:4], at)
    for first in range(4, len(table), 4):
        at = builder.sub(at, at.type(64))
        found = call_llvm(
            builder, "llvm.aarch64.neon.tbx4.v16i8", at.type, found, *table[first : first + 4], at
        )
    return found


def _look_up_avx2(builder: Any, table: Any, indices: Any, size: Any) -> Any:
    """One instruction reads 16 bytes, so this loops over the pieces of a table of up to 128.

    The index falls by 16 for each piece, and a negative one reads 0. Each piece is taken as its XOR with the
    one before, so the XOR of all that a lane reads is its own entry.
    """
    piece = ir.VectorType(BYTE, 16)
    pieces = builder.bitcast(cgutils.alloca_once_value(builder, table), piece.as_pointer())
    zero = indices.type(None)
    slots = [cgutils.alloca_once_value(builder, start) for start in (zero, indices, piece(None))]
    count = builder.lshr(builder.add(size, size.type(15)), size.type(4))
    with (cgutils.for_range if isinstance(size, ir.Constant) else rolled_loop)(builder, count) as loop:
        found, at, before = map(builder.load, slots)
        current = builder.load(builder.gep(pieces, [loop.index]))
        change = _join(builder, [builder.xor(current, before)] * 2)
        read = [
            call_llvm(builder, "llvm.x86.avx2.pshuf.b", i.type, change, i) for i in split(builder, at, 32)
        ]
        after = builder.xor(found, _join(builder, read)), builder.sub(at, at.type(16)), current
        for value, slot in zip(after, slots):
            builder.store(value, slot)
    return builder.load(slots[0])


@contextlib.contextmanager
def rolled_loop(builder: Any, count: Any) -> Iterator[Any]:
    """A loop that LLVM may not unroll. With few turns, that would slow both compiling and running."""
    with cgutils.for_range(builder, count) as loop:
        yield loop
        last = builder.block
    hint = ir.MDValue(builder.module, [], str(len(builder.module.metadata)))
    hint.operands = hint, builder.module.add_metadata(["llvm.loop.unroll.disable"])  # it must name itself
    last.terminator.set_metadata("llvm.loop", hint)


def split(builder: Any, vector: Any, lanes: int) -> list[Any]:
    """An LLVM vector in parts of so many lanes."""
    starts = range(0, vector.type.count, lanes)
    return [shuffle(builder, vector, vector, range(start, start + lanes)) for start in starts]


def _join(builder: Any, parts: list[Any]) -> Any:
    while len(parts) > 1:
        parts = [shuffle(builder, a, b, range(2 * a.type.count)) for a, b in zip(parts[::2], parts[1::2])]
    return parts[0]


def shuffle(builder: Any, first: Any, second: Any, lanes: Any) -> Any:
    """These lanes of two LLVM vectors that are laid end to end."""
    return builder.shuffle_vector(first, second, ir.VectorType(INT32, len(lanes))(list(lanes)))


@inlined
def row_of(letter: np.ndarray, scratch: np.ndarray) -> Any:
    """A letter with up to `LANES` states. The spare lanes lead to state 0. `scratch` has `LANES` bytes."""
    store(scratch, 0, spread(0))
    for state in range(len(letter)):
        scratch[state] = letter[state]
    return load(scratch, 0)


look_up = instruction(_row, _row, _row, types.intp)(emit_look_up)


@instruction(_row)
def lane_numbers(builder: Any) -> Any:
    return _row.llvm(list(range(LANES)))


@instruction(_row, _row, _row)
def add(builder: Any, first: Any, second: Any) -> Any:
    return builder.add(first, second)


@instruction(_row, _row, _row, _row, _row)
def if_equal(builder: Any, first: Any, second: Any, then: Any, otherwise: Any) -> Any:
    """Lane by lane, `then if first == second else otherwise`."""
    return builder.select(builder.icmp_unsigned("==", first, second), then, otherwise)


@instruction(_row, _row, _row, _row, _row)
def if_below(builder: Any, first: Any, second: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.icmp_unsigned("<", first, second), then, otherwise)


def _equal_lanes(builder: Any, first: Any, second: Any) -> Any:
    """The number whose bit i says whether two rows are equal in lane i."""
    return builder.bitcast(builder.icmp_unsigned("==", first, second), ir.IntType(LANES))


@instruction(types.int64, _row, _row)
def count_equal(builder: Any, first: Any, second: Any) -> Any:
    return builder.trunc(builder.ctpop(_equal_lanes(builder, first, second)), INT64)


@instruction(types.int64, _row, _row)
def first_equal(builder: Any, first: Any, second: Any) -> Any:
    return builder.trunc(builder.cttz(_equal_lanes(builder, first, second), cgutils.false_bit), INT64)


@instruction(types.int64, _row)
def largest(builder: Any, row: Any) -> Any:
    return builder.zext(call_llvm(builder, f"llvm.vector.reduce.umax.v{LANES}i8", BYTE, row), INT64)
