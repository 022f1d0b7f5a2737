"""Images of sets of states that are bit masks.

An image is the union of those of the mask's parts, which are looked up in `rows[letter, part]`. Its top bit
says that some member has no target.
"""

import numpy as np

from .._runtime.jit import inlined
from .._runtime.machine import popcount, signed
from .._runtime.vectors import ONE, bit


@inlined
def fill_rows(table: np.ndarray, backwards: bool, rows: np.ndarray) -> None:
    """With images, or else with preimages. The empty part's entry stays zero."""
    k, n = table.shape
    each = popcount(np.uint64(rows.shape[2] - 1))
    for letter in range(k):
        for part in range(rows.shape[1]):
            row, first = rows[letter, part], part * each
            for state in range(first, min(first + each, n)):
                single = bit(min(signed(table[letter, state]), 8 * rows.itemsize - 1))
                if backwards:
                    single = np.uint64(0)
                    for source in range(n):
                        single |= np.uint64(table[letter, source] == state) << np.uint64(source)
                member = ONE << np.uint64(state - first)
                for others in range(member):
                    row[member + others] = row[others] | single
