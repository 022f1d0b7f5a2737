"""The default engine on larger alphabets, against one plain look at every entry."""

from collections.abc import Iterator
from functools import partial

import fado_synch

from ..study.stopwatch import best_seconds


def run(quick: bool) -> Iterator[dict[str, object]]:
    for k in (2, 10, 100):
        for n in (100,) if quick else (100, 10**4, 10**6):
            tables = fado_synch.random_tables(n, k, max(1, (10**5 if quick else 10**8) // (k * n)), seed=n)
            fado_synch.is_synchronizing_batch(tables)
            seconds = best_seconds(partial(fado_synch.is_synchronizing_batch, tables, jobs=1)) / len(tables)
            look = best_seconds(tables.max) / len(tables)
            yield {
                "k": k,
                "n": n,
                "automata": len(tables),
                "seconds": seconds,
                "largest_entry_seconds": look,
                "ratio": seconds / look,
            }
