"""How short the default word is, and what it costs: means over the same automata, on one thread."""

import statistics
import time
from collections.abc import Iterator
from typing import Literal

import numpy as np

from fado_synch import families, is_synchronizing, random_tables, synchronizing_word

from .kinds import shuffled

Method = Literal["auto", "greedy", "shortest"]
_RANDOM: dict[int, tuple[int, Method]] = {
    100: (500, "shortest"),
    1000: (100, "greedy"),
    10**4: (20, "greedy"),
    10**6: (3, "greedy"),
}


def run(quick: bool) -> Iterator[dict[str, object]]:
    rng = np.random.default_rng(0)
    for table in (*random_tables(160, seed=0), families.cerny(300)):  # compiles
        synchronizing_word(table)
    synchronizing_word(random_tables(160, seed=0)[0], "shortest")
    for n, (count, method) in list(_RANDOM.items())[: 2 if quick else None]:
        tables = list(filter(is_synchronizing, random_tables(n, count=3 if quick else count, seed=n)))
        yield _row("uniform", tables, method, *_means(tables, method))
    for n in (100,) if quick else (1000, 5000):
        yield _row("Černý, shuffled", [shuffled(families.cerny(n), rng)], "(n - 1)^2", (n - 1) ** 2, None)


def _means(tables: list[np.ndarray], method: Method) -> tuple[float, float]:
    """Letters and seconds."""
    start = time.perf_counter()
    lengths = [len(synchronizing_word(table, method, jobs=1) or ()) for table in tables]
    return statistics.fmean(lengths), (time.perf_counter() - start) / len(tables)


def _row(
    kind: str, tables: list[np.ndarray], yardstick: str, other_letters: float, other_seconds: float | None
) -> dict[str, object]:
    letters, seconds = _means(tables, "auto")
    return {
        "kind": kind,
        "n": tables[0].shape[1],
        "automata": len(tables),
        "letters": int(letters) if len(tables) == 1 else letters,
        "seconds": seconds,
        "yardstick": yardstick,
        "yardstick_letters": other_letters,
        "yardstick_seconds": other_seconds,
        "length_ratio": letters / other_letters,
    }
