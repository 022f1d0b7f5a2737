"""Union-find on states. A partition is `(labels, members)`: each state's class, and a state of each class."""

import numpy as np

from .._runtime.jit import kernel, lean


@kernel
def singletons(n: int) -> tuple[np.ndarray, np.ndarray]:
    """`(parent, joins)`, with no join made."""
    return np.full(n, -1, np.int32), np.empty((n, 2), np.uint32)


@lean
def root_of(parent: np.ndarray, state: np.uint32) -> np.uint32:
    """A root holds minus the size of its class."""
    while parent[state] >= 0:
        above = np.uint32(parent[state])
        if parent[above] < 0:
            return above
        parent[state] = parent[above]
        state = np.uint32(parent[above])
    return state


@lean
def join(parent: np.ndarray, joins: np.ndarray, made: int, p: np.uint32, q: np.uint32) -> int:
    """Join two classes, and list their roots so that their images get joined too. Gives the joins made."""
    absorbed, kept = root_of(parent, p), root_of(parent, q)
    if absorbed == kept:
        return made
    if parent[absorbed] < parent[kept]:
        absorbed, kept = kept, absorbed
    parent[kept] += parent[absorbed]
    parent[absorbed] = kept
    joins[made, 0], joins[made, 1] = absorbed, kept
    return made + 1


@kernel
def partition(parent: np.ndarray, joins_made: int) -> tuple[np.ndarray, np.ndarray]:
    """Classes are numbered by their first states, which keeps neighbours close in memory."""
    n = len(parent)
    members = np.zeros(n - joins_made, np.uint32)
    if len(members) == 1:
        return np.zeros(n, np.uint32), members
    labels = np.full(n, n, np.uint32)
    classes = 0
    for state in range(n):
        root = root_of(parent, np.uint32(state))
        if labels[root] == n:
            labels[root], members[classes] = classes, state
            classes += 1
        labels[state] = labels[root]
    return labels, members
