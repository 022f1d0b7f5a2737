"""The two stages that settle nearly every random automaton, for a whole batch in one call."""

import numpy as np

from ..all_pairs import ALL_MERGE
from ..jit import kernel
from ..pair_set import pair_key
from ..sinks import NONE, find_sinks, sink_scratch
from .collapse import CollapseScratch, collapse

UNSETTLED = -1
_BASE_LETTERS = 3


@kernel
def screen(tables: np.ndarray, scratch: CollapseScratch, found: np.ndarray) -> None:
    """For each table with k ≥ 1: ALL_MERGE, the key of a dead pair, or UNSETTLED."""
    count, k, n = tables.shape
    for index in range(count):
        table = tables[index]
        found[index] = UNSETTLED
        for base in range(min(k, _BASE_LETTERS)):
            # Two letters nearly always do, and the rest need not be fetched from memory.
            if collapse(table[:2] if base == 0 else table, table[base], base, scratch)[0] == 1:
                found[index] = ALL_MERGE
                break
        if found[index] == UNSETTLED and n <= 2**14:  # a large one is searched once, by the sink stage
            sinks = sink_scratch(n)
            start, _, other = find_sinks(table, sinks)
            if other != NONE:
                found[index] = pair_key(sinks.order[start], other)
