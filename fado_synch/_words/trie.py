"""A static trie over a family of bitsets, for finding those that lie inside a given set.

Nodes are stored in preorder. Every set below a node holds the node's state. A node also has a bucket:
the few sets that went to none of its children. Neither the choice of states nor the size of the
buckets bears on the answers, only on the speed.
"""

import numpy as np

from .._runtime.jit import inlined, kernel
from .._runtime.machine import lowest_bit, stopped
from .._runtime.vectors import LANES, bit

# A node's fields. SKIP is the next node outside its subtree; FIRST:END is its bucket.
STATE, DEPTH, SKIP, FIRST, END = range(5)

_SAMPLE = 31  # sets that choose a child's state; their counts fill five bits


@kernel
def build_trie(family: np.ndarray, tags: np.ndarray, stop: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Reorder `family` and its `tags` in place, and give the nodes and the *keys*: the sets as columns."""
    count, width = family.shape
    nodes = np.empty((count + 1, 5), np.int32)  # each child splits a range in two
    path = np.empty(min(count, 64 * width) + 1, np.int64)
    nodes[0, STATE], nodes[0, DEPTH], nodes[0, FIRST], nodes[0, END] = 0, 0, 0, count
    path[0], depth, total = 0, 0, 1
    while depth >= 0:
        node = path[depth]
        first, end, state = np.int64(nodes[node, FIRST]), np.int64(nodes[node, END]), -1
        if end - first > LANES and not stopped(stop):
            state = _halving_state(family, first, end)
        if state < 0:
            nodes[node, SKIP] = total
            depth -= 1
            continue
        nodes[node, FIRST] = _partition(family, tags, first, end, state)
        depth += 1
        path[depth] = total
        nodes[total, STATE], nodes[total, DEPTH] = state, depth
        nodes[total, FIRST], nodes[total, END] = first, nodes[node, FIRST]
        total += 1

    keys = np.zeros((width, count + LANES), np.uint64)
    for index in range(count):
        for word in range(width):
            keys[word, index] = family[index, word]
    return nodes[:total], keys


@inlined
def _halving_state(family: np.ndarray, first: int, end: int) -> int:
    """The state that splits a sample most evenly, or -1 if none splits it."""
    best, best_score = -1, 0
    for word in range(family.shape[1]):
        c0 = c1 = c2 = c3 = c4 = np.uint64(0)  # the binary digits of 64 counts at once
        for draw in range(_SAMPLE):
            carry = family[first + draw * (end - first) // _SAMPLE, word]
            c0, carry = c0 ^ carry, c0 & carry
            c1, carry = c1 ^ carry, c1 & carry
            c2, carry = c2 ^ carry, c2 & carry
            c3, carry = c3 ^ carry, c3 & carry
            c4 ^= carry
        leaders, score = ~np.uint64(0), 0
        for digits in (c3 ^ c4, c2 ^ c4, c1 ^ c4, c0 ^ c4):  # those of min(count, 31 - count)
            score *= 2
            if leaders & digits:
                leaders &= digits
                score += 1
        if score > best_score:
            best, best_score = 64 * word + lowest_bit(leaders), score
    return best


@inlined
def _partition(family: np.ndarray, tags: np.ndarray, first: int, end: int, state: int) -> int:
    """Bring the sets that hold the state to the front, without a branch to mispredict; gives their end."""
    middle = first
    for index in range(first, end):
        holds = family[index, state >> 6] & bit(state) != 0
        for word in range(family.shape[1]):
            family[index, word], family[middle, word] = family[middle, word], family[index, word]
        tags[index], tags[middle] = tags[middle], tags[index]
        middle += holds
    return middle
