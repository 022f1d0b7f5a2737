"""Two bounded searches for each table of a batch with up to 30 states, before the dense search."""

import numpy as np

from ..._graphs.image_search import EXHAUSTED, FOUND, Goal, search_masks
from ..._graphs.masks import fill_rows
from ..._runtime.jit import inlined, kernel
from ..._runtime.machine import signed
from ..._runtime.threads import Stop
from ..exact.dense_search import NONE, OPEN, image_of

_IMAGES = 2**13
_LONG = 26  # letters; if so many images have come sooner, the exact search from both ends does better
_PREIMAGES = 4  # that are held at once, for each state
SLOW = -3  # in place of a length: it is open, and many letters give few images


@kernel
def quick_thresholds(tables: np.ndarray, rows: np.ndarray, found: np.ndarray, stop: Stop) -> None:
    """For each `narrow` table, its careful threshold, NONE, OPEN or SLOW."""
    count, k, n = tables.shape
    everything, one, room = np.arange(n).astype(np.uint32), signed(1), signed(_IMAGES)
    one_state = Goal(one, np.ones(n, np.bool_), one, one)
    held = np.empty((2, _PREIMAGES * n + 1), np.uint64)
    for index in range(count):
        ending, word, _ = search_masks(tables[index], everything, one_state, room, room, stop)
        found[index] = len(word) if ending == FOUND else NONE
        if ending != FOUND and ending != EXHAUSTED:
            fill_rows(tables[index], True, rows)
            length = _by_few_preimages(rows, n, held[0], held[1])
            found[index] = SLOW if length == OPEN and len(word) * k >= 2 * _LONG else length


@inlined
def _by_few_preimages(rows: np.ndarray, n: int, largest: np.ndarray, level: np.ndarray) -> int:
    """Backwards from the single states, for as long as few sets lie in no other, as in Černý's automaton."""
    count = width = n
    for state in range(n):
        largest[state] = level[state] = 1 << state
    for length in range(1, n**3):
        before = level[:width].copy()
        width = 0
        for move in range(len(before) * len(rows)):
            preimage, kept = image_of(rows, move % len(rows), before[move // len(rows)]), 0
            if preimage == (1 << n) - 1:
                return length
            is_new = True
            for place in range(count):
                is_new &= preimage & ~largest[place] != 0
            if is_new:
                for place in range(count):
                    largest[kept] = largest[place]
                    kept += largest[place] & ~preimage != 0
                largest[kept] = level[width] = preimage
                count, width = kept + 1, width + 1
                if max(count, width) == len(level):
                    return OPEN
        if not width:
            break
    return OPEN if width else NONE
