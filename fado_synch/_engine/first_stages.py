"""The stages that settle nearly every random automaton, for a whole batch in one call.

For each table, which has a letter at least, they give ALL_MERGE, the key of a dead pair, or UNSETTLED.
"""

import numpy as np

from .._graphs.all_pairs import ALL_MERGE
from .._graphs.pair_set import pair_key
from .._graphs.sinks import NONE, find_sinks, sink_scratch
from .._runtime.jit import kernel, lean
from .._runtime.machine import signed
from .._runtime.shuffles import LANES, SUPPORTED
from .collapse import CollapseScratch, collapse
from .squaring import SCRATCH_ROWS, collapses_by_squaring, collapses_in_vectors

UNSETTLED = -1
_BASE_LETTERS = 3


@kernel
def first_stages_small(tables: np.ndarray, found: np.ndarray) -> None:
    """The collapse by squaring, then the sinks."""
    count, _, n = tables.shape
    scratch, sinks = np.zeros((SCRATCH_ROWS, n), np.uint16), sink_scratch(n)
    row = np.empty(LANES, np.uint8)
    for index in range(count):
        found[index] = ALL_MERGE
        if SUPPORTED and n <= LANES:
            collapses = collapses_in_vectors(tables[index], row)
        else:
            collapses = collapses_by_squaring(tables[index], scratch)
        if not collapses:
            start, end, other = find_sinks(tables[index], sinks)
            if other != NONE:
                found[index] = pair_key(sinks.order[start], other)
            elif end - start > 1:
                found[index] = UNSETTLED


@lean
def first_stages_large(tables: np.ndarray, scratch: CollapseScratch, found: np.ndarray) -> None:
    """The collapse, by each of the first letters in turn."""
    # Far above any random map's height. A longer path is faster to renumber than to peel.
    too_high = max(2**17, signed(32 * np.sqrt(tables.shape[2])))
    for index in range(len(tables)):
        table = tables[index]
        found[index] = UNSETTLED
        for base in range(min(len(table), _BASE_LETTERS)):
            # Two letters nearly always do, and the rest need not be fetched from memory.
            if collapse(table[:2] if base == 0 else table, table[base], base, scratch, too_high)[0] == 1:
                found[index] = ALL_MERGE
                break
