"""The quadratic search, within a memory limit."""

import numpy as np

from ._arguments import format_bytes
from ._errors import LimitExceeded
from ._kernels.all_pairs import PairScratch, dead_pairs, scratch_words
from ._tables import narrow
from ._threads import Stop, for_blocks

_ROOMY_QUEUE = 2**13  # pairs; a queue this long is no burden, and small automata never fill it


def pairs_bytes(n: int) -> int:
    """The memory that the search needs beyond what is linear in the table: three bits a pair."""
    return 3 * 8 * scratch_words(n)


def too_many_pairs(n: int, memory_limit: int, tried: str = "") -> LimitExceeded:
    """The error for a search on n states that does not fit. `tried` tells what came before it."""
    needed = pairs_bytes(n)
    return LimitExceeded(
        f"{tried}the search over all pairs of {n:,} states needs {format_bytes(needed)}, but the limit is "
        f"{format_bytes(memory_limit)}; to allow it, pass memory_limit={needed}",
        needed,
    )


def dead_pair_keys(tables: np.ndarray, threads: int, memory_limit: int) -> np.ndarray:
    """For each table of a checked, complete batch, the key of a dead pair, or 0 if it synchronizes.

    The threads share the limit, so fewer run if they must.
    """
    count, k, n = tables.shape
    found = np.zeros(count, np.int64)
    if count == 0 or n == 1:
        return found
    if pairs_bytes(n) > memory_limit:
        raise too_many_pairs(n, memory_limit)

    def run(block: slice, stop: Stop) -> None:
        words = scratch_words(n)
        bits, queue = np.empty((2, words), np.uint64), np.empty(max(words, _ROOMY_QUEUE), np.int64)
        dead_pairs(narrow(tables[block]), PairScratch(bits[0], bits[1], queue), found[block], stop)

    for_blocks(run, count, (k + 1) * n * n, min(threads, memory_limit // pairs_bytes(n)))
    return found
