"""The inverse of a transition table."""

import numpy as np

from .._runtime.jit import kernel


@kernel
def preimages(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`(starts, sources)`: the letter x sends `sources[x, starts[x, q]:starts[x, q + 1]]` to q."""
    k, n = table.shape
    starts = np.zeros((k, n + 1), np.uint32)
    sources = np.empty((k, n), np.uint32)
    for letter in range(k):
        for state in range(n):
            starts[letter, table[letter, state]] += 1
        for state in range(n):
            starts[letter, state + 1] += starts[letter, state]
        for state in range(n - 1, -1, -1):
            target = table[letter, state]
            starts[letter, target] -= 1
            sources[letter, starts[letter, target]] = state
    return starts, sources
