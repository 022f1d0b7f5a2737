"""Classes and measures are defined for complete automata only."""

import numpy as np

from .. import _fado
from .._core.gaps import gaps
from .._core.tables import MISSING
from .._core.types import AutomatonLike, BatchLike
from .._inputs import as_batches, checked_automaton, with_all_letters


def complete_table(given: AutomatonLike, job: str) -> np.ndarray:
    automaton, complete = checked_automaton(given, "careful")
    if not complete:
        raise _fado.IncompleteAutomaton(f"{job} takes complete automata, but {gaps(automaton)}")
    return with_all_letters(automaton, job).table


def complete_tables(given: BatchLike, job: str) -> np.ndarray:
    _, ((_, tables), *partial) = as_batches(given, "careful")
    if partial:
        lacking, table = partial[0][0].argmax(), partial[0][1][0]
        place = [int(lacking), *np.argwhere(table == MISSING)[0].tolist()]
        raise _fado.IncompleteAutomaton(f"{job} takes complete automata, but tables{place} is {MISSING}")
    return tables
