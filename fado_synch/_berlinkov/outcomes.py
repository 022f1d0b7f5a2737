"""The entry point of the linear part: its cutoffs, and a batch on threads."""

import functools
import math

import numpy as np

from .._core.outcome import Outcome
from .._core.tables import narrow
from .._models.membership import members
from .._runtime.threads import Stop, for_blocks
from .clusters import Cutoffs
from .steps import first_two_letters, new_scratch, refute_by_sinks


def outcomes_of(tables: np.ndarray, threads: int) -> np.ndarray:
    """The outcomes for a checked, complete batch."""
    count, k, n = tables.shape
    if n == 1 or k == 0:
        return np.full(count, Outcome.SYNCHRONIZING if n == 1 else Outcome.NOT_SYNCHRONIZING, np.int8)
    outcomes = np.empty(count, np.int8)

    def run(block: slice, stop: Stop) -> None:
        part, found, cutoffs = narrow(tables[block]), outcomes[block], cutoffs_for(n)
        if k == 1:  # it synchronizes exactly if its only cycle is a loop
            resets = members(part, "one_cluster") & members(part, "with_sink")
            found[:] = np.where(resets, Outcome.SYNCHRONIZING, Outcome.NOT_SYNCHRONIZING)
            return
        scratch = new_scratch(n, cutoffs)
        first_two_letters(part.reshape(-1, n), k, cutoffs, scratch, found)
        if k > 2 and len(left := np.flatnonzero(found != Outcome.SYNCHRONIZING)):
            for letter in range(2, k - 1, 2):
                later = np.empty(len(left), np.int8)
                pairs = narrow(part[left, letter : letter + 2]).reshape(-1, n)
                first_two_letters(pairs, 2, cutoffs, scratch, later)
                found[left[later == Outcome.SYNCHRONIZING]] = Outcome.SYNCHRONIZING
                if not len(left := left[later != Outcome.SYNCHRONIZING]):
                    break
            refute_by_sinks(part, left, scratch.sinks, found)

    for_blocks(run, count, 4 * n, threads)
    return outcomes


@functools.lru_cache(maxsize=256)
def cutoffs_for(n: int) -> Cutoffs:
    """5 ln n, n^0.45 and 4 n^0.55 ln n as whole numbers."""
    most_small = round(n**0.45)
    most_small -= most_small**20 > n**9  # in integers, since n^0.45 can be whole
    return Cutoffs(int(5 * math.log(n)), most_small, math.ceil(4 * n**0.55 * math.log(n)))
