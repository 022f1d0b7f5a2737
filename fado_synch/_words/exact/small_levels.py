"""The steps of the bidirectional search while its levels are small, many in one call.

On small or slow automata these are all the steps, and driving each from Python would cost more than it does.
"""

import numpy as np

from ..._runtime.jit import kernel
from ..._runtime.machine import signed, stopped
from ..._runtime.vectors import LANES
from ..structures.inclusions import FIND_ONE, inclusions
from ..structures.subset_trie import BUCKET, Trie, build_trie
from .successors import Direction, retire_states, successors

# The first four fields of a `Level` and those of its `Trie`. Ctrl-C can crash the return of a named tuple.
Side = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray, int]


@kernel
def small_steps(
    table: np.ndarray,
    entries: np.ndarray,
    alive: np.ndarray,
    images: Direction,
    preimages: Direction,
    bias: int,
    most_pool: int,
    forward: Side,
    backward: Side,
    trail: np.ndarray,
    steps: np.ndarray,
    stop: np.ndarray,
) -> tuple[Side, Side, int, int, int]:
    """Deepen the smaller side until the sides meet, one is empty or too large, or `trail` or `steps` is full.

    Step i writes the tags of the sets that it follows to `trail`, and where they end to `steps[i]`: negated
    if it went backwards. Gives the sides, the number of steps, and the rows that meet, or -1.
    """
    k, n = table.shape
    done = used = 0
    key = query = signed(-1)
    while done < len(steps) and key < 0 and len(forward[2]) and len(backward[2]) and not stopped(stop):
        forwards = len(forward[2]) <= bias * len(backward[2])
        sets, tags, followed, history = (forward if forwards else backward)[:4]
        old, pool = len(history), len(history) + k * len(followed)
        if pool > most_pool or used + len(followed) > len(trail):
            break
        for row in followed:
            trail[used], used = tags[row], used + 1
        steps[done], done = used if forwards else -used, done + 1

        deeper, tags = np.empty((pool + LANES, sets.shape[1]), np.uint64), np.full(pool, -1, np.int32)
        for index in range(old):
            for word in range(sets.shape[1]):
                deeper[index, word] = sets[history[index], word]
        direction, zero = images if forwards else preimages, signed(0)
        count = successors(sets, followed, zero, len(followed), direction, deeper, tags, old, stop)
        signatures, struck = np.empty(count + BUCKET, np.uint64), np.zeros(count, np.bool_)
        nodes, smallest = build_trie(deeper, tags, zero, count, n, signatures, stop)
        trie = Trie(nodes, signatures, smallest)
        inclusions(trie, deeper, tags, deeper, zero, count, direction.pruning, struck, stop)
        followed, history, new, kept = np.empty(count, np.int32), np.empty(count, np.int32), 0, 0
        for index in range(count):
            followed[new] = history[kept] = index
            new, kept = new + (not struck[index] and tags[index] >= 0), kept + (not struck[index])
        side = deeper, tags[:count], followed[:new], history[:kept], nodes, signatures, smallest
        if forwards:
            forward = side
            retire_states(table, entries, alive, preimages.moves)
        else:
            backward = side
        sets, tags, trie = forward[0], forward[1], Trie(*forward[4:])
        end, task = len(backward[1]), signed(FIND_ONE)
        key, query = inclusions(trie, sets, tags, backward[0], zero, end, task, struck, stop)
    return forward, backward, done, key, query
