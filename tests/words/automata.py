"""Automata of many shapes, small enough in their images for the naive search."""

import numpy as np

from experiments.benchmark.kinds import shuffled
from fado_synch import families


def uniform(n, k, rng):
    return rng.integers(n, size=(k, n), dtype=np.int32)


def nearly_permuting(n, k, rng):
    """Permutations but for one transition: long words and many images."""
    table = np.array([rng.permutation(n) for _ in range(k)], np.int32)
    table[rng.integers(k), rng.integers(n)] = rng.integers(n)
    return table


def with_zero(n, k, rng):
    table = uniform(n, k, rng)
    table[:, 0] = 0
    return shuffled(table, rng)


def downhill(n, k, rng):
    """No state goes far up, so there are many strong components."""
    steps = rng.integers(-max(n // 3, 2), 2, size=(k, n))
    return shuffled(np.clip(np.arange(n) + steps, 0, n - 1).astype(np.int32), rng)


def mutated_cerny(n, k, rng):
    table = np.vstack([families.cerny(n), np.tile(np.arange(n, dtype=np.int32), (max(k - 2, 0), 1))])
    table[rng.integers(len(table)), rng.integers(n)] = rng.integers(n)
    return table


SHAPES = [uniform, nearly_permuting, with_zero, downhill, mutated_cerny]


def inflated(core, n, rng):
    """`core` with states added up to n, each leading to earlier ones, and all renamed at random."""
    k, size = core.shape
    added = rng.integers(np.maximum(np.arange(size, n) // 2, size), size=(k, n - size), dtype=np.int32)
    return shuffled(np.hstack([core, added]), rng)


def with_gaps(table, gaps, rng):
    """Without so many transitions. The first letter keeps all of its own, unless it is alone."""
    table = table.copy()
    table[
        rng.integers(min(1, len(table) - 1), len(table), size=gaps), rng.integers(table.shape[1], size=gaps)
    ] = -1
    return table


def two_parts(n, k, rng):
    """Never synchronizing, but with subsets that merge."""
    return shuffled(np.hstack([uniform(n // 2, k, rng), uniform(n - n // 2, k, rng) + n // 2]), rng)


def with_traps(n, k, rng):
    """Some states fall into one of two sinks, so that a first merge can be a wrong one."""
    table = uniform(n, k, rng)
    table[:, :2] = 0, 1
    return shuffled(table, rng)


def lifted(n, k, rng):
    """Strongly connected more often than not, and of a rank above one."""
    return families.lift(np.array([rng.permutation(3) for _ in range(k)]), n, rng)
