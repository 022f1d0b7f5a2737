"""One step of a search over sets of states. A *family* is an array with one bitset a row.

A letter acts on single states through `moves`: row q holds k bitsets end to end, the image (or the
preimage) of q under each letter, and then zeros up to a whole number of vectors.
"""

import numpy as np

from .._runtime.jit import kernel
from .._runtime.machine import lowest_bit, popcount, stopped
from .._runtime.vectors import LANES, ONE, bit, unite
from .inclusions import inclusions
from .trie import build_trie


@kernel
def fill_moves(table: np.ndarray, forward: np.ndarray, backward: np.ndarray, entries: np.ndarray) -> None:
    """Write the images, the preimages and the number of transitions into each state over zeros."""
    k, n = table.shape
    width = (n + 63) >> 6
    for letter in range(k):
        for state in range(n):
            target = np.int64(table[letter, state])
            forward[state, letter * width + (target >> 6)] |= bit(target)
            backward[target, letter * width + (state >> 6)] |= bit(state)
            entries[target] += 1


@kernel
def retire_states(table: np.ndarray, entries: np.ndarray, alive: np.ndarray, backward: np.ndarray) -> None:
    """Take the states that no living state leads to out of `alive` and out of the preimages.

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
            entries[table[letter, state]] -= 1
            backward[table[letter, state], letter * width + (state >> 6)] &= ~bit(state)


@kernel
def successors(family: np.ndarray, moves: np.ndarray, k: int, out: np.ndarray, stop: np.ndarray) -> None:
    """Make `out[i * k + x]` the image of set i under the letter x."""
    width, pitch = family.shape[1], moves.shape[1]
    images = np.zeros(pitch, np.uint64)
    for index in range(len(family)):
        if stopped(stop):
            return
        for word in range(width):
            members = family[index, word]
            while members:
                row = (64 * word + lowest_bit(members)) * pitch
                members &= members - ONE
                for at in range(0, pitch, LANES):
                    unite(images, at, moves, row + at)
        for letter in range(k):
            for word in range(width):
                out[index * k + letter, word] = images[letter * width + word]
                images[letter * width + word] = 0


@kernel
def pruned_successors(
    family: np.ndarray, history: np.ndarray, moves: np.ndarray, k: int, task: int, stop: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Pool `history` with the family's successors, and keep the minimal or maximal sets, by `task`.

    Gives `(kept, new, origins)`. `new` is the end of `kept` that was not in the history, and the
    successor `new[j]` has the number `origins[j]`.
    """
    old, width = history.shape
    pool = np.empty((old + len(family) * k, width), np.uint64)
    for index in range(old):
        for word in range(width):
            pool[index, word] = history[index, word]
    successors(family, moves, k, pool[old:], stop)
    if stopped(stop):  # the pool is not filled
        return history, history[:0], np.empty(0, np.int32)
    tags = np.empty(len(pool), np.int32)
    for index in range(len(pool)):
        tags[index] = index - old
    struck = np.zeros(len(pool), np.bool_)
    nodes, keys = build_trie(pool, tags, stop)
    inclusions(nodes, keys, pool, task, tags, struck, stop)

    old = total = 0
    for index in range(len(pool)):
        if not struck[index]:
            total += 1
            old += tags[index] < 0
    kept, origins = np.empty((total, width), np.uint64), np.empty(total - old, np.int32)
    next_old, next_new = 0, old
    for index in range(len(pool)):
        if struck[index]:
            continue
        if tags[index] < 0:
            row, next_old = next_old, next_old + 1
        else:
            row, next_new = next_new, next_new + 1
            origins[row - old] = tags[index]
        for word in range(width):
            kept[row, word] = pool[index, word]
    return kept, kept[old:], origins


@kernel
def sizes(family: np.ndarray) -> np.ndarray:
    """The number of states in each set."""
    counts = np.zeros(len(family), np.int64)
    for index in range(len(family)):
        for word in range(family.shape[1]):
            counts[index] += popcount(family[index, word])
    return counts
