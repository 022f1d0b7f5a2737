"""FAdo's own generator of initially connected automata."""

import random

import numpy as np
from FAdo.rndfap import ICDFArnd

from .._runtime.lazy import shared_state_lock
from .adapter import read_fado_object


def fill_from_fado(tables: np.ndarray, rng: np.random.Generator) -> None:
    """Fill a batch with canonical tables. FAdo reseeds the global `random`, which is put back."""
    _, k, n = tables.shape
    with shared_state_lock:
        users_state = random.getstate()
        try:
            generator = ICDFArnd(n, k, seed=int(rng.integers(1, 2**63)))  # 0 would mean the clock
            for table in tables:
                automaton, _ = read_fado_object(next(generator))
                # FAdo names its letters "0", "1", …, and "10" sorts before "2".
                table[[int(letter) for letter in automaton.letters]] = automaton.table
        finally:
            random.setstate(users_state)
