"""A heuristic's word can reach an easy goal well before its end."""

from functools import partial

import numpy as np

from ..._graphs.images import WordAction, drop_duplicates
from ..._runtime.jit import kernel
from ..._runtime.machine import stopped
from ..bounds import Bounds

_MOST_MOVES = 2**29  # of single states, to find where a word first avoids a set


def cut_at_first_answer(bounds: Bounds) -> None:
    """Offer `bounds` the shortest prefix of its word that answers the question."""
    question, word = bounds.question, bounds.word
    assert word is not None
    within = question.goal().within
    most, action = min(question.size, int(within.sum())), WordAction(question.table)
    # Sets never grow, so bisection finds the last prefix that leaves too many states.
    states, first, end = question.states, 0, len(word)
    middle = end - 1  # which is where most words get there
    while len(states) > most and end - first > 1:
        later = bounds.workers.call(lambda _: action.image(states.copy(), word[first:middle]), 0)  # noqa: B023
        states, first, end = (later, middle, end) if len(later) > most else (states, first, middle)
        middle = (first + end) // 2
    rest = word[first : first + 1 + _MOST_MOVES // len(states)]
    search = partial(_letters_to_goal, question.table, rest, states, most, within)
    if length := bounds.workers.call(search, len(rest) * len(states)):
        bounds.offer(word[: first + length])


@kernel
def _letters_to_goal(
    table: np.ndarray, word: np.ndarray, states: np.ndarray, most: int, within: np.ndarray, stop: np.ndarray
) -> int:
    marks, count, length = np.zeros(len(within), np.uint8), len(states), 0
    while length < len(word) and not stopped(stop):
        is_inside = True
        for index in range(count):
            states[index] = table[word[length], states[index]]
            is_inside &= within[states[index]]
        count, length = drop_duplicates(states[:count], states, marks), length + 1
        if is_inside and count <= most:
            return length
    return 0
