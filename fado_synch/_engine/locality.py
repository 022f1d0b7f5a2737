"""Renumbering for the cache: one long walk waits for memory at every step, but many at once do not."""

import numpy as np

from .._runtime.jit import kernel
from .._runtime.machine import prefetch

_WALKERS = 32


@kernel
def order_along(letter: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`(labels, members)`: a renumbering in which the letter mostly leads to the next number."""
    n = len(letter)
    labels, members = np.full(n, n, np.uint32), np.empty(n, np.uint32)
    at = np.zeros(_WALKERS, np.uint32)
    share, fresh = -(-n // _WALKERS), np.uint32(0)
    for step in range(share):
        for walker in range(_WALKERS):
            label, state = walker * share + step, at[walker]
            if label >= n:
                break
            if labels[state] != n:
                while labels[fresh] != n:
                    fresh = np.uint32(fresh + 1)
                state = fresh
            labels[state], members[label], at[walker] = label, state, letter[state]
            prefetch(letter, at[walker])
            prefetch(labels, at[walker])
    return labels, members
