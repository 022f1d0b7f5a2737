"""Collapse: a high power of one map, the jump, leaves only its cycle states; then those are merged.

A short word and a jump map the cycle states to themselves, much as a random map would. The base map
turns them round their cycles until that induced map merges two of them.
"""

from typing import NamedTuple

import numpy as np

from .._runtime.jit import inlined, lean
from .._runtime.machine import signed
from .peel import count_preimages, peel

SEED = np.uint64(0x243F6A8885A308D3)
_WORDS = 40


class CollapseScratch(NamedTuple):
    """A *place* is an index into the list of cycle states, of which there may be n/8."""

    counts: np.ndarray  # by state, one byte each so that they stay in the cache
    queue: np.ndarray  # the peeled states, then the list of cycle states
    landing: np.ndarray  # by state: the place to which it jumps
    by_place: np.ndarray  # the rows named below
    words: np.ndarray  # the short words, each as its length and then its letters


# The image of all states so far; and for each merge, the turns before it and the word that made it.
SURVIVORS, TURNS, WORD = 0, 1, 2
_NEXT, _PREVIOUS, _STAMP, _MOVED = 3, 4, 5, 6
_INDUCED = _PREVIOUS  # which is free by then


def collapse_scratch(n: int) -> CollapseScratch:
    """12.5 bytes a state, of which a random automaton touches about 5."""
    return CollapseScratch(
        np.empty(n, np.uint8),
        np.empty(n + 1, np.uint32),
        np.empty(n, np.uint32),
        np.empty((7, min(n, max(n // 8, 256))), np.uint32),
        np.empty((_WORDS, _WORDS), np.uint32),
    )


@lean
def collapse(
    table: np.ndarray, step: np.ndarray, base: int, scratch: CollapseScratch, too_high: int
) -> tuple[int, int, int]:
    """Shrink the set of all states. `step` is the map of the letter `base`, or of some word if `base` is -1.

    Gives the number of survivors (0 if there were too many to try, or a tree is `too_high`), the power
    of `step` that the jump is, and the number of merges. The word is a jump; then turns, a short word
    and a jump for each merge; and last, the turns since the last merge.
    """
    n = len(step)
    counts, queue, landing = scratch.counts, scratch.queue, scratch.landing
    # The outer rounds hold most states. A few plain steps before each jump spare their landings.
    lead = signed(np.sqrt(np.sqrt(n)) * 0.7)
    if count_preimages(step, counts):
        peeled, height, outer = peel(step, counts, queue, lead, too_high)
    else:
        count_preimages(step, landing)
        peeled, height, outer = peel(step, landing, queue, lead, too_high)
        for state in range(n):
            counts[state] = landing[state]
    if height == too_high or n - peeled > scratch.by_place.shape[1]:
        return 0, height, 0
    lead = min(lead, height)
    cycles, previous = queue[peeled:n], scratch.by_place[_PREVIOUS]
    _list_cycles(step, cycles, height - lead, scratch)
    left, merges = len(cycles), 0
    scratch.by_place[TURNS, 0] = 0
    if left > 1 and len(table) > 1:
        for index in range(peeled - 1, outer - 1, -1):
            state = queue[np.uint64(index)]
            landing[state] = previous[landing[step[state]]]
        left, merges = _merge_places(table, step, base, lead, cycles, scratch)
    survivors = scratch.by_place[SURVIVORS]
    for index in range(left):
        survivors[index] = cycles[survivors[index]]
    return left, height, merges


@lean
def _list_cycles(step: np.ndarray, cycles: np.ndarray, power: int, scratch: CollapseScratch) -> None:
    """Make every place a survivor, and let each cycle state land `power` steps on."""
    counts, by_place = scratch.counts, scratch.by_place
    listed, state = 0, np.uint32(0)
    while listed < len(cycles):
        while not counts[state]:
            state = np.uint32(state + 1)
        start, member = listed, state
        while counts[member]:
            counts[member] = 0
            cycles[listed] = member
            by_place[SURVIVORS, listed], by_place[_STAMP, listed] = listed, 0
            by_place[_PREVIOUS, listed], by_place[_NEXT, listed] = listed - 1, listed + 1
            listed += 1
            member = np.uint32(step[member])
        by_place[_PREVIOUS, start], by_place[_NEXT, listed - 1] = listed - 1, start
        ahead = np.uint32(start + np.uint32(power) % np.uint32(listed - start))
        for place in range(start, listed):
            scratch.landing[cycles[place]] = ahead
            ahead = by_place[_NEXT, ahead]


@lean
def _merge_places(
    table: np.ndarray, step: np.ndarray, base: int, lead: int, cycles: np.ndarray, scratch: CollapseScratch
) -> tuple[int, int]:
    k, n = table.shape
    by_place = scratch.by_place
    survivors, moved, stamp = by_place[SURVIVORS], by_place[_MOVED], by_place[_STAMP]
    induced, following = by_place[_INDUCED], by_place[_NEXT]
    places = left = len(cycles)
    merges = turns = tries = 0
    budget = min(n + signed(2000 * np.sqrt(n)), min(n, 1000) ** 3)
    noise = SEED
    for word in range(_WORDS):
        length = scratch.words[word, 0] = 1 + (word + 1) // 2
        for place in range(places):
            induced[place] = cycles[place]
        for position in range(length + lead):
            row = step
            if position < length:
                # At either end of the word, the base letter would only turn or jump.
                avoid = base >= 0 and position in (0, length - 1)
                noise, letter = draw(noise, k - avoid)
                letter += avoid and letter >= base
                scratch.words[word, 1 + position], row = letter, table[letter]
            for place in range(places):
                induced[place] = row[induced[place]]
        for place in range(places):
            induced[place] = scratch.landing[induced[place]]
        budget -= places * (length + lead)

        patience = 4 * places  # a try merges something with a chance of about left² / (2 places)
        while patience > 0 and budget > 0:
            tries += 1
            distinct = np.uint64(0)
            for index in range(left):
                place = moved[distinct] = induced[survivors[index]]
                distinct += np.uint64(stamp[place] != tries)
                stamp[place] = tries
                survivors[index] = following[survivors[index]]
            budget -= left
            if signed(distinct) == left:
                turns += 1
                patience -= left * left
                continue
            left = signed(distinct)
            for index in range(left):
                survivors[index] = moved[index]
            by_place[TURNS, merges], by_place[WORD, merges] = turns, word
            merges, turns, patience = merges + 1, 0, 4 * places if left > 1 else 0
        if left == 1 or budget <= 0:
            break
    by_place[TURNS, merges] = turns
    return left, merges


@inlined
def draw(noise: np.uint64, letters: int) -> tuple[np.uint64, int]:
    """The next state of a linear congruential generator, and a letter chosen by it."""
    noise = noise * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return noise, signed(noise >> np.uint64(33)) * letters >> 31
