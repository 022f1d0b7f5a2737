"""A random walk by words that are far too long to spell."""

import numpy as np
from numpy.typing import ArrayLike

from .._core.tables import unsigned
from .._graphs.images import apply_word
from .forward_search import distinct
from .letters import map_rank, membership

_POWERS = 2
_PRODUCTS = 3
_LATENCY = 16  # a step of a small set waits on memory for about as long as this many states take


class LongWords:
    """The maps of the letters, of high powers of two of them, and of products of all these.

    A round squares the powers and multiplies two products, so the words grow exponentially at a few
    passes each. A slow automaton that takes n³ random letters thus takes O(log n) rounds.
    """

    def __init__(self, table: np.ndarray) -> None:
        self.letters, n = table.shape
        self.rng = np.random.default_rng(n)
        # Powers of a letter that merges much soon repeat themselves.
        by_rank = sorted(range(self.letters), key=lambda letter: -map_rank(table[letter]))
        self.bases = by_rank[:_POWERS]
        self.maps = table[[*range(self.letters), *self.bases, *np.resize(by_rank[::-1], _PRODUCTS)]]

    def shrink(self, states: np.ndarray, rounds: int) -> np.ndarray:
        """An image of `states` under some word, ascending."""
        states = states.astype(np.uint32)
        count, n = self.maps.shape
        for _ in range(rounds):
            self._lengthen()
            if _LATENCY * len(states) < n:
                self._move(states, self.rng.integers(count, size=1 + n // (2 * (len(states) + _LATENCY))))
                states = distinct(np.sort(states))
                if len(states) == 1:
                    return states
        self._move(states, range(count - _PRODUCTS, count))
        return np.flatnonzero(membership(states, n)).astype(np.uint32)  # it may be too large to sort quickly

    def _lengthen(self) -> None:
        first_product = len(self.maps) - _PRODUCTS
        for power, base in enumerate(self.bases, self.letters):
            squared = self.maps[power].copy()
            self._move(squared, [power, base][: self.rng.integers(1, 3)])
            self.maps[power] = squared
        left, right = first_product + self.rng.permutation(_PRODUCTS)[:2]
        self._move(self.maps[left], [*self.rng.integers(first_product, size=self.rng.integers(3)), right])

    def _move(self, states: np.ndarray, rows: ArrayLike) -> None:
        apply_word(unsigned(self.maps), np.array(rows, np.int32), states)
