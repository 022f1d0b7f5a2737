"""The reset threshold for up to 8 states, by a backward search on all sets of states at once.

A set of states is a byte, and has a lane of a vector. A table says of each set whether a word of the length
reached so far sends it to one state. The next length follows by looking up each set's images there, and the
search ends when the set of all states says yes, or when nothing changes.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from ..._runtime.jit import lean
from ..._runtime.machine import ARRAY, BYTE, INT32, instruction
from ..._runtime.shuffles import BACK_END, emit_look_up, rolled_loop, shuffle, split

MOST_STATES = 8

_TABLES_AT_ONCE = 256
_ALL_STATES = 255  # stands for a missing target, since this set says no until the search ends


def thresholds_in_vectors(tables: np.ndarray, found: np.ndarray) -> None:
    """The careful threshold of each table with 2 to 8 states, or -1."""
    count, k, n = tables.shape
    bits = np.empty(min(count, _TABLES_AT_ONCE) * k * n + MOST_STATES, np.uint8)
    rows = np.empty((2 * k + 1) * 2**MOST_STATES, np.uint8)
    images = rows[-rows.ctypes.data % 64 :][: 2 * k * 2**MOST_STATES]  # from the start of a cache line
    _thresholds(tables.ravel(), n, bits, images.reshape(k, 2, -1), found)


@lean
def _thresholds(targets: np.ndarray, n: int, bits: np.ndarray, images: np.ndarray, found: np.ndarray) -> None:
    k = len(images)
    for start in range(0, len(found), _TABLES_AT_ONCE):
        end = start + _TABLES_AT_ONCE
        block, out = targets[start * k * n : end * k * n], found[start:end]
        for place in range(len(block)):
            bits[place] = 1 << (block[place] & 7) if block[place] >= 0 else _ALL_STATES
        for index in range(len(out)):
            if n <= 6:
                out[index] = _threshold_to_6(bits, index * k * n, k, n, images)
            elif n == 7:
                out[index] = _threshold_of_7(bits, index * k * n, k, n, images)
            else:
                out[index] = _threshold_of_8(bits, index * k * n, k, n, images)


def _search(states: int) -> Any:
    """The search for up to so many states. `bits[at:]` has each target as a set.

    Set s is bit `s // size` of byte `s % size` in the table. VBMI reads a long table as fast as a short one,
    so there each set has its own byte.
    """
    sets = range(2**states)
    size = len(sets) if BACK_END == "VBMI" else max(16, len(sets) // 8)
    vector, table_type, packed = ir.VectorType(BYTE, len(sets)), ir.VectorType(BYTE, size), size < len(sets)
    own_bits = [1 << each // size for each in sets]
    singletons = [sum(own_bits[s] for s in sets[at::size] if s.bit_count() == 1) for at in range(size)]

    @instruction(types.int32, ARRAY, types.intp, types.intp, types.intp, ARRAY)
    def search(builder: Any, bits: Any, at: Any, k: Any, n: Any, images: Any) -> Any:
        def addresses(letter: Any) -> list[Any]:
            """Of the two rows that say in which byte of the table each set's image is, and in which bit."""
            rows = builder.gep(images, [builder.mul(letter, letter.type(2 * len(sets)))])
            return [builder.gep(builder.bitcast(rows, vector.as_pointer()), [INT32(row)]) for row in (0, 1)]

        with rolled_loop(builder, k) as loop:
            row = builder.gep(bits, [builder.add(at, builder.mul(loop.index, n))])
            image, (byte_row, bit_row) = _images(builder, row, n, sets), addresses(loop.index)
            builder.store(builder.and_(image, vector(size - 1)), byte_row, align=1)
            if packed:
                powers = ir.VectorType(BYTE, 16)([1 << bit % 8 for bit in range(16)])
                bit = emit_look_up(builder, powers, builder.udiv(image, vector(size)), n.type(16))
                builder.store(bit, bit_row, align=1)

        table = cgutils.alloca_once_value(builder, table_type(singletons))
        length = cgutils.alloca_once_value(builder, INT32(0))
        level, done = builder.append_basic_block(), builder.append_basic_block()
        builder.branch(level)
        builder.position_at_end(level)
        before = builder.load(table)
        answers = cgutils.alloca_once_value(builder, vector(None) if packed else before)
        with rolled_loop(builder, k) as loop:
            byte, bit = (builder.load(address, align=1) for address in addresses(loop.index))
            found = emit_look_up(builder, before, byte, n.type(size))
            found = builder.and_(found, bit) if packed else found
            builder.store(builder.or_(builder.load(answers), found), answers)
        after = builder.load(answers)
        if packed:
            is_empty = builder.icmp_unsigned("==", after, vector(None))
            after = builder.select(is_empty, vector(None), vector(own_bits))
            after = builder.or_(before, _folded(builder, after, size))
        builder.store(after, table)
        builder.store(builder.add(builder.load(length), INT32(1)), length)
        last = builder.extract_element(after, INT32(size - 1))
        resets = builder.icmp_unsigned(">=", last, BYTE(own_bits[-1]))
        changes = builder.bitcast(builder.icmp_unsigned("!=", before, after), ir.IntType(size))
        builder.cbranch(builder.or_(resets, cgutils.is_null(builder, changes)), done, level)
        builder.position_at_end(done)
        return builder.select(resets, builder.load(length), INT32(-1))

    return search


_threshold_to_6, _threshold_of_7, _threshold_of_8 = map(_search, (6, 7, 8))


def _images(builder: Any, row: Any, n: Any, sets: range) -> Any:
    """Each set's image under one letter. Members from n on are ignored."""
    eight, vector = ir.VectorType(BYTE, MOST_STATES), ir.VectorType(BYTE, len(sets))
    targets = builder.load(builder.bitcast(row, eight.as_pointer()), align=1)
    everything = builder.trunc(builder.sub(builder.shl(n.type(1), n), n.type(1)), BYTE)
    is_state = builder.bitcast(everything, ir.VectorType(ir.IntType(1), MOST_STATES))
    targets, image = builder.select(is_state, targets, eight(None)), vector(None)
    for state in range(sets[-1].bit_length()):
        target = shuffle(builder, targets, targets, [state] * len(sets))
        image = builder.or_(image, builder.and_(target, vector([-(each >> state & 1) for each in sets])))
    return image


def _folded(builder: Any, vector: Any, lanes: int) -> Any:
    """The OR of the vector's parts of so many lanes."""
    while vector.type.count > lanes:
        vector = builder.or_(*split(builder, vector, vector.type.count // 2))
    return vector
