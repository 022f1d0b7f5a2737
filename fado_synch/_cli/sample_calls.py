"""Small calls that between them run every kernel, with every type of argument that it can get.

Numba compiles what a call reaches, so a new kernel needs a call here that reaches it.
tests/cli/test_compile.py finds the kernels by itself, and names any that these calls miss.
"""

from typing import get_args

import numpy as np

import fado_synch

from .. import families
from .._core.tables import narrow
from .._core.types import CheckMethod, WordMethod
from .._engine.locality import order_along


def _random(n: int, k: int = 2) -> np.ndarray:
    return fado_synch.random_tables(n, k, seed=1)[0]


def _checks() -> None:
    for method in get_args(CheckMethod):
        fado_synch.is_synchronizing(families.cerny(4), method)
    for width in (np.int32, np.int64):  # large int64 tables are not copied
        for n, count in ((100, 400), (40_000, 1)):
            fado_synch.is_synchronizing_batch(fado_synch.random_tables(n, 2, count, seed=1).astype(width))
    for n in (2, 200):
        fado_synch.linear_part(np.tile(np.arange(n), (3, 1)))
    slow = families.cerny(300)
    for table in (slow, families.f_series(300), families.product(families.cerny(17), families.wielandt(19))):
        fado_synch.dead_pair(table)
    order_along(narrow(slow)[0])  # only very large automata are renumbered


def _words() -> None:
    partial = families.partial_cerny(14, 2)
    for method in get_args(WordMethod):
        for table in (families.cerny(4), families.cerny(45), _random(160)):
            word = fado_synch.synchronizing_word(table, method) or []
            fado_synch.is_synchronized_by(table, word)
        fado_synch.synchronizing_word(partial, method, "careful")
    for width in (np.int32, np.int64):
        fado_synch.synchronizing_word(_random(40_000).astype(width), "fast")
    fado_synch.synchronizing_word(families.product(families.cerny(9), _random(500)), "fast")


def _questions() -> None:
    partial = families.partial_cerny(14, 2)
    fado_synch.is_synchronizing_batch([partial], partial="careful")
    fado_synch.rank(families.f_series(300))
    fado_synch.synchronizing_word(families.f_series(100), "greedy", subset=range(99))
    fado_synch.synchronizing_word(families.cerny(20), "shortest", subset=range(10), target=3)
    fado_synch.synchronizing_word(families.cerny(70), subset=[0, 1], target=3)
    fado_synch.reset_states(partial, "careful")
    fado_synch.avoiding_word(families.cerny(300), [150])
    fado_synch.is_synchronizing(families.product(families.cerny(150), [[1, 0], [0, 1]]), subset=[0, 2])
    fado_synch.synchronizing_word(np.clip(np.arange(5000) + np.array([[1], [-1]]), 0, 4999), "fast")


def _homing() -> None:
    fado_synch.homing_word(fado_synch.Automaton(families.cerny(9), state_outputs=np.arange(9) == 0))


def _models() -> None:
    fado_synch.random_tables(100, 2, 100, "uniform")
    fado_synch.random_tables(100, 2, 100, "nonisomorphic")
    fado_synch.random_tables(2000, 2, 1, "nonisomorphic")
    next(fado_synch.all_tables(3))
    next(fado_synch.all_tables(3, model="eulerian"))
    fado_synch.measure(families.cerny(30), "compress_with_another")
    fado_synch.search_extremal(14, defects=(0, 1), evaluations=5000, seed=1)
    fado_synch.reset_threshold(families.core_series(17))
    fado_synch.measure_batch(fado_synch.random_tables(9, model="eulerian"), "avoiding")
    fado_synch.search_extremal(4, evaluations=1000, seed=1)
    fado_synch.canonical_table([[1, 2, 0]])
    for n in (4, 9, 21):
        fado_synch.reset_threshold_batch(_random(n)[None])


SAMPLE_CALLS = {
    "synchronization": _checks,
    "reset words": _words,
    "ranks, subsets and partial automata": _questions,
    "homing words": _homing,
    "random automata and the census": _models,
}
