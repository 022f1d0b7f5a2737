"""The ways to complete a partial automaton."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .automaton import Automaton, replaced
from .outputs import NO_OUTPUT, IndexedOutputs
from .tables import MISSING
from .types import Completion


def completed(automaton: Automaton, partial: Completion) -> Automaton:
    """A checked, partial automaton with its missing transitions filled in. What is added has no outputs."""
    table, states = completed_tables(automaton.table, partial), automaton.states
    outputs, state_outputs = automaton._outputs, automaton._state_outputs
    if outputs is not None:
        outputs = np.where(automaton.table == MISSING, NO_OUTPUT, outputs[0]), outputs[1]
    if partial == "sink":
        states = range(len(states) + 1) if states == range(len(states)) else (*states, _sink_name(states))
        outputs, state_outputs = _with_sink(outputs), _with_sink(state_outputs)
    return replaced(automaton, table=table, states=states, _outputs=outputs, _state_outputs=state_outputs)


def completed_tables(tables: np.ndarray, partial: Completion) -> np.ndarray:
    """A table or batch with its missing transitions made loops, or sent to a new last state."""
    n = tables.shape[-1]
    if partial == "loop":
        return np.where(tables == MISSING, np.arange(n, dtype=tables.dtype), tables)
    full = np.full((*tables.shape[:-1], n + 1), n, np.int32)
    np.copyto(full[..., :n], tables, where=tables != MISSING)
    return full


def _with_sink(outputs: IndexedOutputs | None) -> IndexedOutputs | None:
    if outputs is None:
        return None
    indices, names = outputs
    return np.concatenate([indices, np.full((*indices.shape[:-1], 1), NO_OUTPUT, np.int32)], -1), names


def _sink_name(states: Sequence[Any]) -> str:
    taken = {state for state in states if isinstance(state, str)}
    name = "sink"
    while name in taken:
        name += "_"
    return name
