"""The door: whatever a user gives is checked and completed here, once. Everything behind it trusts that."""

from typing import Any, get_args

import numpy as np

from . import _fado
from ._core.arguments import check_choice
from ._core.automaton import Automaton, trusted
from ._core.completion import completed, completed_tables
from ._core.tables import MISSING, checked
from ._core.types import AutomatonLike, BatchLike, Completion, FadoAutomaton, Partial

_PARTIAL = (None, *get_args(Partial))


def admit(given: AutomatonLike, partial: Partial | None) -> Automaton:
    """A FAdo object, table or `Automaton` as a checked, complete `Automaton`."""
    check_choice("partial", partial, _PARTIAL)
    if hasattr(given, "delta"):  # only a FAdo object needs FAdo, which is slow to import
        automaton, complete = _fado.read_fado_object(given)
    elif partial is None and not isinstance(given, Automaton):
        table = checked(given)
        return trusted(table, range(table.shape[1]), range(table.shape[0]))
    else:
        automaton = _named(given)
        complete = automaton.table.size == 0 or automaton.table.min() != MISSING
    if complete:
        return automaton
    if partial is None:
        table, states, letters = automaton
        state, letter = np.argwhere(table.T == MISSING)[0]
        raise _fado.IncompleteAutomaton(
            f"state {states[state]!r} has no transition on the letter {letters[letter]!r}; "
            'pass partial="sink" to add a sink state, or partial="loop" to stay put'
        )
    return completed(automaton, partial)


def admit_batch(tables: BatchLike, partial: Partial | None) -> tuple[int, list[tuple[Any, np.ndarray]]]:
    """The number of tables, and the tables as checked, complete batches, each with its index into the whole.

    There are two batches when some tables gain a sink and others need none.
    """
    check_choice("partial", partial, _PARTIAL)
    batch = checked(tables, 3, allow_missing=partial is not None)
    if partial is None:
        return len(batch), [(slice(None), batch)]
    lacking = (batch == MISSING).any(axis=(1, 2))
    return len(batch), [(~lacking, batch[~lacking]), (lacking, completed_tables(batch[lacking], partial))]


def from_fado(dfa: FadoAutomaton, partial: Completion | None = None) -> Automaton:
    """The table of a FAdo DFA, SemiDFA or deterministic NFA, in O(kn) time.

    States keep their order and letters are sorted; initial and final states are left out.
    Raises `IncompleteAutomaton` if a transition is missing and `partial` is None, and
    `NotDeterministic` on a real choice or an epsilon move.
    """
    if not hasattr(dfa, "delta"):
        raise TypeError(f"expected a FAdo DFA, SemiDFA or NFA, not {type(dfa).__name__}")
    return admit(dfa, partial)


def to_fado(automaton: AutomatonLike) -> Any:
    """A FAdo DFA for an `Automaton` or a table, in O(kn) time.

    The first state is initial and none is final. Missing transitions stay missing.
    """
    return _fado.write_fado_object(_named(automaton))


def _named(given: Any) -> Automaton:
    # An `Automaton` is built anew, since its array may have been written to.
    return Automaton(*given) if isinstance(given, Automaton) else Automaton(given)
