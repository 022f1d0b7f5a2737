"""The most memory that a call has allocated at once, beside the table. Numba's arrays are traced too."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import fado_synch


def run(quick: bool) -> Iterator[dict[str, object]]:
    cases: list[tuple[str, Callable[[np.ndarray], object], int, str]] = [
        ("auto", fado_synch.is_synchronizing, 10**8, "int32"),
        ("auto", fado_synch.is_synchronizing, 10**8, "int64"),
        ("linear part", fado_synch.linear_part, 10**7, "int32"),
        ("linear part", fado_synch.linear_part, 10**7, "int64"),
        ("pairs", partial(fado_synch.is_synchronizing, method="pairs"), 10**4, "int32"),
    ]
    for name, engine, n, dtype in cases:
        if quick and dtype != "int32":
            continue
        n = min(n, 1000) if quick else n
        engine(fado_synch.random_tables(min(n // 10, 10**5), seed=0)[0].astype(dtype))
        table = fado_synch.random_tables(n, seed=n)[0].astype(dtype, copy=False)
        tracemalloc.start()
        try:
            engine(table)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
        yield {"engine": name, "n": n, "dtype": dtype, "peak_bytes": peak, "bytes_a_state": peak / n}
