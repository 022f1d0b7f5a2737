"""The ways to complete a partial automaton."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._arguments import check_choice
from ._automaton import Automaton, trusted
from ._lazy import load
from ._tables import MISSING

PARTIAL_RULES = (None, "sink", "loop")


def completed(automaton: Automaton, partial: str | None) -> Automaton:
    """A checked automaton with its missing transitions filled in by the rule `partial`."""
    check_choice("partial", partial, PARTIAL_RULES)
    table, states, letters = automaton
    if table.size == 0 or table.min() != MISSING:
        return automaton
    if partial is None:
        state, letter = np.argwhere(table.T == MISSING)[0]
        raise load("IncompleteAutomaton")(
            f"state {states[state]!r} has no transition on the letter {letters[letter]!r}; "
            'pass partial="sink" to add a sink state, or partial="loop" to stay put'
        )
    if partial == "sink":
        states = range(len(states) + 1) if states == range(len(states)) else (*states, _sink_name(states))
    return trusted(completed_tables(table, partial), states, letters)


def completed_tables(tables: np.ndarray, partial: str) -> np.ndarray:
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
