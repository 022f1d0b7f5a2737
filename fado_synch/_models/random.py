"""Random automata."""

from typing import get_args

import numpy as np

from .. import _fado
from .._core.arguments import MAX_STATES, check_choice, whole_number
from .._core.types import Model, Seed
from .draws import FEW, fill_integers, has_lanes
from .nonisomorphic import fill_nonisomorphic

_MOST_FADO_POSITIONS = 4000  # k·n; FAdo keeps about k·n²/2 numbers of k·n·log n bits each


def random_tables(
    n: int, k: int = 2, count: int = 1, model: Model = "uniform", seed: Seed = None
) -> np.ndarray:
    """`count` random tables with n states and k letters: an int32 array of shape (count, k, n).

    - "uniform": every entry is independent and uniform.
    - "nonisomorphic": uniform over initially connected automata up to isomorphism, as canonical tables.
    - "fado": the same model from FAdo's `ICDFArnd`, which is slow and slightly biased at tiny n.

    `seed` is anything that `numpy.random.default_rng` takes. The first two models take O(kn) time
    a table. Raises ValueError or TypeError on a bad argument, and for "fado" past k·n = 4000.
    """
    check_choice("model", model, get_args(Model))
    n = whole_number("n", n, 1, MAX_STATES)
    k = whole_number("k", k, 0 if model == "uniform" else 1)
    count = whole_number("count", count, 0)
    try:
        rng = np.random.default_rng(seed)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"seed must be None, a whole number from 0 or a numpy Generator, not {seed!r}"
        ) from None
    if model == "uniform" and (count * k * n < FEW or not has_lanes(rng)):
        return rng.integers(n, size=(count, k, n), dtype=np.int32)
    if model == "fado" and k * n > _MOST_FADO_POSITIONS:
        raise ValueError(
            f"FAdo's generator needs too much memory past k·n = {_MOST_FADO_POSITIONS}, and k·n is {k * n}; "
            'model="nonisomorphic" draws from the same law'
        )
    tables = np.empty((count, k, n), np.int32)
    if model == "uniform":
        fill_integers(tables.reshape(-1), n, rng)
    elif model == "nonisomorphic":
        fill_nonisomorphic(tables, rng)
    else:
        _fado.fill_from_fado(tables, rng)
    return tables
