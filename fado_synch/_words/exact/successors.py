"""One step of a search over sets of states, which are the rows of a family of bitsets.

A letter acts on single states through `moves`: row q holds k bitsets end to end, the image (or the
preimage) of q under each letter, and then zeros up to a whole number of `STRIDE` words.
"""

from typing import NamedTuple

import numpy as np

from ..._runtime.jit import kernel
from ..._runtime.machine import lowest_bit, popcount, stopped
from ..._runtime.vectors import LANES, ONE, bit, load, spread, store

STRIDE = 2 * LANES


class Direction(NamedTuple):
    moves: np.ndarray
    k: int
    least: int  # smaller sets are of no use
    most: int  # and nor are larger ones
    pruning: int  # the task for `inclusions` that strikes the needless sets


@kernel
def fill_moves(table: np.ndarray, forward: np.ndarray, backward: np.ndarray, entries: np.ndarray) -> None:
    """Write the images, the preimages and the number of transitions into each state over zeros.

    Where a transition is missing the image has every bit, so that it is too large to be kept.
    """
    k, n = table.shape
    width = (n + 63) >> 6
    for letter in range(k):
        for state in range(n):
            target = np.int64(table[letter, state])
            if target >= n:
                for word in range(width):
                    forward[state, letter * width + word] = ~np.uint64(0)
                continue
            forward[state, letter * width + (target >> 6)] |= bit(target)
            backward[target, letter * width + (state >> 6)] |= bit(state)
            entries[target] += 1


@kernel
def retire_states(table: np.ndarray, entries: np.ndarray, alive: np.ndarray, backward: np.ndarray) -> int:
    """Take the states that no living state leads to out of `alive` and the preimages. Gives how many.

    `entries[q]` counts the transitions into q from living states.
    """
    k, n = table.shape
    width = (n + 63) >> 6
    retired, count = np.empty(n, np.int64), 0
    for state in range(n):
        if alive[state] and not entries[state]:
            retired[count] = state
            count += 1
    for state in retired[:count]:
        alive[state] = False
        for letter in range(k):
            target = table[letter, state]
            if target < n:
                entries[target] -= 1
                backward[target, letter * width + (state >> 6)] &= ~bit(state)
    return count


@kernel
def successors(
    family: np.ndarray,
    chosen: np.ndarray,
    first: int,
    end: int,
    direction: Direction,
    out: np.ndarray,
    tags: np.ndarray,
    row: int,
    stop: np.ndarray,
) -> int:
    """Write the successors of `family[chosen[first:end]]` that have from `least` to `most` states.

    They go to `out` from `row` on, and the row after the last is given. That of `chosen[i]` by the letter x
    has the tag i·k + x.
    """
    moves, k, least, most, _ = direction
    width, pitch = family.shape[1], moves.shape[1]
    images, rows = np.empty(pitch, np.uint64), np.empty(64 * width + 8, np.int64)
    for index in range(first, end):
        if stopped(stop):
            break
        count, source = np.uint64(0), np.uint64(chosen[index])
        for word in range(width):
            members, at = family[source, np.uint64(word)], count
            count += np.uint64(popcount(members))
            while True:  # eight at a time, wanted or not, since a branch for each would be mispredicted
                for place in range(np.uint64(8)):
                    rows[at + place] = (64 * word + lowest_bit(members)) * pitch
                    members &= members - ONE
                at += np.uint64(8)
                if not members:
                    break
        for start in range(0, pitch, STRIDE):
            low = high = spread(0)
            for member in range(count):
                low = low | load(moves, rows[member] + start)
                high = high | load(moves, rows[member] + start + LANES)
            store(images, start, low)
            store(images, start + LANES, high)
        for letter in range(k):
            size = 0
            for word in range(width):
                part = out[np.uint64(row), np.uint64(word)] = images[np.uint64(letter * width + word)]
                size += popcount(part)
            tags[np.uint64(row)] = index * k + letter
            row += (size >= least) & (size <= most)
    return row


@kernel
def sizes(family: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    """The number of states in each of the chosen sets."""
    counts = np.zeros(len(chosen), np.int32)
    for index in range(len(chosen)):
        for word in range(family.shape[1]):
            counts[index] += popcount(family[chosen[index], word])
    return counts
