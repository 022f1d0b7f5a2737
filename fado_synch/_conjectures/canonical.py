"""One table for all automata that differ only in the names of states and letters."""

import numpy as np

from .._core.tables import narrow
from .._core.types import AutomatonLike
from .._inputs import as_automaton
from .colour_refinement import colour_scratch, refine
from .individualization import least_order
from .renaming import breadth_first, order_by_colour, renamed


def canonical_table(automaton: AutomatonLike) -> np.ndarray:
    """An int32 table that two automata share exactly if they differ only in names of states and letters.

    Missing transitions stay, as -1. Initial states, final states and outputs do not count. The states are
    numbered breadth first, from one that reaches all if there is one. Another version of the package may
    choose another table of the class.

    With such a state and up to 8 distinct letters, the time is polynomial in the number of states. Otherwise
    the problem is as hard as graph isomorphism, and `LimitExceeded` is raised after 100,000 steps of search,
    2·10⁸ transitions read or about 300 MB. Only automata with very many parts that look alike get that far.

    Parameters
    ----------
    automaton
        A table, an `Automaton` or a FAdo automaton.

    Returns
    -------
    numpy.ndarray

    Examples
    --------
    >>> from fado_synch import canonical_table, families
    >>> renamed = [[2, 0, 1], [0, 0, 2]]
    >>> canonical_table(renamed).tolist() == canonical_table(families.cerny(3)).tolist()
    True
    """
    return canonical(as_automaton(automaton, "careful", "canonical_table").table)


def canonical(table: np.ndarray) -> np.ndarray:
    """`canonical_table` for a checked table."""
    k, n = table.shape
    table, colours = narrow(table), np.zeros(n + k, np.uint64)
    distinct, _ = refine(table, colours, colour_scratch(n, k))
    table = renamed(table, order_by_colour(colours, n) if distinct else least_order(table))
    states, _ = breadth_first(table)
    return renamed(table, np.concatenate([states, np.arange(n, n + k)])).view(np.int32).copy()
