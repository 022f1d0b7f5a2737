"""Breadth-first search over the images of up to 30 states, with a flag in `seen` for every set of states.

A set is a bit mask, whose images are looked up by halves or quarters.
"""

import mmap
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._core.arguments import MEMORY_LIMIT, format_bytes
from ..._core.errors import LimitExceeded
from ..._graphs.masks import fill_rows
from ..._runtime.jit import inlined, lean
from ..._runtime.machine import popcount, stopped
from ..._runtime.threads import Stop
from ..bounds import Bounds

MOST_STATES = 30
NONE, OPEN = -1, -2  # in place of a length: there is no word, or the queue is full
ZERO, ONE = np.uint64(0), np.uint64(1)

_UNDEFINED = np.uint64(2**31)  # in an image: some member has no target
_BYTE_FLAGS = 2**18  # sets up to which a flag is a byte, and not a bit
_DEEPEST = 2**16 - 1  # level whose end is kept, to spell a word


class DenseScratch(NamedTuple):
    rows: np.ndarray
    queue: np.ndarray
    seen: np.ndarray  # all zero between searches
    ends: np.ndarray  # of the levels in the queue


def dense_rows(k: int, n: int, parts: int = 4) -> np.ndarray:
    """Halves are quicker to use, and quarters to fill."""
    if (needed := 4 * parts * k << -(-n // parts)) > MEMORY_LIMIT:
        raise LimitExceeded(f"{k:,} letters are too many: their images take {format_bytes(needed)}", needed)
    return np.zeros((k, parts, 1 << -(-n // parts)), np.uint32)


def dense_scratch(k: int, n: int, room: int = 2**62, parts: int = 4) -> DenseScratch:
    """With a queue for `room` sets."""
    queue, size = np.empty(min(room, 2**n) + k + 1, np.uint32), max(2**n // 8, min(2**n, _BYTE_FLAGS + 1))
    # Where few sets are met, numpy's huge pages take longer to clear than the search does.
    is_sparse = room < min(2**n, 2 * size)
    pages = mmap.mmap(-1, size, access=mmap.ACCESS_COPY) if is_sparse else np.zeros(size, np.uint8)
    seen = np.frombuffer(pages, np.uint8)
    return DenseScratch(dense_rows(k, n, parts), queue, seen, np.empty(_DEEPEST + 1, np.int32))


def dense_search(bounds: Bounds) -> None:
    """Give `bounds` a shortest word or refute its question, if the memory suffices."""
    question, (k, n) = bounds.question, bounds.question.table.shape
    if (room := (bounds.limits.memory - 2**n // 8 - 2**19 - (16 * k << 8)) // 4) < 1:
        return
    scratch, start = dense_scratch(k, n, room), sum(1 << state for state in question.states.tolist())
    outside = 0 if question.within is None else sum(1 << q for q in np.flatnonzero(~question.within).tolist())
    word = np.empty(_DEEPEST, np.int32)
    search = partial(_spell, question.table, start, question.size, outside, scratch, word)
    if (length := bounds.workers.call(search, 5 * k << n)) == NONE:
        bounds.refute()
    elif 0 < length < _DEEPEST:
        bounds.offer(word[:length].copy())
        bounds.rule_out(length - 1)


@lean
def _spell(
    table: np.ndarray,
    start: int,
    size: int,
    outside: int,
    scratch: DenseScratch,
    word: np.ndarray,
    stop: Stop,
) -> int:
    """The word is read backwards: each set on its way is an image of one in the level before."""
    rows, queue, _, ends = scratch
    fill_rows(table, False, rows)
    length, tail = _search(np.uint64(start), size, np.uint64(outside), scratch, stop)
    reached = np.uint64(queue[tail])
    for depth in range(length - 1 if length < _DEEPEST else -1, -1, -1):
        place, letter = ends[depth + 1] - 1, 0
        while image_of(rows, letter, queue[place]) != reached:
            place, letter = (place - 1, 0) if letter == len(rows) - 1 else (place, letter + 1)
        word[depth], reached = letter, np.uint64(queue[place])
    return length


@lean
def lengths_to_size(
    tables: np.ndarray, size: int, scratch: DenseScratch, found: np.ndarray, stop: Stop
) -> None:
    """For each `narrow` table, the least length of a careful word that leaves at most `size` < n states."""
    everything = np.uint64((1 << tables.shape[2]) - 1)
    for index in range(len(tables)):
        fill_rows(tables[index], False, scratch.rows)
        found[index], tail = _search(everything, size, ZERO, scratch, stop)
        forget(scratch.queue, tail, scratch.seen)


@lean
def _search(
    start: np.uint64, size: int, outside: np.uint64, scratch: DenseScratch, stop: Stop
) -> tuple[int, np.uint64]:
    """The length, NONE or OPEN, and the number of sets in the queue. The set that answers follows them."""
    rows, queue, seen, ends = scratch
    head, tail, room = ZERO, enqueue(start, queue, ZERO, seen), np.uint64(len(queue) - len(rows))
    level_end, length = tail, 1
    while head < tail < room and not stopped(stop):
        members, ends[np.uint64(length & _DEEPEST)] = queue[head], level_end
        for letter in range(len(rows)):
            image = image_of(rows, letter, members)
            if image < _UNDEFINED:
                if popcount(image) <= size and not image & outside:
                    queue[tail] = image
                    return length, tail
                tail = enqueue(image, queue, tail, seen)
        head += ONE
        last = head == level_end
        level_end, length = tail if last else level_end, length + last
    return NONE if head == tail else OPEN, tail


@inlined
def image_of(rows: np.ndarray, letter: int, members: np.uint64) -> np.uint64:
    mask = np.uint64(rows.shape[2] - 1)
    shift, row, low = np.uint64(popcount(mask)), rows[np.uint64(letter)], np.uint64(members)
    if len(row) == 2:
        return np.uint64(row[0, low & mask] | row[1, low >> shift])
    high = low >> shift + shift
    of_low = row[0, low & mask] | row[1, low >> shift & mask]
    return np.uint64(of_low | row[2, high & mask] | row[3, high >> shift])


@inlined
def enqueue(members: np.uint64, queue: np.ndarray, tail: np.uint64, seen: np.ndarray) -> np.uint64:
    """The new tail. The set is kept only if it is new, with no branch on that."""
    queue[tail] = members
    if len(seen) <= _BYTE_FLAGS:
        known, seen[members] = np.uint64(seen[members]), 1
        return tail + ONE - known
    at, place = members >> np.uint64(3), members & np.uint64(7)
    flags = np.uint64(seen[at])
    seen[at] = flags | ONE << place
    return tail + (~flags >> place & ONE)


@inlined
def forget(queue: np.ndarray, count: np.uint64, seen: np.ndarray) -> None:
    if count > np.uint64(len(seen) >> 4):
        for at in range(len(seen)):
            seen[at] = 0
        return
    for place in range(count):
        seen[queue[place] >> np.uint32(0 if len(seen) <= _BYTE_FLAGS else 3)] = 0
