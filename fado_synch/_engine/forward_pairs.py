"""A forward search from one pair, and words applied to sets."""

from typing import NamedTuple

import numpy as np

from .._graphs.pair_set import add_pair, clear_pairs, home_slot, pair_key, pair_states
from .._runtime.jit import lean
from .._runtime.machine import prefetch, stopped

DEAD, FULL = -1, -2
BYTES_A_PAIR = 32
_AHEAD = 16


class ForwardScratch(NamedTuple):
    pairs: np.ndarray  # in the order in which they are met
    came_by: np.ndarray  # by pair: the index of the pair before it, times k, plus the letter
    slots: np.ndarray  # a hash set of the pairs; empty between searches


def forward_scratch(room: int) -> ForwardScratch:
    """For `room` pairs, a power of two."""
    return ForwardScratch(np.empty(room, np.int64), np.empty(room, np.int64), np.zeros(2 * room, np.int64))


@lean
def search_pair(
    table: np.ndarray, p: int, q: int, scratch: ForwardScratch, stop: np.ndarray
) -> tuple[int, int]:
    """The move that merges p and q, coded as in `came_by`, or DEAD or FULL; and how many pairs were met."""
    k = len(table)
    pairs, came_by, slots = scratch
    pairs[0] = pair_key(p, q)
    add_pair(slots, pairs[0])
    head, tail, end = 0, 1, DEAD
    while head < tail and end == DEAD:
        if head + 2 * _AHEAD < tail:
            far_s, far_t = pair_states(pairs[head + 2 * _AHEAD])
            near_s, near_t = pair_states(pairs[head + _AHEAD])
            for letter in range(k):
                prefetch(table[letter], far_s)
                prefetch(table[letter], far_t)
                prefetch(slots, home_slot(slots, pair_key(table[letter, near_s], table[letter, near_t])))
        s, t = pair_states(pairs[head])
        for letter in range(k):
            if table[letter, s] == table[letter, t]:
                end = head * k + letter
                break
            if tail == len(pairs) or stopped(stop):
                end = FULL
                break
            pairs[tail], came_by[tail] = pair_key(table[letter, s], table[letter, t]), head * k + letter
            tail += add_pair(slots, pairs[tail])
        head += 1
    if end >= 0:  # after DEAD or FULL, the scratch is not used again
        clear_pairs(slots, pairs[:tail])
    return end, tail


@lean
def apply_word(table: np.ndarray, word: np.ndarray, states: np.ndarray) -> None:
    """Move the states, in place."""
    for letter in word:
        row = table[letter]
        for index in range(len(states)):
            states[index] = row[states[index]]
