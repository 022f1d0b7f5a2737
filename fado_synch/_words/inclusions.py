"""Finds the sets of a trie that lie inside the sets of a family.

The trie is walked with thousands of queries at once, one bit each. A query that reaches a bucket is
tested against all its sets in one vector operation.
"""

import numpy as np

from .._runtime.jit import inlined, kernel
from .._runtime.machine import lowest_bit, stopped
from .._runtime.vectors import LANES, ONE, bit, disjoint_lanes, intersect
from .trie import DEPTH, END, FIRST, SKIP, STATE

BLOCK = 64 * 64  # queries in one walk

FIND_ONE, STRIKE_SUPERSETS, STRIKE_SUBSETS = range(3)


def scratch_bytes(queries: int, width: int) -> int:
    """The most that `inclusions` allocates for so many sets of `width` words."""
    span = min(BLOCK // 64, queries // 64 + LANES)
    return 8 * ((128 * width + 2) * (span + 1) + min(queries, BLOCK) * (width + 1))


@kernel
def inclusions(
    nodes: np.ndarray,
    keys: np.ndarray,
    family: np.ndarray,
    task: int,
    tags: np.ndarray,
    struck: np.ndarray,
    stop: np.ndarray,
) -> tuple[int, int]:
    """FIND_ONE gives `(key, query)` such that the key lies inside `family[query]`, or `(-1, -1)`.

    For the other tasks the trie is the family's own, and `struck` is set for every set that is not
    minimal, or not maximal. Of equal sets, the one with the least tag is left.
    """
    width = family.shape[1]
    span = LANES * min(BLOCK // 64 // LANES, len(family) // (64 * LANES) + 1)  # words in a mask of queries
    deepest = min(len(nodes), 64 * width + 1)
    # One mask for each state (the queries that hold it), then one for each depth (those that get there).
    spare = np.empty((64 * width + deepest) * span + 8, np.uint64)
    masks = spare[(-np.int64(spare.ctypes.data) >> 3) & 7 :]  # aligned to a cache line
    root = 64 * width * span
    occupied = np.empty(deepest, np.uint64)  # for each depth, the words of its mask that are not zero
    outside = np.empty((min(len(family), BLOCK), width), np.uint64)  # the complements of the queries
    members = np.empty(len(outside), np.int64)
    index = 0
    while index < len(family) and not stopped(stop):
        for word in range(root + span):
            masks[word] = 0
        size, occupied[0] = 0, 0
        while index < len(family) and size < len(members):
            if task == FIND_ONE or not struck[index]:
                members[size] = index
                masks[root + (size >> 6)] |= bit(size)
                occupied[0] |= bit(size >> 6)
                for word in range(width):
                    states = family[index, word]
                    outside[size, word] = ~states
                    while states:
                        masks[(64 * word + lowest_bit(states)) * span + (size >> 6)] |= bit(size)
                        states &= states - ONE
                size += 1
            index += 1

        node = np.int64(0)
        while node < len(nodes) and not stopped(stop):
            depth = np.int64(nodes[node, DEPTH])
            mask = root + depth * span
            if depth:
                holders, words = nodes[node, STATE] * span, np.uint64(0)
                for at in range(0, span, LANES):
                    words |= intersect(masks, mask + at, mask - span + at, holders + at) << np.uint64(at)
                if not words:
                    node = np.int64(nodes[node, SKIP])
                    continue
                occupied[depth] = words
            for first in range(np.int64(nodes[node, FIRST]), np.int64(nodes[node, END]), LANES):
                bucket = bit(min(nodes[node, END] - first, LANES)) - ONE
                words = occupied[depth]
                while words:
                    word = lowest_bit(words)
                    words &= words - ONE
                    queries = masks[mask + word] & masks[root + word]
                    while queries:
                        slot = 64 * word + lowest_bit(queries)
                        queries &= queries - ONE
                        lanes = disjoint_lanes(keys, first, outside, slot) & bucket
                        while lanes:
                            key, query = first + lowest_bit(lanes), members[slot]
                            lanes &= lanes - ONE
                            if task == FIND_ONE:
                                return key, query
                            if task == STRIKE_SUBSETS:
                                if struck[key] or tags[key] > tags[query] or _differ(family, key, query):
                                    struck[key] = True
                                    bucket &= ~bit(key - first)
                            elif tags[query] > tags[key] or _differ(family, key, query):
                                struck[query] = True
                                masks[root + word] &= ~bit(slot)
                                break
            node += 1
    return -1, -1


@inlined
def _differ(family: np.ndarray, first: int, second: int) -> bool:
    difference = np.uint64(0)
    for word in range(family.shape[1]):
        difference |= family[first, word] ^ family[second, word]
    return difference != 0
