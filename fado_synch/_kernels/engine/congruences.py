"""Congruences by union-find. A partition is `(labels, members)`: each state's class, and a state of each."""

import numpy as np

from ..jit import kernel, lean


@kernel
def closure(table: np.ndarray, p: int, q: int) -> tuple[np.ndarray, np.ndarray]:
    """The finest congruence that joins p and q."""
    k, n = table.shape
    parent, joins = np.full(n, -1, np.int32), np.empty((n, 2), np.uint32)
    done, made = 0, _join(parent, joins, np.int64(0), np.uint32(p), np.uint32(q))
    while done < made < n - 1:
        absorbed, kept = joins[done, 0], joins[done, 1]
        done += 1
        for letter in range(k):
            made = _join(parent, joins, made, table[letter, absorbed], table[letter, kept])
    return _partition(parent, made)


@kernel
def fold(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The finest congruence on whose classes every letter is a permutation, as in Stallings folding."""
    k, n = table.shape
    parent, joins = np.full(n, -1, np.int32), np.empty((n, 2), np.uint32)
    entry = np.full((n, k), n, np.uint32)  # by root and letter: a state that the letter sends into the class
    done = made = np.int64(0)
    for letter in range(k):
        for state in range(n):
            made = _enter(parent, joins, made, entry, letter, np.uint32(state), table[letter, state])
    while done < made < n - 1:
        absorbed, kept = joins[done, 0], joins[done, 1]
        done += 1
        for letter in range(k):
            made = _join(parent, joins, made, table[letter, absorbed], table[letter, kept])
            if entry[absorbed, letter] != n:
                made = _enter(parent, joins, made, entry, letter, entry[absorbed, letter], kept)
    return _partition(parent, made)


@kernel
def merges_within_classes(table: np.ndarray, labels: np.ndarray, classes: int) -> bool:
    """Whether some letter sends two states of one class to the same state."""
    k, n = table.shape
    first, following = np.full(classes, n, np.uint32), np.empty(n, np.uint32)
    for state in range(n):
        following[state] = first[labels[state]]
        first[labels[state]] = state
    for letter in range(k):
        entered_by = np.full(n, classes, np.uint32)
        for label in range(classes):
            member = first[label]
            while member != n:
                if entered_by[table[letter, member]] == label:
                    return True
                entered_by[table[letter, member]] = label
                member = following[member]
    return False


@lean
def _root(parent: np.ndarray, state: np.uint32) -> np.uint32:
    """A root holds minus the size of its class."""
    while parent[state] >= 0:
        above = np.uint32(parent[state])
        if parent[above] < 0:
            return above
        parent[state] = parent[above]
        state = np.uint32(parent[above])
    return state


@lean
def _join(parent: np.ndarray, joins: np.ndarray, made: int, p: np.uint32, q: np.uint32) -> int:
    """Join two classes, and list their roots so that their images get joined too. Gives the joins made."""
    absorbed, kept = _root(parent, p), _root(parent, q)
    if absorbed == kept:
        return made
    if parent[absorbed] < parent[kept]:
        absorbed, kept = kept, absorbed
    parent[kept] += parent[absorbed]
    parent[absorbed] = kept
    joins[made, 0], joins[made, 1] = absorbed, kept
    return made + 1


@lean
def _enter(
    parent: np.ndarray,
    joins: np.ndarray,
    made: int,
    entry: np.ndarray,
    letter: int,
    source: np.uint32,
    target: np.uint32,
) -> int:
    root = _root(parent, target)
    if entry[root, letter] == len(parent):
        entry[root, letter] = source
        return made
    return _join(parent, joins, made, source, entry[root, letter])


@kernel
def _partition(parent: np.ndarray, joins_made: int) -> tuple[np.ndarray, np.ndarray]:
    """Classes are numbered by their first states, which keeps neighbours close in memory."""
    n = len(parent)
    members = np.zeros(n - joins_made, np.uint32)
    if len(members) == 1:
        return np.zeros(n, np.uint32), members
    labels = np.full(n, n, np.uint32)
    classes = 0
    for state in range(n):
        root = _root(parent, np.uint32(state))
        if labels[root] == n:
            labels[root], members[classes] = classes, state
            classes += 1
        labels[state] = labels[root]
    return labels, members
