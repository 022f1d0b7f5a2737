"""The classic quadratic search (the paper's SynchSlow): backwards from the diagonal, over all pairs."""

from typing import NamedTuple

import numpy as np

from .._runtime.jit import kernel, lean
from .._runtime.machine import lowest_bit, prefetch, signed, stopped
from .pair_set import pair_key, pair_states
from .preimages import preimages

ALL_MERGE = 0  # no pair has this key
_BATCH = 256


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
    batch, spans = np.empty(_BATCH, np.int64), np.empty((_BATCH, 4), np.uint32)
    keys = np.empty(n + 4 * _BATCH, np.int64)
    for index in range(len(tables)):
        starts, sources = preimages(tables[index])
        merging = _mark_merging_pairs(starts, sources, scratch, batch, spans, keys, stop)
        if stopped(stop):
            return
        found[index] = ALL_MERGE if merging == n * (n - 1) // 2 else _first_unmarked(scratch.merges)


@lean
def _mark_merging_pairs(
    starts: np.ndarray,
    sources: np.ndarray,
    scratch: PairScratch,
    batch: np.ndarray,
    spans: np.ndarray,
    keys: np.ndarray,
    stop: np.ndarray,
) -> int:
    """Pairs go in batches, through loops whose branches do not depend on the table."""
    k, n = sources.shape
    merges, put_off, queue = scratch
    for word in range(len(merges)):
        merges[word] = put_off[word] = 0
    marked = done = head = tail = waiting = diagonal = cursor = 0
    while marked < n * (n - 1) // 2:
        size = min(waiting, _BATCH)
        for index in range(size):
            batch[index] = queue[head]
            head = head + 1 if head + 1 < len(queue) else 0
        waiting -= size
        # A sweep of `put_off` follows a full queue, which is as long: sweeps cost O(1) a pair.
        while size < _BATCH and not waiting and done + size < marked:
            while not put_off[cursor]:
                cursor = cursor + 1 if cursor + 1 < len(put_off) else 0
            batch[size] = _key_at(64 * cursor + lowest_bit(put_off[cursor]))
            put_off[cursor] &= put_off[cursor] - np.uint64(1)
            size += 1
        done += size
        while size < _BATCH and diagonal < n:
            batch[size] = pair_key(diagonal, diagonal)
            size, diagonal = size + 1, diagonal + 1
        if size == 0:
            break
        for letter in range(k):
            first, count = 0, _preimage_spans(starts[letter], batch, size, spans)
            while first < count:
                if stopped(stop):
                    return marked
                first, listed = _list_preimages(sources[letter], spans, first, count, keys, merges)
                for key in keys[:listed]:
                    place = _place_of(key)
                    word, bit = place >> np.uint64(6), np.uint64(1) << (place & np.uint64(63))
                    new = not merges[word] & bit
                    merges[word] |= bit
                    marked += new
                    if waiting < len(queue):
                        queue[tail] = key
                        waiting, tail = waiting + new, tail + new if tail + new < len(queue) else 0
                    elif new:
                        put_off[word] |= bit
    return marked


@lean
def _preimage_spans(starts: np.ndarray, batch: np.ndarray, size: int, spans: np.ndarray) -> int:
    """Where the preimages of each pair's two states lie, for the pairs in which both have some."""
    count, one = np.uint64(0), np.uint64(1)
    for index in range(size):
        p, q = pair_states(batch[index])
        spans[count, 0], spans[count, 1] = starts[p], starts[p + one]
        spans[count, 2], spans[count, 3] = starts[q], starts[q + one]
        count += np.uint64((starts[p] < starts[p + one]) & (starts[q] < starts[q + one]))
    return signed(count)


@lean
def _list_preimages(
    sources: np.ndarray, spans: np.ndarray, first: int, count: int, keys: np.ndarray, merges: np.ndarray
) -> tuple[int, int]:
    """Use up spans while `keys` has room, and prefetch their bits. Gives the next span and how many keys."""
    listed = 0
    while first < count:
        i, i_end, j_start, j_end = spans[first, 0], spans[first, 1], spans[first, 2], spans[first, 3]
        if listed + (signed(i_end) - signed(i)) * (signed(j_end) - signed(j_start)) > len(keys):
            if listed:
                break
            i_end = np.uint32(i + 1)  # a large span goes one row at a time
            spans[first, 0] = i_end
        first += i_end == spans[first, 1]
        j = j_start
        while i < i_end:
            key = keys[listed] = pair_key(sources[i], sources[j])
            prefetch(merges, _place_of(key) >> np.uint64(6))
            listed += i != j
            wraps = j + 1 == j_end
            i, j = np.uint32(i + wraps), np.uint32(j + 1 - wraps * (j_end - j_start))
    return first, listed


@lean
def _place_of(key: int) -> np.uint64:
    low, high = pair_states(key)
    return np.uint64((signed(high) * (signed(high) - 1) >> 1) + signed(low))


@lean
def _key_at(place: int) -> int:
    high = signed(np.sqrt(2.0 * place)) + 1  # right, or one too high
    if high * (high - 1) >> 1 > place:
        high -= 1
    return pair_key(place - (high * (high - 1) >> 1), high)


@lean
def _first_unmarked(merges: np.ndarray) -> int:
    word = 0
    while not ~merges[word]:
        word += 1
    return _key_at(64 * word + lowest_bit(~merges[word]))
