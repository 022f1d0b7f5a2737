"""The finish of the exact search: the last lengths, tried depth first on blocks of preimages."""

from typing import NamedTuple

import numpy as np

from ..._runtime.threads import Workers
from ..bounds import Bounds
from .levels import Level, step_bytes, thread_bytes
from .successors import Direction

_BLOCK, _LEAST_BLOCK = 2**14, 2**7  # sets at each depth
_PARTS = 64  # for the threads; about so many, or more
_PRUNED_FANOUT = 64  # a block is pruned if so many words follow each of its sets


def search_depth_first(
    bounds: Bounds, images: Level, preimages: Level, direction: Direction, spare_bytes: int
) -> bool:
    """Try every length that the bounds leave open. False if that takes more than the spare bytes."""
    k, width, count = direction.k, images.sets.shape[1], len(preimages.followed)
    left, block = bounds.longest_wanted - images.depth - preimages.depth, max(_BLOCK, k)
    while (needed := left * step_bytes(block, width) - (left - 1) * thread_bytes(block, width)) > spare_bytes:
        if block // 2 < max(_LEAST_BLOCK, k):
            return False
        block //= 2
    size = max(1, min(block // k, max(count // _PARTS, block // k ** min(left, 16))))
    firsts, workers = range(0, count, size), bounds.workers.at_most(spare_bytes // needed)
    descent = _Descent(images, direction, bounds.question.n, block // k, workers.at_most(1))

    def search_part(first: int) -> np.ndarray | None:
        part = preimages.following(preimages.followed[first : first + size])
        word = descent.shortest_word(part, bounds.longest_wanted)
        bounds.show("depth first", " sets", first, count)
        return word

    # Each part is searched under a bound that depends only on the parts before it, whatever the threads do.
    while bounds.is_open and (found := workers.first(search_part, firsts, 200 * count * k ** min(left, 30))):
        bounds.offer(found[1])
        firsts = firsts[found[0] + 1 :]
    bounds.rule_out(bounds.longest_wanted)
    return True


class _Descent(NamedTuple):
    images: Level
    direction: Direction
    n: int
    followed: int  # sets at a time
    workers: Workers

    def shortest_word(self, level: Level, longest: int) -> np.ndarray | None:
        """Among those through the sets that `level` follows, if one has at most `longest` letters."""
        images, direction, n, followed, workers = self
        best = None
        for first in range(0, len(level.followed), followed):
            left = longest - images.depth - level.depth
            if left <= 0:
                break
            deeper = level.following(level.followed[first : first + followed]).step(direction, workers)
            if direction.k ** min(left - 1, 16) >= _PRUNED_FANOUT:
                deeper = deeper.indexed(n, workers).pruned(direction, workers, False)
            word = images.word_into(deeper, direction.k, workers)
            if word is None and left > 1:
                word = self.shortest_word(deeper, longest)
            if word is not None:
                best, longest = word, len(word) - 1
        return best
