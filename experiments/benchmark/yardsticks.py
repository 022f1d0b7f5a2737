"""What a time is set against."""

import numba
import numpy as np

from ..study.stopwatch import best_seconds


def gather_seconds(tables: np.ndarray) -> float:
    """The time of one gather pass, `out[i] = b[a[i]]`, over the first two letters of each table."""
    out = np.zeros(tables.shape[2], tables.dtype)
    _gather(tables[:0], out)
    return best_seconds(lambda: _gather(tables, out))


def compared(seconds: float, yardstick: str, yardstick_seconds: float) -> dict[str, object]:
    """The columns that set a time against another from the same run."""
    ratio = seconds / yardstick_seconds
    return {
        "seconds": seconds,
        "yardstick": yardstick,
        "yardstick_seconds": yardstick_seconds,
        "ratio": ratio,
    }


@numba.njit(nogil=True)
def _gather(tables: np.ndarray, out: np.ndarray) -> None:
    for index in range(len(tables)):
        a, b = tables[index, 0], tables[index, min(1, tables.shape[1] - 1)]
        for i in range(len(out)):
            out[i] = b[a[i]]
