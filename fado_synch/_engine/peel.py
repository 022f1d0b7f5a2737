"""Peeling the leaves of a map until only its cycles are left."""

import numpy as np

from .._runtime.jit import lean
from .._runtime.machine import signed


@lean
def count_preimages(step: np.ndarray, counts: np.ndarray) -> bool:
    """Fill `counts` with the in-degrees. False if one of them overflowed."""
    n = len(step)
    for state in range(n):
        counts[state] = 0
    for state in range(n):
        counts[step[state]] += 1
    total = np.uint32(0)
    for state in range(n):
        total = np.uint32(total + counts[state])
    return total == n


@lean
def peel(
    step: np.ndarray, counts: np.ndarray, queue: np.ndarray, outer_rounds: int, most_rounds: int
) -> tuple[int, int, int]:
    """List the states off the cycles in `queue`, each before its image, and bring their `counts` to 0.

    Gives how many there are, the greatest height, and how many went in the first `outer_rounds` rounds.
    `queue` has room for n + 1 states. At the height `most_rounds` it stops, finished or not.
    """
    tail = np.uint64(0)
    for state in range(len(step)):
        queue[tail] = state
        tail += np.uint64(counts[state] == 0)
    head = outer = np.uint64(0)
    height = 0
    while head < tail and height < most_rounds:
        end = tail
        for index in range(head, end):
            parent = step[queue[index]]
            left = counts[parent]
            counts[parent] = left - 1
            queue[tail] = parent
            tail += np.uint64(left == 1)
        head = end
        height += 1
        if height <= outer_rounds:
            outer = end
    return signed(tail), height, signed(outer)
