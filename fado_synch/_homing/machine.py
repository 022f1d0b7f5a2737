"""A machine as a tester sees it: what each transition shows, and the states that one may start in."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from .._core.automaton import Automaton, has_outputs
from .._core.outputs import IndexedOutputs, indexed
from .._core.types import AutomatonLike, Partial
from .._engine.letters import useful_letters
from .._inputs import checked_automaton
from .._words.arguments import reset_question
from .._words.question import Question


class Machine(NamedTuple):
    """Outputs are numbers from 0 here, which are equal exactly when a tester sees the same."""

    question: Question  # the table and the start
    outputs: np.ndarray  # for each letter and state: the output of the transition together with its target's
    first_outputs: np.ndarray  # for each state: what it shows before any letter


def parse_machine(
    given: AutomatonLike, partial: Partial | None, subset: Iterable[Any] | None, searching: bool = False
) -> tuple[Automaton, Machine]:
    """The checked automaton, and its `Machine`. A search may need letters that a reduced alphabet lacks."""
    automaton, complete = checked_automaton(given, partial)
    if automaton._output_fault is not None:
        raise ValueError(f"{automaton._output_fault}; a homing word needs one known output for each step")
    if not has_outputs(automaton):
        raise ValueError(
            "a homing word needs outputs, and this automaton has none, on its transitions or on its states; "
            "without outputs, only a reset word tells the final state"
        )
    table = automaton.table.astype(np.int64)  # one type, so that the kernel compiles once
    of_states = _numbered(automaton._state_outputs, table.shape[1:])
    outputs = _numbered(automaton._outputs, table.shape) * (of_states.max() + 1) + of_states[table]
    if outputs.max(initial=0) >= table.shape[1]:
        outputs = np.array([np.unique(row, return_inverse=True)[1] for row in outputs])
    question = reset_question(automaton, complete, subset, None, searching)._replace(table=table)
    return automaton, Machine(question, outputs, of_states)


def with_distinct_letters(machine: Machine) -> tuple[Machine, list[int]]:
    """The machine with only the first of any letters that act alike, as in a circuit, and those letters."""
    question, outputs, first_outputs = machine
    kept = useful_letters(np.hstack([question.table, outputs]))  # outputs are below n, so none is an identity
    return Machine(question._replace(table=question.table[kept]), outputs[kept], first_outputs), kept


def blocks_after(
    machine: Machine, word: Iterable[int], blocks: np.ndarray, states: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """New numbers of blocks for `states` after a word, and where it takes each of them.

    Two states stay in one block while they give the same outputs. An undefined step ends the word there.
    """
    table, complete = machine.question[:2]
    count = int(machine.outputs.max(initial=0)) + 1
    most = int(blocks.max()) + 1
    for letter in word:
        if most * count >= 2**63:
            blocks, most = np.unique(blocks, return_inverse=True)[1], len(states)
        blocks, most = blocks * count + machine.outputs[letter][states], most * count
        states = table[letter][states]
        if not complete and states.min() < 0:
            break
    return np.unique(blocks, return_inverse=True)[1], states


def _numbered(outputs: IndexedOutputs | None, shape: tuple[int, ...]) -> np.ndarray:
    """A reader's names may repeat, and the index -1 stands for None."""
    if outputs is None:
        return np.zeros(shape, np.int64)
    indices, names = outputs
    return indexed([*names, None], (-1,))[0].astype(np.int64)[indices]
