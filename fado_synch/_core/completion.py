"""The ways to complete a partial automaton."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .automaton import Automaton, trusted
from .tables import MISSING
from .types import Completion


def completed(automaton: Automaton, partial: Completion) -> Automaton:
    """A checked, partial automaton with its missing transitions filled in."""
    table, states, letters = automaton
    if partial == "sink":
        states = range(len(states) + 1) if states == range(len(states)) else (*states, _sink_name(states))
    return trusted(completed_tables(table, partial), states, letters)


def completed_tables(tables: np.ndarray, partial: Completion) -> np.ndarray:
    """A table or batch with its missing transitions made loops, or sent to a new last state."""
    n = tables.shape[-1]
    if partial == "loop":
        return np.where(tables == MISSING, np.arange(n, dtype=tables.dtype), tables)
    full = np.full((*tables.shape[:-1], n + 1), n, np.int32)
    np.copyto(full[..., :n], tables, where=tables != MISSING)
    return full


def _sink_name(states: Sequence[Any]) -> str:
    taken = {state for state in states if isinstance(state, str)}
    name = "sink"
    while name in taken:
        name += "_"
    return name
