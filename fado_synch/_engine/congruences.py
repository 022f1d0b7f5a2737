"""Congruences, each as a partition `(labels, members)`."""

import numpy as np

from .._runtime.jit import kernel, lean
from .._runtime.machine import signed
from .union_find import join, partition, root_of, singletons


@kernel
def closure(table: np.ndarray, pairs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The finest congruence that joins the two states in each row of `pairs`."""
    k, n = table.shape
    parent, joins = singletons(n)
    done = made = signed(0)
    for index in range(len(pairs)):
        made = join(parent, joins, made, np.uint32(pairs[index, 0]), np.uint32(pairs[index, 1]))
    while done < made < n - 1:
        absorbed, kept = joins[done, 0], joins[done, 1]
        done += 1
        for letter in range(k):
            made = join(parent, joins, made, table[letter, absorbed], table[letter, kept])
    return partition(parent, made)


@kernel
def fold(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The finest congruence on whose classes every letter is a permutation, as in Stallings folding."""
    k, n = table.shape
    parent, joins = singletons(n)
    entry = np.full((n, k), n, np.uint32)  # by root and letter: a state that the letter sends into the class
    done = made = signed(0)
    for letter in range(k):
        for state in range(n):
            made = _enter(parent, joins, made, entry[:, letter], np.uint32(state), table[letter, state])
    while done < made < n - 1:
        absorbed, kept = joins[done, 0], joins[done, 1]
        done += 1
        for letter in range(k):
            made = join(parent, joins, made, table[letter, absorbed], table[letter, kept])
            if entry[absorbed, letter] != n:
                made = _enter(parent, joins, made, entry[:, letter], entry[absorbed, letter], kept)
    return partition(parent, made)


def merges_within_classes(table: np.ndarray, labels: np.ndarray) -> bool:
    """Whether some letter sends two states of one class to the same state."""
    moves = (np.sort(row.astype(np.int64) << 32 | labels) for row in table)
    return any((each[1:] == each[:-1]).any() for each in moves)


@lean
def rename_moves(table: np.ndarray, labels: np.ndarray, members: np.ndarray, renamed: np.ndarray) -> None:
    for letter in range(len(table)):
        for index in range(len(members)):
            renamed[letter, index] = labels[table[letter, members[index]]]


@lean
def _enter(
    parent: np.ndarray, joins: np.ndarray, made: int, entry: np.ndarray, source: np.uint32, target: np.uint32
) -> int:
    root = root_of(parent, target)
    if entry[root] == len(parent):
        entry[root] = source
        return made
    return join(parent, joins, made, source, entry[root])
