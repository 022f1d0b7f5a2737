"""Eppstein's rule without the table of pairs: a shortest merging word is found by trying all words by length.

That needs linear memory and, on a random automaton, about n steps for each merge.
"""

import numpy as np

from ..._graphs.images import drop_duplicates
from ..._runtime.jit import kernel
from ..._runtime.machine import stopped

_DEEPEST = 64


@kernel
def merge_by_short_words(
    table: np.ndarray, start: np.ndarray, size: int, patience: int, stop: np.ndarray
) -> tuple[np.ndarray, np.ndarray, int]:
    """Merge the `start` until `size` states are left, or `patience` moves have not halved their number.

    Gives the word so far, the states left, and the most letters that one merge took.
    Of the shortest merging words that are defined on them all, one that leaves the fewest is taken.
    """
    k, n = table.shape
    images = np.empty(4 * n + 4 * _DEEPEST, np.uint32)  # the image under tried[:d] starts at d * count
    for index in range(len(start)):
        images[index] = start[index]
    marks = np.zeros(n, np.uint8)
    tried, best = np.empty(_DEEPEST, np.int32), np.empty(_DEEPEST, np.int32)
    word = np.empty(2 * n + _DEEPEST, np.int32)
    count, length, longest, goal = len(start), 0, 0, 1
    budget, milestone = patience, count // 2
    while count > size and goal <= min(_DEEPEST, len(word) - length) and (goal + 1) * count <= len(images):
        fewest, depth, last = count, 0, images[goal * count : (goal + 1) * count]
        tried[0] = -1
        while depth >= 0:
            tried[depth] += 1
            if tried[depth] == k:
                depth -= 1
                continue
            budget -= count
            if budget < 0 or stopped(stop):
                return word[:length], images[:count], longest
            letter, highest = table[tried[depth]], np.uint32(0)
            for index in range(np.uint64(depth * count), np.uint64((depth + 1) * count)):
                target = images[np.uint64(index) + np.uint64(count)] = letter[images[index]]
                highest = max(highest, target)
            if highest >= n:
                continue
            if depth + 1 < goal:
                depth += 1
                tried[depth] = -1
                continue
            left = drop_duplicates(last, last, marks)
            if left < fewest:
                fewest = left
                for index in range(goal):
                    best[index] = tried[index]
        if fewest == count:
            goal += 1
            continue
        for step in range(goal):
            word[length + step] = best[step]
            for index in range(count):
                images[index] = table[best[step], images[index]]
        count = drop_duplicates(images[:count], images, marks)
        length, longest, goal = length + goal, max(longest, goal), 1
        if count <= milestone:
            budget, milestone = patience, count // 2
    return word[:length], images[:count], longest
