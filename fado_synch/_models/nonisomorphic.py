"""Exact samplers of initially connected automata, uniform up to isomorphism."""

import functools
import math

import numpy as np

from .binomial import OLD_STIRLING, PLAN_SIZE
from .partitions import Scratch, SizeLaw, fill_from_draws
from .pcg64 import FEW, draws_of, is_pcg64
from .recursive import fill_by_chances, new_state_chances

_MOST_CHANCES = 2**22  # entries of the look-up table, which has k·n² of them
_SIDE_BY_SIDE = 16
_MOST_DRAWS = 2**16

_chances = functools.lru_cache(maxsize=2)(new_state_chances)


def fill_nonisomorphic(tables: np.ndarray, rng: np.random.Generator) -> None:
    """Fill a batch of shape (count, k, n) with tables that are numbered breadth first from state 0."""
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
    blocks = [tables[start : start + size] for start in range(0, count, size)]
    if 2 * tables.size < FEW or not is_pcg64(rng):
        for block in blocks:
            fill_by_chances(_chances(n, k), rng.random((k * n, 2, len(block))), block, seen)
        return
    with draws_of(rng) as draws:
        for block in blocks:
            coins = draws.peek(2 * block.size)[: 2 * block.size]
            fill_by_chances(_chances(n, k), coins.reshape(k * n, 2, -1), block, seen)
            draws.use(len(coins))


def fill_by_partitions(tables: np.ndarray, rng: np.random.Generator) -> None:
    """Draw partitions of kn + 1 positions into n blocks until one is a table: about 1.7 tries for k = 2."""
    count, k, n = tables.shape
    law = _size_law(n, k)
    plans = len(law.sizes), 2 ** math.isqrt(4 * n).bit_length()
    scratch = Scratch(
        np.zeros(plans, np.int32),
        np.empty((*plans, PLAN_SIZE)),
        np.empty((2, len(law.sizes)), np.int64),
        np.empty(k * n + 1, np.uint32),
        np.empty(n, np.uint32),
    )
    a_try = k * n + 200 * math.isqrt(k * n)  # seldom takes more draws
    done = 0
    with draws_of(rng) as draws:
        while done < count:
            ahead = draws.peek(min(2 * (count - done) * a_try, max(a_try, _MOST_DRAWS)))
            filled, used = fill_from_draws(law, ahead, tables[done:], scratch)
            draws.use(used)
            done += filled
            if not used:
                draws.peek(len(ahead) + a_try // 4)


@functools.lru_cache(maxsize=8)
def _size_law(n: int, k: int) -> SizeLaw:
    """The zero-truncated Poisson law, likeliest size first. Any rate is exact; this one hits most often."""
    rate = mean = k + 1 / n
    for _ in range(50):
        rate = -mean * math.expm1(-rate)
    reach = 40 + 12 * math.isqrt(k)  # sizes farther from the mean are too rare for a double to show
    sizes = np.arange(max(1, k - reach), k + reach)
    log_weights = np.cumsum(np.log(rate / sizes))
    weights = np.exp(log_weights - log_weights.max())
    order = np.argsort(-weights, kind="stable")
    chances = weights[order] / weights.sum()
    left = np.subtract.accumulate([1.0, *chances[:-1]])
    # Rounding spoils what is left for the rarest sizes, which no draw reaches.
    shares = np.divide(chances, left, out=np.ones(len(sizes)), where=left > chances)
    shares[-1] = 1
    return SizeLaw(sizes[order], shares, math.isqrt(n) // 2 + 1, OLD_STIRLING)
