"""The linear part of Berlinkov's algorithm. docs/linear-part.md states its steps.

[1] P. Ageev, Implementation of the algorithm for testing an automaton for synchronization in linear
    expected time.
"""

import functools
import math
from typing import Any

import numpy as np

from ._inputs import as_complete, complete_batches
from ._kernels.linear.clusters import Rules
from ._kernels.linear.steps import linear_outcomes
from ._outcome import Outcome
from ._tables import narrow
from ._threads import Stop, for_blocks, thread_count


def linear_part(automaton: Any, partial: str | None = None) -> Outcome:
    """What the seven steps say of a FAdo object, table or `Automaton`, with no fallback.

    SYNCHRONIZING and NOT_SYNCHRONIZING are always right. Takes O(kn) time on average and at most
    64 bytes a state. Raises as `is_synchronizing` does on bad input.
    """
    return Outcome(outcomes_of(as_complete(automaton, partial).table[None], 1)[0])


def linear_part_batch(tables: Any, partial: str | None = None, *, jobs: int | None = None) -> np.ndarray:
    """`linear_part` for a (count, k, n) batch, on `jobs` threads: an int8 array of `Outcome` values."""
    threads = thread_count(jobs)
    count, batches = complete_batches(tables, partial)
    outcomes = np.empty(count, np.int8)
    for where, batch in batches:
        outcomes[where] = outcomes_of(batch, threads)
    return outcomes


def outcomes_of(tables: np.ndarray, threads: int) -> np.ndarray:
    """The outcomes for a checked, complete batch."""
    count, k, n = tables.shape
    if n == 1 or k == 0:
        return np.full(count, Outcome.SYNCHRONIZING if n == 1 else Outcome.NOT_SYNCHRONIZING, np.int8)
    outcomes = np.empty(count, np.int8)

    def run(block: slice, stop: Stop) -> None:
        # From numpy, which asks for huge pages; numba's allocator does not.
        notes, queue = np.empty((2, n), np.int64), np.empty(n + 1, np.uint32)
        linear_outcomes(narrow(tables[block]), rules_for(n), notes, queue, outcomes[block])

    for_blocks(run, count, 4 * n, threads)
    return outcomes


@functools.lru_cache(maxsize=256)
def rules_for(n: int) -> Rules:
    """5 ln n, n^0.45 and 4 n^0.55 ln n as whole numbers."""
    most_small = round(n**0.45)
    most_small -= most_small**20 > n**9  # in integers, since n^0.45 can be whole
    return Rules(int(5 * math.log(n)), most_small, math.ceil(4 * n**0.55 * math.log(n)))
