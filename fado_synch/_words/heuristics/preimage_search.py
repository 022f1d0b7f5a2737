"""Words that are searched from their end, over the preimages of a set, which start as small as it is."""

import heapq
from collections.abc import Callable

import numpy as np

from ..._core.completion import completed_tables
from ..._core.tables import narrow
from ..._graphs.preimages import preimages
from ..._graphs.search_tree import word_to
from ..._runtime.interpreted import interpreted, is_small
from ..bounds import Bounds

States = frozenset[int]

_LEAST_BUDGET, _BUDGET = 2**12, 6  # states in the sets that are made, and more for each state
_SET_BYTES, _STATE_BYTES = 400, 100


def avoid_by_preimages(bounds: Bounds) -> None:
    """Follow the states from which a word fails, the fewest first, until none or no budget is left."""
    question, (k, n) = bounds.question, bounds.question.table.shape
    assert question.within is not None
    start = frozenset(question.states.tolist())
    avoided = frozenset(np.flatnonzero(~question.within).tolist() + [n] * (not question.complete))
    budget = min(_LEAST_BUDGET + _BUDGET * k * n, bounds.limits.memory // 256)
    _search(bounds, avoided, start.isdisjoint, budget)


def extend_by_preimages(bounds: Bounds) -> None:
    """Give `bounds` a shortest word whose preimage of the start is larger than the start, or refute that."""
    first = frozenset(bounds.question.states.tolist())
    _search(bounds, first, lambda preimage: len(preimage) > len(first), None)


def _search(bounds: Bounds, first: States, is_goal: Callable[[States], bool], budget: int | None) -> None:
    """Without a budget it goes breadth first, and to its end. An undefined step leads to the state n."""
    question, k = bounds.question, len(bounds.question.table)
    table = question.table
    table = narrow(table if question.complete else completed_tables(table.view(np.int32), "sink"))
    found = interpreted(preimages, is_small(table))(table)
    starts, sources = ([memoryview(row) for row in rows] for rows in found)
    sets, came_by, seen, queue, made, held = [first], [0], {first}, [(0, 0)], 0, 0
    while queue and (
        bounds.fits_memory("the search over preimages", held) if budget is None else made < budget
    ):
        bounds.workers.check()
        key, index = heapq.heappop(queue)
        if budget is None:  # the key is the length
            bounds.rule_out(key)
            if not bounds.is_open:
                return
        for move, (ends, row) in enumerate(zip(starts, sources), index * k):
            preimage = frozenset(p for q in sets[index] for p in row[ends[q] : ends[q + 1]])
            made += 1 + len(preimage)
            if is_goal(preimage):
                return bounds.offer(word_to.__wrapped__(move, came_by, k)[::-1].copy())
            if preimage not in seen:
                heapq.heappush(queue, (key + 1 if budget is None else len(preimage), len(sets)))
                seen.add(preimage)
                sets.append(preimage)
                came_by.append(move)
                held += _SET_BYTES + _STATE_BYTES * len(preimage)
    if budget is None and not queue:
        bounds.refute()
