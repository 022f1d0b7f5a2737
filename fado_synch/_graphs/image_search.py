"""Plain breadth-first search over the images of a set, each a list of states or one word of bits.

It has no set-up to speak of, and small sets cost little however many states there are.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from .._runtime.interpreted import check_time, interpreted, is_small
from .._runtime.jit import inlined, kernel
from .._runtime.machine import popcount, prefetch, signed, stopped
from .._runtime.threads import Stop
from .._runtime.vectors import bit
from .masks import fill_rows
from .pair_set import home_slot
from .search_tree import word_to

_FIRST_ROOM, _GROWTH, _MOST_ROOM = 2**13, 16, 2**30  # sets
_MASK_STATES, _MASK_LETTERS = 63, 64  # up to which sets are words of bits; the top bit marks a missing target
_AHEAD = 16  # sets
FOUND, EXHAUSTED, FULL = range(3)  # a search ends with a word, with no image left, or at a limit

Result = tuple[int, np.ndarray, int]  # the ending, the word, and how much the search has held


class Goal(NamedTuple):
    """An image of at most `size` states, all `within` the flags, or any of fewer than `too_many`."""

    size: int
    within: np.ndarray
    least: int  # a smaller image is neither taken nor followed
    too_many: int


def set_bytes(states: int) -> int:
    return 32 + 4 * states


def image_search(
    table: np.ndarray, start: np.ndarray, goal: Goal, call: Callable, memory: int, moves: int = 2**62
) -> Result:
    """A shortest word, not empty, from the start to the goal, and the bytes of the sets that were met.

    It gives up past `moves` images, or if the sets would outgrow `memory`. `call` is as `Workers.call`.
    """
    (k, n), each = table.shape, set_bytes(len(start))
    most = 1 << (max(1, min(memory // each, _MOST_ROOM, moves, 2 << min(n, 30))).bit_length() - 1)
    room = min(most, _FIRST_ROOM)
    compiled = search_masks if n <= _MASK_STATES and k <= _MASK_LETTERS else search_images
    while True:
        search = partial(interpreted(compiled, is_small(table), _search_plainly), table, start, goal)
        ending, word, sets = call(partial(search, room, moves), min(room * k, moves) * (20 + 3 * len(start)))
        if ending != FULL or sets < room or room == most:  # more room helps only if that ran out
            return ending, word, sets * each
        room = min(most, _GROWTH * room)


def _search_plainly(
    table: np.ndarray, start: np.ndarray, goal: Goal, room: int, moves: int, stop: Stop
) -> Result:
    """`search_images`, move for move, in plain Python."""
    size, within, least, too_many = goal
    rows, allowed = table.tolist(), set(np.flatnonzero(within).tolist())
    sets, came_by, seen = [frozenset(start.tolist())], [0], set()
    for head, states in enumerate(sets):
        check_time()
        for move, row in enumerate(rows, head * len(rows)):
            if move >= moves or stop[0]:
                return FULL, np.empty(0, np.int32), len(sets)
            image = frozenset(map(row.__getitem__, states))
            if image in seen or max(image) >= len(row) or len(image) < least:
                continue
            if len(image) < too_many or (len(image) <= size and image <= allowed):
                return FOUND, word_to.__wrapped__(move, came_by, len(rows)), len(sets)
            if len(sets) == room:
                return FULL, np.empty(0, np.int32), len(sets)
            seen.add(image)
            sets.append(image)
            came_by.append(move)
    return EXHAUSTED, np.empty(0, np.int32), len(sets)


@kernel
def search_images(
    table: np.ndarray, start: np.ndarray, goal: Goal, room: int, moves: int, stop: Stop
) -> Result:
    """Set i is `states[ends[i]:ends[i + 1]]`. `room`, a power of two, bounds their number."""
    (k, n), (size, within, least, too_many) = table.shape, goal
    states, ends = np.empty((room + 1) * len(start) + 1, np.uint32), np.empty(room + 2, np.int64)
    came_by = np.empty(room + 1, np.int64)
    slots = np.zeros(2 * room, np.int64)  # a hash set, at most half full: a set's hash, and below its number
    stamps = np.zeros(n, np.int64)  # by state: 1 + the last move whose image holds it
    for index in range(len(start)):
        states[index] = start[index]
    ends[0], ends[1], head, tail = 0, len(start), 0, 1  # the start is not hashed, and may come once more
    while head < tail:
        for letter in range(k):
            move = head * k + letter
            if move >= moves or stopped(stop):
                return FULL, np.empty(0, np.int32), tail
            if len(start) == 2 and head + _AHEAD < tail:  # pairs would spend their time waiting for memory
                p, q = states[ends[head + _AHEAD]], states[ends[head + _AHEAD + 1] - 1]
                prefetch(slots, home_slot(slots, _hash(table[letter, p]) + _hash(table[letter, q])))
            end, hashed, inside = np.uint64(ends[tail]), 0, True
            for index in range(np.uint64(ends[head]), np.uint64(ends[head + 1])):
                target = states[end] = table[np.uint64(letter), states[index]]
                if target >= n:
                    break
                new = np.uint64(stamps[target] <= move)
                stamps[target] = move + 1
                end, hashed = end + new, hashed + signed(new) * _hash(target)
                inside &= within[target]
            else:
                count = signed(end) - ends[tail]
                if count < least:
                    continue
                if count < too_many or (count <= size and inside):
                    return FOUND, word_to(move, came_by, k), tail
                slot = home_slot(slots, hashed)
                while slots[slot]:
                    old = slots[slot] ^ hashed << 31
                    if 0 <= old < tail and ends[old + 1] - ends[old] == count:
                        shared = 0
                        for index in range(np.uint64(ends[old]), np.uint64(ends[old + 1])):
                            shared += stamps[states[index]] > move
                        if shared == count:
                            break
                    slot = (slot + 1) & (len(slots) - 1)
                else:
                    if tail == room:
                        return FULL, np.empty(0, np.int32), tail
                    slots[slot], came_by[tail], ends[tail + 1] = hashed << 31 | tail, move, end
                    tail += 1
        head += 1
    return EXHAUSTED, np.empty(0, np.int32), tail


@inlined
def _hash(state: int) -> int:
    """The hash of a set is the sum of those of its states."""
    mixed = np.uint64(state + 1) * np.uint64(0x9E3779B97F4A7C15)
    return signed(mixed ^ mixed >> np.uint64(29))


@kernel
def search_masks(
    table: np.ndarray, start: np.ndarray, goal: Goal, room: int, moves: int, stop: Stop
) -> Result:
    """`search_images`, move for move. An image is put together from those of each four states."""
    (k, n), (size, within, least, too_many) = table.shape, goal
    rows, outside = np.zeros((k, (n + 3) // 4, 16), np.uint64), np.uint64(0)
    for state in range(n):
        outside |= np.uint64(0) if within[state] else bit(state)
    fill_rows(table, False, rows)
    sets, came_by = np.empty(room + 1, np.uint64), np.empty(room + 1, np.int64)
    slots = np.zeros(2 * room, np.int32)
    sets[0], head, tail = 0, 0, 1
    for state in start:
        sets[0] |= bit(signed(state))
    while head < tail:
        for letter in range(k):
            move = head * k + letter
            if move >= moves or stopped(stop):
                return FULL, word_to(move, came_by, k), tail  # which tells the depth
            members, image = sets[np.uint64(head)], np.uint64(0)
            for four in range(np.uint64(rows.shape[1])):
                image |= rows[np.uint64(letter), four, members & np.uint64(15)]
                members >>= np.uint64(4)
            count = popcount(image)
            if image & bit(63) or count < least:
                continue
            if count < too_many or (count <= size and not image & outside):
                return FOUND, word_to(move, came_by, k), tail
            slot = home_slot(slots, signed(image))
            while slots[slot] and sets[slots[slot]] != image:
                slot = (slot + 1) & (len(slots) - 1)
            if not slots[slot]:
                if tail == room:
                    return FULL, word_to(move, came_by, k), tail
                slots[slot], sets[tail], came_by[tail] = tail, image, move
                tail += 1
        head += 1
    return EXHAUSTED, np.empty(0, np.int32), tail
