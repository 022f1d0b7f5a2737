"""The classic quadratic search (the paper's SynchSlow): backwards from the diagonal, over all pairs."""

from typing import NamedTuple

import numpy as np

from .jit import kernel, lean
from .machine import lowest_bit, stopped
from .pair_set import pair_key, pair_states
from .preimages import preimages

ALL_MERGE = 0  # no pair has this key


class PairScratch(NamedTuple):
    """Three bits a pair. A pair that finds the queue full waits in `put_off` instead."""

    merges: np.ndarray  # bit set
    put_off: np.ndarray  # bit set
    queue: np.ndarray  # a ring of pair keys


def scratch_words(n: int) -> int:
    """The length of each array of `PairScratch`, in 64-bit words."""
    return n * (n - 1) // 128 + 1


@kernel
def dead_pairs(tables: np.ndarray, scratch: PairScratch, found: np.ndarray, stop: np.ndarray) -> None:
    """For each table, the key of a pair that no word merges, or ALL_MERGE."""
    n = tables.shape[2]
    for index in range(len(tables)):
        starts, sources = preimages(tables[index])
        merging = _mark_merging_pairs(starts, sources, scratch, stop)
        if stopped(stop):
            return
        found[index] = ALL_MERGE if merging == n * (n - 1) // 2 else _first_unmarked(scratch.merges)


@lean
def _mark_merging_pairs(
    starts: np.ndarray, sources: np.ndarray, scratch: PairScratch, stop: np.ndarray
) -> int:
    k, n = sources.shape
    merges, put_off, queue = scratch
    for word in range(len(merges)):
        merges[word] = put_off[word] = 0
    marked = done = head = tail = waiting = diagonal = cursor = 0
    while marked < n * (n - 1) // 2:
        if waiting:
            p, q = pair_states(queue[head])
            head = head + 1 if head + 1 < len(queue) else 0
            waiting -= 1
            done += 1
        elif diagonal < n:
            p = q = np.uint32(diagonal)
            diagonal += 1
        elif done < marked:
            # A sweep of `put_off` follows a full queue, which is as long: sweeps cost O(1) a pair.
            while not put_off[cursor]:
                cursor = cursor + 1 if cursor + 1 < len(put_off) else 0
            p, q = _pair_at(64 * cursor + lowest_bit(put_off[cursor]))
            put_off[cursor] &= put_off[cursor] - np.uint64(1)
            done += 1
        else:
            break
        if stopped(stop):
            break
        for letter in range(k):
            first, last = starts[letter, q], starts[letter, q + np.uint32(1)]
            for i in range(starts[letter, p], starts[letter, p + np.uint32(1)]):
                for j in range(first, last if p != q else i):
                    key = pair_key(sources[letter, i], sources[letter, j])
                    place = _place_of(key)
                    word, bit = place >> np.uint64(6), np.uint64(1) << (place & np.uint64(63))
                    if merges[word] & bit:
                        continue
                    merges[word] |= bit
                    marked += 1
                    if waiting < len(queue):
                        queue[tail] = key
                        tail = tail + 1 if tail + 1 < len(queue) else 0
                        waiting += 1
                    else:
                        put_off[word] |= bit
    return marked


@lean
def _place_of(key: int) -> np.uint64:
    low, high = pair_states(key)
    return np.uint64((np.int64(high) * (np.int64(high) - 1) >> 1) + np.int64(low))


@lean
def _pair_at(place: int) -> tuple[np.uint32, np.uint32]:
    high = np.int64(np.sqrt(2.0 * place)) + 1  # right, or one too high
    if high * (high - 1) >> 1 > place:
        high -= 1
    return np.uint32(place - (high * (high - 1) >> 1)), np.uint32(high)


@lean
def _first_unmarked(merges: np.ndarray) -> int:
    word = 0
    while not ~merges[word]:
        word += 1
    p, q = _pair_at(64 * word + lowest_bit(~merges[word]))
    return pair_key(p, q)
