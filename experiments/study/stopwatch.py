"""The engines and the stopwatch that all timings share."""

import time
from collections.abc import Callable
from functools import partial
from typing import Literal

import numpy as np

import fado_synch

Engine = Callable[[np.ndarray], np.ndarray]


def on_one_thread(method: Literal["auto", "berlinkov", "pairs"] | None) -> Engine:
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
