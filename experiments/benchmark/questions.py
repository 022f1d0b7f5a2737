"""Careful words and the rank, on one thread. Times are means, and `slowest_seconds` is the worst case."""

import statistics
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from fado_synch import families, is_synchronizing, random_tables, rank, synchronizing_word

from ..study.stopwatch import best_seconds
from .kinds import shuffled
from .yardsticks import compared

Call = Callable[[np.ndarray], object]
_RANK_TWO = [[1, 0, 2, 1], [3, 1, 0, 0]]  # strongly connected, and with no quotient that the letters permute


def run(quick: bool) -> Iterator[dict[str, object]]:
    rng = np.random.default_rng(0)
    for method, n, count in (("shortest", 100, 200), ("auto", 10**4, 40), ("fast", 10**4, 200)):
        whole = random_tables(min(n, 1000) if quick else n, count=3 if quick else count, seed=n)
        lacking = whole.copy()
        lacking[
            np.arange(len(whole)),
            rng.integers(2, size=len(whole)),
            rng.integers(whole.shape[2], size=len(whole)),
        ] = -1
        word = partial(synchronizing_word, method=method, partial="careful", jobs=1)  # type: ignore[arg-type]
        yield _row(f"careful word, {method}", word, list(lacking), "the complete automata", word, list(whole))

    n = 200 if quick else 5000
    pairs = partial(is_synchronizing, method="pairs")
    halves = random_tables(n // 2, count=2, seed=n)
    for kind, table in {
        "two components": np.hstack([halves[0], halves[1] + n // 2]),
        "a lift of a group": families.lift([[1, 2, 0], [1, 0, 2]], n, seed=n),
        "a lift of rank two": families.lift(_RANK_TWO, n, seed=n),
        "Černý's times rank two": families.product(families.cerny(n // 4), _RANK_TWO),
        "random times two of rank two": families.product(
            halves[0][:, : n // 16] % (n // 16), _RANK_TWO, _RANK_TWO[::-1]
        ),
        "the series F": families.f_series(n),
        "the series B": families.b_series(n),
    }.items():
        tables = [shuffled(table, rng)]
        yield _row(f"rank, {kind}", rank, tables, 'method="pairs"', pairs, tables)


def _row(
    case: str,
    call: Call,
    tables: Sequence[np.ndarray],
    yardstick: str,
    other: Call,
    others: Sequence[np.ndarray],
) -> dict[str, object]:
    ours, theirs = (
        [
            best_seconds(partial(function, table), repeats=2, budget=60) for table in batch
        ]  # the first compiles
        for function, batch in ((call, tables), (other, others))
    )
    row = {"case": case, "n": tables[0].shape[1], "automata": len(tables), "slowest_seconds": max(ours)}
    return row | compared(statistics.fmean(ours), yardstick, statistics.fmean(theirs))
