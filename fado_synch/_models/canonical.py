"""Uniform canonical tables.

Read state by state and letter by letter, a canonical table has kn positions. Each holds a state that
has been seen, or the next new one, and every state is seen before its own positions begin.
"""

import numpy as np

from .._runtime.jit import kernel, lean
from .._runtime.machine import signed


@kernel
def new_state_chances(n: int, k: int) -> np.ndarray:
    """`chances[position, seen]`: the share of the ways to go on in which this position holds a new state."""
    chances = np.zeros((k * n, n + 1))
    log_ways = np.full(n + 2, -np.inf)  # by states seen: the ways to fill the positions after this one
    log_ways[n] = 0.0
    for position in range(k * n - 1, -1, -1):
        least = position // k + 1
        for seen in range(least, n + 1):
            new = log_ways[seen + 1]
            log_ways[seen] = np.logaddexp(log_ways[seen] + np.log(seen), new)
            chances[position, seen] = np.exp(new - log_ways[seen])
        top = log_ways[least]  # only ratios matter, and small logarithms keep more digits
        for seen in range(least, n + 1):
            log_ways[seen] -= top
    return chances


@lean
def fill_by_chances(chances: np.ndarray, draws: np.ndarray, tables: np.ndarray, seen: np.ndarray) -> None:
    """Fill the tables from `draws[position, 0 or 1, table]`, uniform in [0, 1). `seen` is scratch.

    The tables advance side by side, so that no look-up waits for the one before it.
    """
    count, k, n = tables.shape
    for index in range(count):
        seen[index] = 1
    for state in range(n):
        for letter in range(k):
            position = state * k + letter
            row, coins, picks = chances[position], draws[position, 0], draws[position, 1]
            for index in range(count):
                known = seen[index]
                new = np.uint32(coins[index] < row[known])
                tables[index, letter, state] = max(np.uint32(picks[index] * known), np.uint32(new * known))
                seen[index] = known + new


@lean
def shuffle_blocks(sizes: np.ndarray, draws: np.ndarray, blocks: np.ndarray) -> None:
    """Write each block's number `sizes[block]` times, and shuffle by `draws`, uniform in [0, 1)."""
    for position in range(len(blocks)):
        blocks[position] = 0
    end = 0
    for block in range(len(sizes) - 1):
        end += sizes[block]
        blocks[end] = 1
    block = 0
    for position in range(len(blocks)):
        block += blocks[position]
        other = np.uint64(signed(draws[position] * (position + 1)))
        blocks[position] = blocks[other]
        blocks[other] = block


@lean
def fill_from_partition(blocks: np.ndarray, table: np.ndarray, names: np.ndarray) -> bool:
    """Name the blocks of kn + 1 positions by first appearance, and drop position 0.

    False if a state comes too late to be reachable. `names` is scratch for n numbers.
    """
    k, n = table.shape
    for block in range(n):
        names[block] = n
    names[blocks[0]] = 0
    seen, position = 1, 1
    for state in range(n):
        if seen == state:
            return False
        for letter in range(k):
            block = blocks[position]
            position += 1
            name = min(signed(names[block]), seen)
            table[letter, state] = names[block] = name
            seen += name == seen
    return True
