"""Upper bounds on reset thresholds, by a narrow beam search over images. They spare most exact searches."""

import numpy as np

from .._graphs.masks import fill_rows
from .._models.maps import GOLDEN
from .._runtime.jit import inlined, kernel
from .._runtime.machine import popcount, signed
from .._runtime.vectors import ONE

MOST_STATES = 63
_UNDEFINED = np.uint64(1 << MOST_STATES)  # in an image: some member has no target
_PART = 6  # states in each part of a mask
_SLOTS = 64  # that remember the sets met, for each set of the beam


@kernel
def bounds_below(tables: np.ndarray, limits: np.ndarray, width: int) -> np.ndarray:
    """For each `narrow` table, the length of a careful reset word that the beam finds below its limit, or -1.

    `width` is a power of 2.
    """
    count, k, n = tables.shape
    rows, bounds = np.zeros((k, -(-n // _PART), 1 << _PART), np.uint64), np.empty(count, np.int64)
    for index in range(count):
        fill_rows(tables[index], False, rows)
        bounds[index] = _beam(rows, n, width, limits[index])
    return bounds


@inlined
def _beam(rows: np.ndarray, n: int, width: int, limit: int) -> int:
    k, met, sizes = len(rows), np.zeros(_SLOTS * width, np.uint64), np.empty(n + 1, np.int64)
    beam, found = np.empty(k * width + 1, np.uint64), np.empty(k * width + 1, np.uint64)
    beam[0], kept, mask = (ONE << np.uint64(n)) - ONE, 1, np.uint64(len(met) - 1)
    for length in range(1, limit):
        for size in range(len(sizes)):
            sizes[size] = 0
        count = np.uint64(0)
        for place in range(kept):
            for letter in range(k):
                image, members = np.uint64(0), beam[place]
                for part in range(rows.shape[1]):
                    image |= rows[letter, part, members & np.uint64((1 << _PART) - 1)]
                    members >>= np.uint64(_PART)
                if image < _UNDEFINED:
                    slot = image * GOLDEN >> np.uint64(40) & mask
                    new, met[slot], found[count] = met[slot] != image, image, image
                    sizes[np.uint64(popcount(image))] += new
                    count += np.uint64(new)
        if sizes[1] or not count:
            return length if count else -1
        largest, room = 1, width  # of the sets that are kept, and how many of that size
        while largest < len(sizes) - 1 and sizes[largest] < room:
            largest, room = largest + 1, room - sizes[largest]
        kept = 0
        for place in range(signed(count)):
            size, beam[np.uint64(kept)] = popcount(found[place]), found[place]
            room -= size == largest
            kept += (size < largest) | ((size == largest) & (room >= 0))
    return -1
