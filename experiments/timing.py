"""The engines, the stopwatch and the yardstick that all timings share."""

import time
from collections.abc import Callable
from functools import partial

import numba
import numpy as np

import fado_synch

Engine = Callable[[np.ndarray], np.ndarray]


def on_one_thread(method: str | None) -> Engine:
    """A method of the checker or, for None, the linear part alone."""
    if method is None:
        return partial(fado_synch.linear_part_batch, jobs=1)
    return partial(fado_synch.is_synchronizing_batch, method=method, jobs=1)


def best_seconds(call: Callable[[], object], repeats: int = 5, budget: float = 2.0) -> float:
    """The least wall-clock time of `repeats` calls, or of fewer once `budget` seconds are spent."""
    times: list[float] = []
    while not times or (len(times) < repeats and sum(times) < budget):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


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
