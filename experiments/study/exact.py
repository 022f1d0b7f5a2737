"""f_n and c_n as exact fractions, from every two-letter table of a small size."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

import fado_synch

from .cells import MEASURES, MODELS, Tally, count_outcomes
from .results import Row, failures_by_step

_LETTERS = 2
_BLOCK = 2**17  # tables at a time


def exact_rows(largest_n: int) -> Iterator[Row]:
    """A row for each model and each n up to `largest_n`. It looks at all n^(2n) tables of each size."""
    for n in range(1, largest_n + 1):
        tallies = {(model, measure): Tally() for model in MODELS for measure in MEASURES}
        for block in all_tables(n):
            for model, tables in zip(MODELS, (block, block[is_canonical(block)])):
                for measure in MEASURES:
                    counts = tuple(count_outcomes(measure, tables).tolist())
                    tallies[model, measure] = tallies[model, measure].plus(counts)
        for model in MODELS:
            yield _row(model, n, tallies[model, "f_n"], tallies[model, "c_n"])


def all_tables(n: int) -> Iterator[np.ndarray]:
    """Every table with n states, in batches."""
    total = n ** (_LETTERS * n)
    for start in range(0, total, _BLOCK):
        digits = np.unravel_index(np.arange(start, min(start + _BLOCK, total)), (n,) * (_LETTERS * n))
        yield np.stack(digits, axis=1, dtype=np.int32).reshape(-1, _LETTERS, n)


def is_canonical(tables: np.ndarray) -> np.ndarray:
    """Whether, read state by state, the states first appear in order, each before its own transitions."""
    count, k, n = tables.shape
    newest = np.zeros(count, np.int32)
    canonical = np.ones(count, bool)
    for state in range(n):
        canonical &= state <= newest
        for letter in range(k):
            canonical &= tables[:, letter, state] <= newest + 1
            newest = np.maximum(newest, tables[:, letter, state])
    return canonical


def _row(model: str, n: int, linear: Tally, engine: Tally) -> Row:
    row: Row = {"model": model, "n": n, "k": _LETTERS, "tables": linear.runs}
    row |= {"failures": linear.failures, "not_synchronizing": engine.failures}
    for measure, tally in zip(MEASURES, (linear, engine)):
        value = Fraction(n * tally.failures, tally.runs)
        row[measure] = float(value)
        row[f"{measure}_numerator"], row[f"{measure}_denominator"] = value.as_integer_ratio()
    return row | failures_by_step(linear.counts) | {"version": fado_synch.__version__}
