"""Careful synchronization for a batch of partial tables."""

import numpy as np

from .._core.tables import narrow
from .._graphs.image_search import EXHAUSTED, FOUND, Goal, search_images
from .._runtime.jit import kernel
from .._runtime.machine import signed
from .._runtime.threads import Stop, for_blocks
from .bounds import Limits
from .heuristics.short_words import merge_by_short_words
from .question import Question
from .schedule import PATIENCE, has_word

_ROOM = 2**8  # images of what is left
_OPEN = 2


def careful_answers(tables: np.ndarray, threads: int, memory_limit: int) -> np.ndarray:
    """Whether each of the checked tables has a careful reset word.

    The stages "short words" and "smaller images" settle most in compiled code, and `has_word` takes the rest.
    """
    count, k, n = tables.shape
    answers = np.empty(count, np.int8)

    def first_stages(block: slice, stop: Stop) -> None:
        _first_stages(narrow(tables[block]), answers[block], stop)

    for_blocks(first_stages, count, 1000 + PATIENCE * k * n, threads)
    for index in np.flatnonzero(answers == _OPEN):
        answers[index] = has_word(Question(tables[index], complete=False), Limits(min(memory_limit, 2**62)))
    return answers.astype(np.bool_)


@kernel
def _first_stages(tables: np.ndarray, answers: np.ndarray, stop: np.ndarray) -> None:
    count, k, n = tables.shape
    everything, one = np.arange(n).astype(np.uint32), signed(1)
    one_state = Goal(one, np.ones(n, np.bool_), one, one)
    for index in range(count):
        states = merge_by_short_words(tables[index], everything, one, PATIENCE * k * n, stop)[1]
        ending = FOUND
        if len(states) > 1:
            room = signed(_ROOM if len(states) <= _ROOM else 4)
            ending = search_images(tables[index], states, one_state, room, room * k, stop)[0]
        answers[index] = 1 if ending == FOUND else 0 if ending == EXHAUSTED else _OPEN
