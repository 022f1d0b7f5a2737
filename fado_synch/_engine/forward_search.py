"""Merges a set of states by searching forwards, from two of them at a time or from all."""

from typing import NamedTuple

import numpy as np

from .._graphs.image_search import EXHAUSTED, FOUND, Goal, image_search, set_bytes
from .._graphs.images import apply_word
from .._runtime.threads import Stop

PAIR_BYTES = set_bytes(2)
_CALL_COST = 500 * PAIR_BYTES


class Merged(NamedTuple):
    words: list[np.ndarray]
    states: np.ndarray  # those that the words leave
    is_dead: bool  # whether no word merges the first two of them


def merge_states(
    table: np.ndarray, states: np.ndarray, at_once: int, budget: int, memory_limit: int, stop: Stop
) -> Merged:
    """Again and again, apply a shortest word that merges two of the first `at_once` of the distinct states.

    The `budget` is in bytes of the sets that are met, and the states that are moved count towards it.
    """
    states, anywhere, words = states.astype(np.uint32), np.ones(table.shape[1], np.bool_), list[np.ndarray]()
    while len(states) > 1 and budget >= 0:
        start, memory = states[:at_once], min(memory_limit, 2 * budget)
        smaller = Goal(1, anywhere, 1, len(start))
        ending, word, size = image_search(table, start, smaller, lambda search, _: search(stop), memory)
        budget -= size + _CALL_COST + states.nbytes * (len(word) + 2)
        if ending != FOUND or (budget < 0 and len(states) > 2):
            return Merged(words, states, ending == EXHAUSTED)
        apply_word(table, word, states)
        states = distinct(np.sort(states))
        words.append(word)
    return Merged(words, states, False)


def distinct(ascending: np.ndarray) -> np.ndarray:
    """Many times faster than `np.unique`, which hashes."""
    return ascending[np.append(True, ascending[1:] != ascending[:-1])]
