"""Uniform breadth-first tables with many states, from uniform partitions of their positions.

Put one more position, for the initial state, before the kn of a table. The positions that hold one state form
a block. The sizes of the blocks in a uniform partition are n positive Poisson numbers, given their sum.
"""

from typing import NamedTuple

import numpy as np

from .._runtime.jit import lean
from .._runtime.machine import prefetch, signed
from .binomial import OUT_OF_DRAWS, binomial, make_plan

_CACHED_STATES = 2**17  # with more, each load from memory is asked for `_AHEAD` positions early
_AHEAD = 48


class SizeLaw(NamedTuple):
    sizes: np.ndarray
    shares: np.ndarray  # by size: its chance, given that the size is none of those before it
    round_tries: int  # tries come in whole rounds, which is part of what a seed means
    old_stirling: bool


class Scratch(NamedTuple):
    planned: np.ndarray  # by size, and by the trials modulo a power of two: the trials of the plan, or 0
    plans: np.ndarray
    counts: np.ndarray  # two rows, by size: how many blocks have it
    blocks: np.ndarray  # by position
    names: np.ndarray  # by block


@lean
def fill_from_draws(law: SizeLaw, draws: np.ndarray, tables: np.ndarray, scratch: Scratch) -> tuple[int, int]:
    """Fill tables while `draws`, uniform in [0, 1), last. Gives the numbers of tables and of draws used."""
    count, _, n = tables.shape
    counts, blocks = scratch.counts[0], scratch.blocks
    filled = used = signed(0)
    while filled < count and used + len(blocks) < len(draws):
        start = _count_sizes(law, n, len(blocks), draws[: len(draws) - len(blocks)], used, scratch)
        if start == OUT_OF_DRAWS:
            break
        used = start + len(blocks)
        _shuffle_blocks(law.sizes, counts, draws[start:used], blocks)
        filled += _name_blocks(blocks, tables[filled], scratch.names)
    return filled, used


@lean
def _count_sizes(law: SizeLaw, n: int, positions: int, draws: np.ndarray, at: int, scratch: Scratch) -> int:
    """Draw n sizes until they sum to `positions`, into `counts[0]`. Gives the place of the next draw."""
    sizes, shares, round_tries, old_stirling = law
    planned, plans, counts = scratch.planned, scratch.plans, scratch.counts
    hit = 0
    while not hit:
        for _ in range(round_tries):
            left, total, index = n, 0, np.uint64(0)
            while left:
                slot = np.uint64(left & (planned.shape[1] - 1))
                if planned[index, slot] != left:
                    planned[index, slot] = left
                    make_plan(left, shares[index], plans[index, slot])
                number, at = binomial(left, shares[index], plans[index, slot], draws, at, old_stirling)
                if at == OUT_OF_DRAWS:
                    return at
                counts[hit, index] = number
                left -= number
                total += number * sizes[index]
                index += np.uint64(1)
            if total == positions and not hit:
                for rarer in range(signed(index), len(sizes)):
                    counts[0, rarer] = 0
                hit = 1
    return at


@lean
def _shuffle_blocks(sizes: np.ndarray, counts: np.ndarray, draws: np.ndarray, blocks: np.ndarray) -> None:
    """Write each block's number as often as its size, and shuffle."""
    start = first = 0
    for index in range(len(sizes)):
        size, run = sizes[index], blocks[start:]
        for copy in range(size if counts[index] else 0):
            for block in range(counts[index]):
                run[np.uint64(block * size + copy)] = first + block
        start += counts[index] * size
        first += counts[index]
    for position in range(len(blocks)):
        if first > _CACHED_STATES and position + _AHEAD < len(blocks):
            prefetch(blocks, signed(draws[position + _AHEAD] * (position + _AHEAD + 1)))
        other = np.uint32(signed(draws[position] * (position + 1)))
        blocks[position], blocks[other] = blocks[other], blocks[position]


@lean
def _name_blocks(blocks: np.ndarray, table: np.ndarray, names: np.ndarray) -> bool:
    """Name the blocks by first appearance. False if a state comes too late to be reachable."""
    k, n = table.shape
    for block in range(n):
        names[block] = n
    names[blocks[0]] = 0
    seen, expanded = np.uint64(1), 0
    while expanded < signed(seen):
        moves = blocks[k * expanded + 1 : k * signed(seen) + 1]
        expanded = signed(seen)
        for index in range(len(moves)):
            if n > _CACHED_STATES and index + _AHEAD < len(moves):
                prefetch(names, moves[index + _AHEAD])
            block = moves[index]
            known = np.uint64(names[block])
            names[block] = moves[index] = min(known, seen)
            seen += np.uint64(known == np.uint64(n))
    for letter in range(k):
        for state in range(n):
            table[letter, state] = blocks[np.uint64(k * state + letter + 1)]
    return expanded == n
