"""The doors to every engine: whatever a user gives becomes checked, complete tables."""

from typing import Any

import numpy as np

from ._arguments import check_choice
from ._automaton import Automaton, trusted
from ._completion import PARTIAL_RULES, completed, completed_tables
from ._lazy import load
from ._tables import MISSING, checked


def as_complete(automaton: Any, partial: str | None) -> Automaton:
    """A FAdo object, table or `Automaton` as a checked, complete `Automaton`."""
    if hasattr(automaton, "delta"):  # only a FAdo object needs FAdo, which is slow to import
        return load("from_fado")(automaton, partial)
    if isinstance(automaton, Automaton):
        # Built anew, since the array may have been written to.
        return completed(Automaton(*automaton), partial)
    if partial is not None:
        return completed(Automaton(automaton), partial)
    table = checked(automaton)
    return trusted(table, range(table.shape[1]), range(table.shape[0]))


def complete_batches(tables: Any, partial: str | None) -> tuple[int, list[tuple[Any, np.ndarray]]]:
    """The number of tables, and the tables as checked, complete batches, each with its index into the whole.

    There are two batches when some tables gain a sink and others need none.
    """
    check_choice("partial", partial, PARTIAL_RULES)
    batch = checked(tables, 3, allow_missing=partial is not None)
    if partial is None:
        return len(batch), [(slice(None), batch)]
    lacking = (batch == MISSING).any(axis=(1, 2))
    return len(batch), [(~lacking, batch[~lacking]), (lacking, completed_tables(batch[lacking], partial))]
