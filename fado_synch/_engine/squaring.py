"""The collapse for small tables: squaring a map takes more look-ups than peeling, but no branches."""

import numpy as np

from .._graphs.images import drop_duplicates
from .._runtime.jit import lean
from .._runtime.shuffles import LANES, count_equal, largest, look_up, row_of, spread
from .collapse import SEED, draw

MOST_STATES = 2**9
SCRATCH_ROWS = 7


@lean
def collapses_in_vectors(table: np.ndarray, scratch: np.ndarray) -> bool:
    """Whether a reset word was found, for up to `LANES` states. `scratch` has so many bytes.

    The map of a word w is a row of bytes. Each turn replaces w by wxwx, for some letter x.
    """
    k, n = table.shape
    a, b = row_of(table[0], scratch), row_of(table[min(1, k - 1)], scratch)
    word = a
    for _ in range(3):
        word = look_up(word, word, n)
    noise = SEED
    for attempt in range(16 + n // 2):
        noise, x = draw(noise, k if attempt >= 12 else min(k, 2))
        letter = a if x == 0 else b if x == 1 else row_of(table[x], scratch)
        word = look_up(letter, word, n)
        word = look_up(word, word, n)
        if attempt >= 3 and count_equal(word, spread(largest(word))) == LANES:
            return True
    return False


@lean
def collapses_by_squaring(table: np.ndarray, scratch: np.ndarray) -> bool:
    """Whether a reset word was found. `scratch` starts as uint16 zeros, of shape (SCRATCH_ROWS, n)."""
    k, n = table.shape
    jump, spare, place_of, marks = scratch[0], scratch[1], scratch[2], scratch[6]
    image, deep, survivors = scratch[3], scratch[4], scratch[5]
    a, b = table[0], table[min(1, k - 1)]

    # The jump a^16 leaves about n/9 states, its image. A *place* is an index into that.
    for state in range(n):
        spare[state] = a[a[state]]
    _square(spare, jump, n)
    _square(jump, spare, n)
    _square(spare, jump, n)
    places = drop_duplicates(jump[:n], image, marks)
    for place in range(places):
        place_of[image[place]] = place

    # A high power of "b, then jump" is a second jump, which leaves a handful.
    for place in range(places):
        deep[place] = place_of[jump[b[image[place]]]]
    for _ in range(2):
        _square(deep, spare, places)
        _square(spare, deep, places)
    for place in range(places):
        deep[place] = image[deep[place]]

    # After any word, both jumps put the few survivors back among the few, and some collide.
    left = drop_duplicates(deep[:places], survivors, marks)
    noise = SEED
    for attempt in range(16 + n // 2):
        if left == 1:
            break
        letters = k if attempt >= 12 else min(k, 2)  # two nearly always do, and are in the cache
        for _ in range(2 + attempt % 4):
            noise, x = draw(noise, letters)
            row = table[x]
            for index in range(left):
                survivors[index] = row[survivors[index]]
        for index in range(left):
            survivors[index] = deep[place_of[jump[survivors[index]]]]
        left = drop_duplicates(survivors[:left], survivors, marks)
    return left == 1


@lean
def _square(step: np.ndarray, squared: np.ndarray, size: int) -> None:
    for index in range(size):
        squared[index] = step[step[index]]
