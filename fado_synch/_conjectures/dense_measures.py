"""The measures for up to 24 states, on the rows, the queue and the flags of the dense search."""

import math

import numpy as np

from .._core.tables import narrow
from .._core.types import Measure
from .._graphs.masks import fill_rows
from .._models.membership import is_sink
from .._runtime.jit import inlined, lean
from .._runtime.machine import popcount, signed, stopped
from .._runtime.threads import Stop
from .._words.exact.dense_search import (
    NONE,
    ONE,
    ZERO,
    DenseScratch,
    dense_scratch,
    enqueue,
    forget,
    image_of,
    lengths_to_size,
)

MOST_STATES = 24
TOO_MANY = -2

_NAMES = "reaching shortest_words avoiding extending rendezvous subset compress_with_another".split()
_REACHING, _SHORTEST_WORDS, _AVOIDING, _EXTENDING, _RENDEZVOUS, _SUBSET, _WITH_ANOTHER = range(7)
_MANY = np.uint64(2**63)


def dense_measure(tables: np.ndarray, name: Measure, size: int, stop: Stop) -> np.ndarray:
    """A measure other than "reset" for each complete table, NONE, or TOO_MANY for a count from 2⁶³ on."""
    count, k, n = tables.shape
    scratch = dense_scratch(k, n, parts=2 if n <= 18 else 4)
    if name == "compressing":
        lengths = np.zeros(count, np.int32)
        if size < n:
            lengths_to_size(narrow(tables), size, scratch, lengths, stop)
        return lengths
    values, counted = np.empty(count, np.int64), 2**n if name == "shortest_words" else 0
    arrays = scratch, scratch.rows.copy(), np.zeros(counted, np.uint64), np.zeros(counted, np.uint32)
    sets = np.array([math.comb(n, each) for each in range(n + 2)], np.int64)
    _measure_all(narrow(tables), _NAMES.index(name), size, sets, arrays, values, stop)
    return values


@lean
def _measure_all(
    tables: np.ndarray, code: int, size: int, sets: np.ndarray, arrays: tuple, values: np.ndarray, stop: Stop
) -> None:
    """`sets` counts those of each size. Each search also gives the number of sets that it queued."""
    scratch, preimages, ways, levels = arrays
    images, queue, seen, spare = scratch
    n = tables.shape[2]
    everything = np.uint64((1 << n) - 1)
    for index in range(len(tables)):
        table, value, queued = tables[index], NONE, ZERO
        if stopped(stop) or size > n or (code == _REACHING and not _may_reach_all(table, size)):
            values[index] = NONE
            continue
        if code <= _EXTENDING:
            fill_rows(table, False, images)
        if _EXTENDING <= code < _WITH_ANOTHER:
            fill_rows(table, True, preimages)
        if code == _REACHING:
            wanted = sets[size] if size else signed(everything)
            value, queued = _reaching(scratch, n, size, wanted, stop)
        elif code == _SHORTEST_WORDS:
            value = _shortest_words(images, n, queue, ways, levels, stop)
        elif code == _AVOIDING and size <= 1:
            value, queued = _avoiding(scratch, table, stop)
        elif code == _EXTENDING:
            for each in range(max(size, 1), min(size + 1, n) if size else n):
                value = max(value, _extending(scratch, preimages, n, each, sets[each], stop))
        elif code == _WITH_ANOTHER:
            value = _with_another(table, spare)
        else:
            # Sets that can be left empty lie in complements of images, and those that merge in preimages.
            for state in range(n):
                queued = enqueue(np.uint64((code != _AVOIDING) << state), queue, queued, seen)
            rows, flip = (images, everything) if code == _AVOIDING else (preimages, ZERO)
            wanted = sets[size] * (code != _RENDEZVOUS)
            value, queued = _with_subsets(scratch, rows, flip, size, wanted, queued, stop)
        values[index] = value
        forget(queue, queued, seen)


@inlined
def _avoiding(scratch: DenseScratch, table: np.ndarray, stop: Stop) -> tuple[int, np.uint64]:
    rows, queue, seen, _ = scratch
    n, left = table.shape[1], ZERO
    for state in range(n):  # without the sinks, the search need not go far past a reset
        left |= ZERO if is_sink(table, state) else ONE << np.uint64(state)
    head, tail = ZERO, enqueue(np.uint64((1 << n) - 1), queue, ZERO, seen)
    level_end, length, longest = tail, 1, NONE
    while left and head < tail and not stopped(stop):
        members, before = queue[head], left
        for letter in range(len(rows)):
            image = image_of(rows, letter, members)
            left &= image
            tail = enqueue(image, queue, tail, seen)
        longest = longest if left == before else length
        head += ONE
        last = head == level_end
        level_end, length = tail if last else level_end, length + last
    return longest, tail


@inlined
def _may_reach_all(table: np.ndarray, size: int) -> bool:
    """A quick test that the sets of a size, or of all sizes, must pass if they are images."""
    k, n = table.shape
    missed, before, states, common = 0, -1, 0, 0
    while missed != before:
        before = missed
        for letter in range(k):
            left_out = (1 << n) - 1
            for state in range(n):
                left_out &= ~(1 << table[letter, state])
            # Count a few states such that each letter misses one of them. They lie in no image together.
            states += n if not left_out else not common & left_out
            common = common & left_out or left_out
            # A set of n − 1 states needs a letter that misses one state, which permutations then move.
            missed |= 0 if left_out & (left_out - 1) else left_out
            for state in range(n if missed and not left_out else 0):
                missed |= (missed >> state & 1) << table[letter, state]
        if 0 < size < n - 1:
            return states > size
    return n == 1 or size == n or missed == (1 << n) - 1


@inlined
def _reaching(scratch: DenseScratch, n: int, size: int, left: int, stop: Stop) -> tuple[int, np.uint64]:
    """The length to reach all `left` sets of this size, or of any if it is 0."""
    rows, queue, seen, _ = scratch
    head, tail = ZERO, enqueue(np.uint64((1 << n) - 1), queue, ZERO, seen)
    level_end, length = tail, 0
    while head < tail and not stopped(stop):
        members = np.uint64(queue[head])
        left -= size == 0 or popcount(members) == size
        if not left:
            return length, tail
        for letter in range(len(rows) if popcount(members) >= size else 0):
            tail = enqueue(image_of(rows, letter, members), queue, tail, seen)
        head += ONE
        last = head == level_end
        level_end, length = tail if last else level_end, length + last
    return NONE, tail


@inlined
def _shortest_words(
    rows: np.ndarray, n: int, queue: np.ndarray, ways: np.ndarray, levels: np.ndarray, stop: Stop
) -> int:
    """A set's level is 1 + its distance, or 0, and `ways` counts its shortest words, up to `_MANY`."""
    queue[0] = (1 << n) - 1
    ways[queue[0]] = levels[queue[0]] = 1
    head, tail, end = ZERO, ONE, _MANY
    while head < tail and levels[queue[head]] < end and not stopped(stop):
        members = queue[head]
        own, level = ways[members], np.uint64(levels[members]) + ONE
        for letter in range(len(rows)):
            image = image_of(rows, letter, members)
            queue[tail], known = image, np.uint64(levels[image])
            tail += np.uint64(known == ZERO)
            levels[image] = known = known if known else level
            ways[image] = _capped_sum(ways[image], own if known == level else ZERO)
            end = end if image & (image - ONE) else level
        head += ONE
    words = ZERO
    for state in range(n):
        words = _capped_sum(words, ways[ONE << np.uint64(state)])
    for place in range(tail):
        ways[queue[place]] = levels[queue[place]] = 0
    return TOO_MANY if words == _MANY else signed(words) if words else NONE


@inlined
def _capped_sum(first: np.uint64, second: np.uint64) -> np.uint64:
    return first + min(second, _MANY - first)


@lean
def _extending(scratch: DenseScratch, preimages: np.ndarray, n: int, size: int, left: int, stop: Stop) -> int:
    """From all larger sets, go to those whose preimages they are, until the `left` of this size are met."""
    images, queue, seen, _ = scratch
    head = tail = ZERO
    everything = np.uint64((1 << n) - 1)
    for larger in range(ONE, everything + ONE):
        if popcount(larger) > size:
            tail = enqueue(larger, queue, tail, seen)
    level_end, length, longest = tail, 0, NONE
    while left and head < tail and not stopped(stop):
        members = np.uint64(queue[head])
        if popcount(members) == size:
            left, longest = left - 1, length
        for letter in range(len(images)):
            image = image_of(images, letter, members)
            if image_of(preimages, letter, image) == members:
                added = missed = everything & ~image_of(images, letter, everything)
                tail = enqueue(image, queue, tail, seen)
                while added:  # any states without a preimage
                    tail, added = enqueue(image | added, queue, tail, seen), (added - ONE) & missed
        head += ONE
        last = head == level_end
        level_end, length = tail if last else level_end, length + last
    forget(queue, tail, seen)
    return longest


@inlined
def _with_another(table: np.ndarray, spare: np.ndarray) -> int:
    """`partners[q]` are the states that some word of the length so far merges with q."""
    k, n = table.shape
    partners, before, alone, length, longest, changes = spare[:n], spare[n:], (1 << n) - 1, 0, NONE, 1
    for state in range(n):
        partners[state] = 1 << state
    while alone and changes:
        length, changes, earlier = length + 1, 0, alone
        for state in range(n):
            before[state] = partners[state]
        for state in range(n):
            merged = 0
            for letter in range(k):
                ahead = before[table[letter, state]]
                for other in range(n):
                    merged |= (ahead >> table[letter, other] & 1) << other
            changes |= merged & ~before[state]
            partners[state] |= merged
            alone &= ~((merged & ~(1 << state) != 0) << state)
        longest = longest if alone == earlier else length
    return longest


@inlined
def _with_subsets(
    scratch: DenseScratch,
    rows: np.ndarray,
    flip: np.uint64,
    size: int,
    left: int,
    tail: np.uint64,
    stop: Stop,
) -> tuple[int, np.uint64]:
    """From the sets in the queue: the length to meet all `left` sets of this size, or if that is 0, one.

    A level holds what the rows make of the level before, and its subsets down to `size` states. The rows act
    on the complements if `flip` is all states.
    """
    _, queue, seen, _ = scratch
    head, length, longest = ZERO, 0, NONE
    while head < tail:
        place = head
        while place < tail and not stopped(stop):
            members = np.uint64(queue[place])
            place += ONE
            if popcount(members) < size:
                continue
            longest = length if popcount(members) == size or not left else longest
            if left <= (popcount(members) == size):
                return longest, tail
            left -= popcount(members) == size
            rest = members if popcount(members) > size else ZERO
            while rest:
                lowest = rest & ~(rest - ONE)
                tail = enqueue(members ^ lowest, queue, tail, seen)
                rest ^= lowest
        level, head = range(head, tail), tail
        for source in level:
            if stopped(stop):
                break
            for letter in range(len(rows)):
                tail = enqueue(image_of(rows, letter, queue[source] ^ flip) ^ flip, queue, tail, seen)
        length += 1
    return longest, tail
