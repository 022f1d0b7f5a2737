"""Exact samplers of initially connected automata, uniform up to isomorphism."""

import functools
import math

import numpy as np

from .canonical import (
    fill_by_chances,
    fill_from_partition,
    new_state_chances,
    shuffle_blocks,
)

_MOST_CHANCES = 2**22  # entries of the look-up table, which has k·n² of them
_SIDE_BY_SIDE = 16
_MOST_DRAWS = 2**16

_chances = functools.lru_cache(maxsize=2)(new_state_chances)


def fill_nonisomorphic(tables: np.ndarray, rng: np.random.Generator) -> None:
    """Fill a batch of shape (count, k, n) with canonical tables."""
    count, k, n = tables.shape
    if k == 1 or n == 1:  # a path, whose last state goes anywhere
        tables[:, :, :-1] = np.arange(1, n)
        tables[:, :, -1] = rng.integers(n, size=(count, k))
    elif k * n * n <= _MOST_CHANCES:
        fill_by_table(tables, rng)
    else:
        fill_by_partitions(tables, rng)


def fill_by_table(tables: np.ndarray, rng: np.random.Generator) -> None:
    """Toss a precomputed coin at each position: O(kn) a table, after O(kn²) once."""
    count, k, n = tables.shape
    size = max(_SIDE_BY_SIDE, _MOST_DRAWS // (2 * k * n))
    seen = np.empty(size, np.uint32)
    for start in range(0, count, size):
        block = tables[start : start + size]
        fill_by_chances(_chances(n, k), rng.random((k * n, 2, len(block))), block, seen)


def fill_by_partitions(tables: np.ndarray, rng: np.random.Generator) -> None:
    """Draw partitions of kn + 1 positions into n blocks until one is a table: about 1.7 tries for k = 2."""
    _, k, n = tables.shape
    draws, blocks, names = np.empty(k * n + 1), np.empty(k * n + 1, np.uint32), np.empty(n, np.uint32)
    for table in tables:
        while True:
            shuffle_blocks(_block_sizes(n, k, rng), rng.random(out=draws), blocks)
            if fill_from_partition(blocks, table, names):
                break


def _block_sizes(n: int, k: int, rng: np.random.Generator) -> np.ndarray:
    """The sizes in a uniform partition: n positive Poisson numbers, given that they sum to kn + 1."""
    sizes, chances = _size_law(n, k)
    tries = math.isqrt(n) // 2 + 1
    while True:
        counts = rng.multinomial(n, chances, size=tries)
        hits = np.flatnonzero(counts @ sizes == k * n + 1)
        if len(hits):
            return np.repeat(sizes, counts[hits[0]])


@functools.lru_cache(maxsize=8)
def _size_law(n: int, k: int) -> tuple[np.ndarray, np.ndarray]:
    """The zero-truncated Poisson law, likeliest size first. Any rate is exact; this one hits most often."""
    rate = mean = k + 1 / n
    for _ in range(50):
        rate = -mean * math.expm1(-rate)
    reach = 40 + 12 * math.isqrt(k)  # sizes farther from the mean are too rare for a double to show
    sizes = np.arange(max(1, k - reach), k + reach)
    log_weights = np.cumsum(np.log(rate / sizes))
    weights = np.exp(log_weights - log_weights.max())
    order = np.argsort(-weights, kind="stable")
    return sizes[order], weights[order] / weights.sum()
