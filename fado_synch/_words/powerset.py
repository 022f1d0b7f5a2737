"""Plain breadth-first search over the images of all states, each one machine word.

On a small automaton it ends before the bidirectional search would be set up.
"""

import numpy as np

from .._graphs.trails import word_to
from .._runtime.jit import kernel
from .._runtime.machine import lowest_bit
from .._runtime.vectors import ONE, bit

_SPREAD = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio


@kernel
def powerset_word(table: np.ndarray, bits: int) -> np.ndarray:
    """A shortest reset word for 2 to 64 states; empty if the first 2^bits images do not show one."""
    k, n = table.shape
    most = 1 << bits
    sets, origins = np.empty(most + 1, np.uint64), np.empty(most + 1, np.int32)
    slots = np.zeros(2 * most, np.uint64)  # a hash set, at most half full
    sets[0], tail = ~np.uint64(0) >> np.uint64(64 - n), 1
    head = letter = 0
    for origin in range(most):
        if head == tail:
            break
        image, members = np.uint64(0), sets[head]
        while members:
            image |= bit(np.int64(table[letter, lowest_bit(members)]))
            members &= members - ONE
        if not image & (image - ONE):
            return word_to(np.int64(origin), origins, k)
        slot = np.int64(image * _SPREAD >> np.uint64(63 - bits))
        while slots[slot] and slots[slot] != image:
            slot = (slot + 1) & (2 * most - 1)
        if not slots[slot]:
            slots[slot], sets[tail], origins[tail] = image, image, origin
            tail += 1
        letter += 1
        if letter == k:
            head, letter = head + 1, 0
    return np.empty(0, np.int32)
