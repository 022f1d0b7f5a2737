"""Whether an automaton is in a class."""

from typing import get_args

import numpy as np

from .._core.arguments import MEMORY_LIMIT, check_choice
from .._core.types import AutomatonClass, AutomatonLike, BatchLike
from .._engine.batch import engine_answers
from .._models.membership import members
from .._runtime.progress import in_parts
from .._runtime.threads import Stop, for_blocks, thread_count
from .complete_reachability import is_completely_reachable
from .dense_measures import NONE, dense_measure
from .inputs import complete_table, complete_tables

_MOST_SEARCHED_STATES = 16  # up to here, the compiled search over all sets beats the polynomial test


def is_in_class(automaton: AutomatonLike, name: AutomatonClass) -> bool:
    """Whether a complete automaton with n states and k letters is in a class.

    "completely_reachable" takes polynomial time, and the others O(kn). Raises `IncompleteAutomaton` if a
    transition is missing.

    Parameters
    ----------
    automaton
        A table, an `Automaton` or a FAdo automaton.
    name
        The class:

        - "strongly_connected": every state reaches every other.
        - "eulerian": that holds, and k transitions enter each state.
        - "circular": some letter is one cycle through all states.
        - "one_cluster": the map of some letter has exactly one cycle.
        - "with_sink": some state is fixed by every letter.
        - "almost_group": one letter has n − 1 states on its cycles, and the others are permutations.
        - "completely_reachable": every nonempty set is the image of all states under some word.
        - "synchronizing": some word sends all states to one.

    Returns
    -------
    bool

    References
    ----------
    - Ferens and Szykuła, arXiv:2208.05956, for complete reachability.

    Examples
    --------
    >>> from fado_synch import families, is_in_class
    >>> is_in_class(families.cerny(5), "circular"), is_in_class(families.cerny(5), "eulerian")
    (True, False)
    """
    check_choice("name", name, get_args(AutomatonClass))
    return bool(_flags(complete_table(automaton, "is_in_class")[None], name, 1)[0])


def is_in_class_batch(
    tables: BatchLike, name: AutomatonClass, *, jobs: int | None = None, progress: bool = False
) -> np.ndarray:
    """`is_in_class` for each of many tables, as a bool array.

    Parameters
    ----------
    tables
        Complete tables, of shape (count, k, n).
    name
        The class, as in `is_in_class`.
    jobs, progress
        As for `is_synchronizing_batch`.

    Returns
    -------
    numpy.ndarray

    Examples
    --------
    >>> from fado_synch import all_tables, is_in_class_batch
    >>> int(sum(is_in_class_batch(tables, "completely_reachable").sum() for tables, _ in all_tables(5)))
    240
    """
    check_choice("name", name, get_args(AutomatonClass))
    threads = thread_count(jobs)
    batch = complete_tables(tables, "is_in_class_batch")
    return in_parts(batch, lambda part: _flags(part, name, threads), progress)


def _flags(tables: np.ndarray, name: AutomatonClass, threads: int) -> np.ndarray:
    if name == "synchronizing":
        return engine_answers(tables, threads, MEMORY_LIMIT)
    count, k, n = tables.shape
    flags = np.empty(count, np.bool_)

    def in_linear_time(block: slice, stop: Stop) -> None:
        flags[block] = members(tables[block], name)

    def by_search(block: slice, stop: Stop) -> None:
        flags[block] = dense_measure(tables[block], "reaching", 0, stop) != NONE

    if name != "completely_reachable":
        for_blocks(in_linear_time, count, 5 * k * n, threads)
    elif n <= _MOST_SEARCHED_STATES:
        for_blocks(by_search, count, k * 2**n // 8 + 1, threads)
    else:
        flags[:] = [is_completely_reachable(table) for table in tables]
    return flags
