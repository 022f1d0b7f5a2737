"""Reset words of uniformly random two-letter automata, on one thread.

A row's `value` and `yardstick_value` are medians over its automata, unless its unit is a mean.
Rows without a yardstick leave those fields empty.
"""

import math
import statistics
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

import fado_synch
from fado_synch import families, is_synchronizing, reset_threshold, synchronizing_word

from ..study.stopwatch import best_seconds


def run(quick: bool) -> Iterator[dict[str, object]]:
    fast, greedy, shortest = (
        partial(synchronizing_word, method=method, jobs=1) for method in ("fast", "greedy", "shortest")
    )
    pairs = partial(is_synchronizing, method="pairs")
    # Compile, or load from the cache, before the stopwatch runs.
    for function, n in ((fast, 10**4), (pairs, 20), (shortest, 20), (shortest, 160)):
        function(_tables(n, 1)[0])
    greedy(families.cerny(300))

    n, count = (10**4, 3) if quick else (10**6, 11)
    yield _timed("fast", fast, _tables(n, count), "is_synchronizing", is_synchronizing)

    n, count = (300, 3) if quick else (5000, 11)
    yield _timed("greedy", greedy, _tables(n, count), 'method="pairs"', pairs)
    yield _timed("greedy, Černý", greedy, [families.cerny(100 if quick else 2000)])

    n, count = (10, 3) if quick else (20, 31)
    dfas = [fado_synch.to_fado(table) for table in _tables(n, count)]
    yield _timed("shortest", shortest, dfas, "FAdo's syncPower", lambda dfa: dfa.syncPower(), n)
    for n, count in [(60, 3)] if quick else [(60, 101), (100, 101), (150, 31), (200, 11), (250, 5)]:
        yield _timed("shortest", shortest, _tables(n, count))
    yield _timed("shortest, Černý", shortest, [families.cerny(30)])

    n, count = 50, 20 if quick else 5000
    thresholds = [
        length for length in map(partial(reset_threshold, jobs=1), _tables(n, count)) if length is not None
    ]
    mean, published = statistics.fmean(thresholds), 2.5 * math.sqrt(n - 5)
    yield _row("reset threshold", n, len(thresholds), "mean letters", mean, "2.5 sqrt(n - 5)", published)


def _tables(n: int, count: int) -> list[np.ndarray]:
    return list(fado_synch.random_tables(n, count=count, seed=n))


def _timed(
    case: str,
    function: Callable[[Any], object],
    automata: Sequence[Any],
    yardstick: str = "",
    other: Callable[[Any], object] | None = None,
    n: int | None = None,
) -> dict[str, object]:
    ours = _median_seconds(function, automata)
    theirs = None if other is None else _median_seconds(other, automata)
    return _row(case, n or automata[0].shape[1], len(automata), "seconds", ours, yardstick, theirs)


def _median_seconds(function: Callable[[Any], object], automata: Sequence[Any]) -> float:
    return statistics.median(best_seconds(partial(function, each), budget=0.1) for each in automata)


def _row(
    case: str, n: int, count: int, unit: str, value: float, yardstick: str, yardstick_value: float | None
) -> dict[str, object]:
    return {
        "case": case,
        "n": n,
        "automata": count,
        "unit": unit,
        "value": value,
        "yardstick": yardstick,
        "yardstick_value": yardstick_value,
        "ratio": None if yardstick_value is None else value / yardstick_value,
    }
