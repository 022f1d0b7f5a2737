"""Finds the sets of a trie that lie inside the sets of a family.

The trie is walked with thousands of queries at once, one bit each. A query that reaches a bucket is tested
against all its signatures at once, and against the few sets that pass.
"""

import numpy as np

from ..._runtime.jit import inlined, kernel
from ..._runtime.machine import lowest_bit, popcount, prefetch, stopped
from ..._runtime.vectors import LANES, ONE, aligned, bit, load, occupied, spread, store, transpose
from .subset_trie import BUCKET, DEEPEST, DEPTH, END, FIRST, SPAN, STATE, Trie

BLOCK = 64 * 64  # queries in one walk

FIND_ONE, STRIKE_SUPERSETS, STRIKE_SUBSETS, STRIKE_HOLDERS = range(4)


def scratch_bytes(queries: int, width: int) -> int:
    """The most that `inclusions` allocates for so many sets of `width` words."""
    span = min(BLOCK // 64, queries // 64 + LANES)
    return 8 * ((64 * width + DEEPEST + 3) * span + 2 * min(queries, BLOCK) + DEEPEST + 64)


@kernel
def inclusions(
    trie: Trie,
    keys: np.ndarray,
    tags: np.ndarray,
    family: np.ndarray,
    index: int,
    end: int,
    task: int,
    struck: np.ndarray,
    stop: np.ndarray,
) -> tuple[int, int]:
    """Compare `family[index:end]`, the queries, with the trie over `keys`.

    FIND_ONE gives `(key, query)` for a key that lies inside the query and has no negative tag, or `(-1, -1)`.
    STRIKE_HOLDERS sets `struck` for every query that holds a key.
    For the other tasks the family is the keys, and `struck` is set for every set that is not minimal, or
    not maximal. Of equal sets, the one with the least tag is left. Threads may share `struck`.
    """
    (nodes, signatures, least), width = trie, family.shape[1]
    span = LANES * min(BLOCK // 64 // LANES, (end - index) // (64 * LANES) + 1)  # words in a mask of queries
    # One mask for each state (the queries that hold it), then one for each depth (those that get there).
    masks = aligned(np.empty((64 * width + DEEPEST + 2) * span, np.uint64))
    root = 64 * width * span
    members = np.empty(min(end - index, BLOCK), np.int64)
    lacking = np.empty(len(members), np.uint64)  # the complements of the queries' signatures
    while index < end and not stopped(stop):
        size = 0
        while index < end and size < len(members):
            signature, states, at = np.uint64(0), 0, np.uint64((size & 63) * span + (size >> 6))
            for word in range(np.uint64(width)):
                part = masks[at + word * np.uint64(64 * span)] = family[np.uint64(index), word]
                signature, states = signature | part, states + popcount(part)
            members[size], lacking[size] = index, ~signature
            size += states >= least if task == FIND_ONE else not struck[index]
            index += 1
        # The bits of the unused slots are left as they fall, since no mask of a depth has them.
        used = -(-size // (64 * LANES)) * LANES
        for word in range(used):
            masks[root + word] = np.uint64(0) - np.uint64(word < size >> 6)
        if size & 63:
            masks[root + (size >> 6)] = bit(size) - ONE
        for word in range(width):
            for lane in range(0, used, LANES):
                transpose(masks, 64 * word * span + lane, span)

        node = np.int64(0)
        while node < len(nodes) and not stopped(stop):
            depth, beyond = np.int64(nodes[node, DEPTH]), node + nodes[node, SPAN]
            prefetch(nodes, 5 * beyond)
            mask, words = root + depth * span, np.uint64(0)
            above, holders = (mask - span, nodes[node, STATE] * span) if depth else (root, root)
            for lane in range(0, used, LANES):
                both = load(masks, above + lane) & load(masks, holders + lane)
                store(masks, mask + lane, both)
                words |= occupied(both) << np.uint64(lane)
            if not words:
                node = beyond
                continue
            for ahead in range(0, 2 * BUCKET, LANES):  # the sets of the children come before the bucket
                prefetch(signatures, nodes[node + (node + 1 < len(nodes)), FIRST] + ahead)
            for first in range(np.int64(nodes[node, FIRST]), np.int64(nodes[node, END]), BUCKET):
                bucket, left = bit(min(nodes[node, END] - first, BUCKET)) - ONE, words
                s0, s1 = load(signatures, first), load(signatures, first + LANES)
                s2, s3 = load(signatures, first + 2 * LANES), load(signatures, first + 3 * LANES)
                while left:
                    word = lowest_bit(left)
                    left &= left - ONE
                    queries = masks[np.uint64(mask + word)] & masks[np.uint64(root + word)]
                    while queries:
                        slot = np.uint64(64 * word + lowest_bit(queries))
                        queries &= queries - ONE
                        outside = spread(lacking[slot])
                        lanes = bucket & ~(
                            occupied(s0 & outside)
                            | occupied(s1 & outside) << np.uint64(LANES)
                            | occupied(s2 & outside) << np.uint64(2 * LANES)
                            | occupied(s3 & outside) << np.uint64(3 * LANES)
                        )
                        while lanes:
                            key, query = first + lowest_bit(lanes), members[slot]
                            lanes &= lanes - ONE
                            inside, equal = _compare(keys, key, family, query)
                            if not inside:
                                continue
                            if task == FIND_ONE:
                                if tags[key] >= 0:
                                    return key, query
                            elif task == STRIKE_SUBSETS:
                                if struck[key] or not equal or tags[key] > tags[query]:
                                    struck[key] = True
                                    bucket &= ~bit(key - first)
                            elif task == STRIKE_HOLDERS or not equal or tags[query] > tags[key]:
                                struck[query] = True
                                masks[root + word] &= ~bit(np.int64(slot))
                                break
            node += 1
    return -1, -1


@inlined
def _compare(keys: np.ndarray, key: int, family: np.ndarray, query: int) -> tuple[bool, bool]:
    """Whether the key lies inside the query, and whether they are equal."""
    width = family.shape[1]
    beyond = different = np.uint64(0)
    for at in range(0, width, LANES):
        small, large = load(keys, key * width + at), load(family, query * width + at)
        lanes = bit(min(width - at, LANES)) - ONE
        beyond |= occupied(small & ~large) & lanes
        different |= occupied(small ^ large) & lanes
    return beyond == 0, different == 0
