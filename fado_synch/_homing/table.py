"""The public function that tells which outputs of a homing word mean which state."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._core.arguments import MEMORY_LIMIT, format_bytes, whole_number
from .._core.automaton import Automaton
from .._core.errors import LimitExceeded
from .._core.outputs import named
from .._core.tables import MISSING
from .._core.types import AutomatonLike, Partial
from .._words.apply import image
from .._words.names import as_indices, as_names
from .machine import blocks_after, parse_machine

_BYTES_AN_OUTPUT = 16  # in the keys, and in the array that they are made from


def homing_table(
    automaton: AutomatonLike,
    word: Iterable[Any],
    partial: Partial | None = None,
    *,
    subset: Iterable[Any] | None = None,
    memory_limit: int = MEMORY_LIMIT,
) -> dict[tuple[Any, ...], Any]:
    """For each tuple of outputs that a homing word can give, the state that the machine is then in.

    A tuple has the outputs in the order in which they are seen. That of the first state comes first, if
    states have outputs. Then each letter gives that of its transition, that of its target, or both. Raises
    `ValueError` if the word is not homing, and names two states that it leaves in doubt.

    Parameters
    ----------
    word
        The letters. A string is read one character a letter.
    automaton, partial, subset
        As for `homing_word`. Under "careful", an undefined step raises `ValueError`.
    memory_limit
        In bytes. A larger table raises `LimitExceeded`.

    Returns
    -------
    dict

    Examples
    --------
    >>> from fado_synch import Automaton, homing_table
    >>> dial = Automaton([[1, 2, 0]], "pqr", ["turn"], outputs=[["tick", "tick", "bell"]])
    >>> homing_table(dial, ["turn", "turn"])
    {('tick', 'tick'): 'r', ('tick', 'bell'): 'p', ('bell', 'tick'): 'q'}
    """
    limit = whole_number("memory_limit", memory_limit, 0)
    checked, machine = parse_machine(automaton, partial, subset)
    letters, starts = as_indices(word, checked.letters), machine.question.states
    blocks, ends = blocks_after(machine, letters, machine.first_outputs[starts], starts)
    if ends.min() == MISSING:  # `image` raises the error that names the step
        start = None if subset is None else as_names(starts, checked.states)
        image(checked, as_names(letters, checked.letters), start, "careful")
    firsts = np.unique(blocks, return_index=True)[1]
    if (in_doubt := ends != ends[firsts[blocks]]).any():
        pair = [firsts[blocks[in_doubt.argmax()]], in_doubt.argmax()]
        (p, q), (p_end, q_end) = as_names(starts[pair], checked.states), as_names(ends[pair], checked.states)
        raise ValueError(
            f"the word is not homing: it leaves the states {p_end!r} and {q_end!r} in doubt, since it leads "
            f"there from {p!r} and {q!r} with the same outputs"
        )
    firsts.sort()
    outputs = _outputs_seen(checked, letters, starts[firsts], limit)
    return dict(zip(outputs, as_names(ends[firsts], checked.states)))


def _outputs_seen(
    automaton: Automaton, word: np.ndarray, states: np.ndarray, memory_limit: int
) -> Iterable[tuple[Any, ...]]:
    """For each of the states, the outputs of the word from there."""
    of_moves = automaton.outputs
    of_states = None if automaton._state_outputs is None else named(automaton._state_outputs)
    width = len(word) * (of_moves is not None) + (len(word) + 1) * (of_states is not None)
    if (size := _BYTES_AN_OUTPUT * width * len(states)) > memory_limit:
        need = f"the homing table needs {format_bytes(size)}"
        raise LimitExceeded(f"{need}, but memory_limit is {format_bytes(memory_limit)}", size)
    seen = np.empty((width, len(states)), object)
    rows = iter(seen)
    if of_states is not None:
        next(rows)[:] = of_states[states]
    for letter in word:
        if of_moves is not None:
            next(rows)[:] = of_moves[letter][states]
        states = automaton.table[letter][states]
        if of_states is not None:
            next(rows)[:] = of_states[states]
    return map(tuple, seen.T)
