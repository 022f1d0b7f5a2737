"""Eppstein's algorithm: again and again, apply a shortest word that merges two of the states left.

There are two ways to find that word. Trying all words by length needs linear memory and, on a random
automaton, about n steps. The table of pairs needs quadratic memory and works on every automaton.

D. Eppstein, "Reset sequences for monotonic automata", SIAM Journal on Computing 19 (1990).
"""

from typing import NamedTuple

import numpy as np

from .._runtime.jit import kernel
from .._runtime.machine import stopped
from .._runtime.vectors import bit
from .images import drop_duplicates

MAX_PAIR_STATES = 2**16  # the queue holds each state of a pair in 16 bits
_DEEPEST = 64


class Pairs(NamedTuple):
    """A breadth-first search backwards from the diagonal, which goes only as far as it is asked to."""

    starts: np.ndarray  # the inverse table, from `preimages`
    sources: np.ndarray
    queue: np.ndarray  # queue[i] = (p, q) with p <= q, in order of distance; the diagonal comes first
    parents: np.ndarray  # some letter sends queue[i] to queue[parents[i]], which is one step closer
    seen: np.ndarray  # bit q(q - 1)/2 + p is set if the pair p < q is in the queue
    ends: np.ndarray  # the queue's head and tail


@kernel
def merge_by_trial(table: np.ndarray, patience: int, stop: np.ndarray) -> tuple[np.ndarray, np.ndarray, int]:
    """Merge until one state is left, or `patience` moves have not halved their number.

    Gives the word so far, the states left, and the most letters that one merge took.
    Of the shortest merging words, one that leaves the fewest states is taken.
    """
    k, n = table.shape
    images = np.empty(4 * n + 4 * _DEEPEST, np.uint32)  # the image under trial[:d] starts at d * count
    for state in range(n):
        images[state] = state
    marks = np.zeros(n, np.uint8)
    trial, best = np.empty(_DEEPEST, np.int32), np.empty(_DEEPEST, np.int32)
    word = np.empty(2 * n + _DEEPEST, np.int32)
    count, length, longest, goal = n, 0, 0, 1
    budget, milestone = patience, n // 2
    while count > 1 and goal <= min(_DEEPEST, len(word) - length) and (goal + 1) * count <= len(images):
        fewest, depth = count, 0
        trial[0] = -1
        while depth >= 0:
            trial[depth] += 1
            if trial[depth] == k:
                depth -= 1
                continue
            budget -= count
            if budget < 0 or stopped(stop):
                return word[:length], images[:count], longest
            for index in range(depth * count, (depth + 1) * count):
                images[index + count] = table[trial[depth], images[index]]
            if depth + 1 < goal:
                depth += 1
                trial[depth] = -1
                continue
            left = drop_duplicates(images, goal * count, count, marks)
            if left < fewest:
                fewest = left
                for index in range(goal):
                    best[index] = trial[index]
        if fewest == count:
            goal += 1
            continue
        for step in range(goal):
            word[length + step] = best[step]
            for index in range(count):
                images[index] = table[best[step], images[index]]
        count = drop_duplicates(images, 0, count, marks)
        length, longest, goal = length + goal, max(longest, goal), 1
        if count <= milestone:
            budget, milestone = patience, count // 2
    return word[:length], images[:count], longest


@kernel
def closest_pair_word(table: np.ndarray, pairs: Pairs, states: np.ndarray, stop: np.ndarray) -> np.ndarray:
    """A shortest word that merges two of `states`; empty if there is none."""
    k, n = table.shape
    queue, parents, ends = pairs.queue, pairs.parents, pairs.ends
    marks = np.zeros(n, np.uint8)
    for state in states:
        marks[state] = 1
    found, tail = n, ends[1]
    while found == tail or not marks[queue[found, 0]] & marks[queue[found, 1]]:
        if found < tail:
            found += 1
            continue
        _search_on(pairs, tail + tail // 8, stop)
        tail = ends[1]
        if found == tail:
            return np.empty(0, np.int32)

    length, index = 0, found
    while index >= n:
        length, index = length + 1, np.int64(parents[index])
    word, index = np.empty(length, np.int32), found
    for position in range(length):
        p, q = queue[index, 0], queue[index, 1]
        index = np.int64(parents[index])
        for letter in range(k):
            first, second = table[letter, p], table[letter, q]
            if min(first, second) == queue[index, 0] and max(first, second) == queue[index, 1]:
                word[position] = letter
                break
    return word


@kernel
def _search_on(pairs: Pairs, goal: int, stop: np.ndarray) -> None:
    """Go on until the queue is longer than `goal` or the search is over."""
    starts, sources, queue, parents, seen, ends = pairs
    head, tail = ends[0], ends[1]
    while head < tail <= goal and not stopped(stop):
        p, q = np.int64(queue[head, 0]), np.int64(queue[head, 1])
        for letter in range(len(starts)):
            for i in range(starts[letter, p], starts[letter, p + 1]):
                for j in range(starts[letter, q], starts[letter, q + 1]):
                    first, second = np.int64(sources[letter, i]), np.int64(sources[letter, j])
                    low, high = min(first, second), max(first, second)
                    cell = (high * (high - 1) >> 1) + low
                    if low < high and not seen[cell >> 6] & bit(cell):
                        seen[cell >> 6] |= bit(cell)
                        queue[tail, 0], queue[tail, 1], parents[tail] = low, high, head
                        tail += 1
        head += 1
    ends[0], ends[1] = head, tail
