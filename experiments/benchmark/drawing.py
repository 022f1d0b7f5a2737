"""The samplers, against plain ones that ask numpy for every number and give the same tables."""

import functools
import math
from collections.abc import Iterator
from functools import partial

import numba
import numpy as np

import fado_synch

from ..study.stopwatch import best_seconds, on_one_thread

_SIZES = {"uniform": (100, 10**4, 10**6), "nonisomorphic": (1449, 3000, 10**4, 10**5, 10**6)}


def run(quick: bool) -> Iterator[dict[str, object]]:
    for model in ("uniform", "nonisomorphic"):
        for n in _SIZES[model][: 1 if quick else None]:
            count = max(4, (2**14 if quick else 2**20) // n)
            ours = partial(fado_synch.random_tables, n, 2, count, model, 1)
            plain = partial(plain_tables, n, 2, count, model, 1)
            tables = ours()
            calls = ours, plain, partial(on_one_thread(None), tables)
            # In turns, since the machine's speed drifts.
            turns = [[best_seconds(call, repeats=1) for call in calls] for _ in range(2 if quick else 6)]
            seconds, plain_seconds, linear_seconds = map(min, zip(*turns))
            yield {
                "model": model,
                "n": n,
                "same_tables": np.array_equal(tables, plain()),
                "nanoseconds_a_state": seconds / (count * n) * 1e9,
                "speed_up": plain_seconds / seconds,
                "over_linear_part": seconds / linear_seconds,
            }


def plain_tables(n: int, k: int, count: int, model: str, seed: int | np.random.Generator) -> np.ndarray:
    """What a seed means in the uniform model, and in the nonisomorphic one past k·n² = 2²²."""
    rng = np.random.default_rng(seed)
    if model == "uniform":
        return rng.integers(n, size=(count, k, n), dtype=np.int32)
    tables = np.empty((count, k, n), np.int32)
    sizes, chances = _positive_poisson(n, k)
    draws, blocks, names = np.empty(k * n + 1), np.empty(k * n + 1, np.uint32), np.empty(n, np.uint32)
    done = 0
    while done < count:
        counts = rng.multinomial(n, chances, size=math.isqrt(n) // 2 + 1)
        hits = np.flatnonzero(counts @ sizes == k * n + 1)
        if len(hits):
            _shuffle(np.repeat(sizes, counts[hits[0]]), rng.random(out=draws), blocks)
            done += _is_table(blocks, names, tables[done])
    return tables


@functools.cache
def _positive_poisson(n: int, k: int) -> tuple[np.ndarray, np.ndarray]:
    """The law with mean k + 1/n, likeliest value first."""
    rate = functools.reduce(lambda rate, _: (k + 1 / n) * -math.expm1(-rate), range(50), k + 1 / n)
    chances = {
        size: math.exp(size * math.log(rate) - rate - math.lgamma(size + 1)) for size in range(1, 3 * k + 48)
    }
    sizes = sorted(chances, key=lambda size: -chances[size])
    return np.array(sizes), np.array([chances[size] for size in sizes]) / sum(chances.values())


@numba.njit
def _shuffle(sizes: np.ndarray, draws: np.ndarray, blocks: np.ndarray) -> None:
    blocks[:] = 0
    for end in np.cumsum(sizes[:-1]):
        blocks[end] = 1
    block = 0
    for position in range(len(blocks)):
        block += blocks[position]
        other = np.uint64(np.int64(draws[position] * (position + 1)))
        blocks[position] = blocks[other]
        blocks[other] = block


@numba.njit
def _is_table(blocks: np.ndarray, names: np.ndarray, table: np.ndarray) -> bool:
    k, n = table.shape
    names[:] = n
    names[blocks[0]], seen = 0, 1
    for state in range(n):
        if seen == state:
            return False
        for letter in range(k):
            block = blocks[state * k + letter + 1]
            name = min(int(names[block]), seen)
            table[letter, state] = names[block] = name
            seen += name == seen
    return True
