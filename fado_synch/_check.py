"""Whether an automaton synchronizes."""

import functools
from collections.abc import Iterable
from typing import Any

import numpy as np

from ._berlinkov.outcomes import outcomes_of
from ._core.arguments import MAX_LENGTH, MEMORY_LIMIT, check_choice, whole_number
from ._core.outcome import Outcome
from ._core.types import AutomatonLike, BatchLike, CheckMethod, Partial
from ._engine.batch import engine_answers, engine_keys
from ._graphs.pairs import dead_pair_keys, pair_of
from ._inputs import as_batches, as_complete_automaton, checked_automaton, not_careful
from ._runtime.progress import in_parts
from ._runtime.threads import thread_count
from ._words.arguments import reset_question
from ._words.bounds import checked_limits
from ._words.careful_batch import careful_answers
from ._words.schedule import has_word


def is_synchronizing(
    automaton: AutomatonLike,
    method: CheckMethod = "auto",
    partial: Partial | None = None,
    *,
    subset: Iterable[Any] | None = None,
    target: Any = None,
    memory_limit: int = MEMORY_LIMIT,
    time_limit: float | None = None,
    progress: bool = False,
) -> bool:
    """Whether some word sends every state, or those of `subset`, to one state, or to `target`.

    The answer is exact. A careful or subset question can need a search over sets of states, which takes
    exponential time at worst.

    Parameters
    ----------
    automaton : FAdo automaton, Automaton or table
        A table has shape (k, n), and `table[letter][state]` is the next state.
    method : {"auto", "berlinkov", "pairs"}
        "auto" takes about O(kn) time on random and on most structured automata. "pairs" is the classic
        search, in O(kn²) time and three bits a pair of states. "berlinkov" is the linear part of
        Berlinkov's algorithm, followed by "pairs" if that is undecided; it takes O(kn) time on average.
    partial : {"careful", "sink", "loop"}, optional
        What a missing transition means: it must not be used, it leads to a new sink state, or it stays
        put. Without this, a missing transition raises `IncompleteAutomaton`.
    subset : collection of states, optional
        The states that the automaton may start in. By default, all.
    target : state, optional
        The state to end in. By default, any.
    memory_limit : int
        The bytes that a search may take, by default 2 GiB. Past a limit, `LimitExceeded` is raised.
    time_limit : float, optional
        The seconds that a search may take.
    progress : bool
        Whether to show a bar on standard error.

    Returns
    -------
    bool

    References
    ----------
    - Berlinkov, arXiv:1304.5774.

    Examples
    --------
    >>> from fado_synch import is_synchronizing
    >>> is_synchronizing([[1, 1, 2], [1, 2, 0]]), is_synchronizing([[1, 0, 2], [1, 2, 0]])
    (True, False)
    """
    check_choice("method", method, _METHODS)
    memory = whole_number("memory_limit", memory_limit, 0)
    named, complete = checked_automaton(automaton, partial)
    if complete and subset is None and target is None and time_limit is None:
        return bool(_METHODS[method](named.table[None], 1, memory)[0])
    if method != "auto" and not complete:
        raise not_careful(f'method="{method}"', named)
    limits = checked_limits(memory, MAX_LENGTH, time_limit, progress)
    question = reset_question(named, complete, subset, target, searching=True)
    return has_word(question, limits, _METHODS[method])


def is_synchronizing_batch(
    tables: BatchLike,
    method: CheckMethod = "auto",
    partial: Partial | None = None,
    *,
    jobs: int | None = None,
    memory_limit: int = MEMORY_LIMIT,
    progress: bool = False,
) -> np.ndarray:
    """`is_synchronizing` for many automata at once, as an array of bool.

    Parameters
    ----------
    tables : array of shape (count, k, n), or a list of automata of one shape
        The automata.
    jobs : int, optional
        The number of threads, by default one for each core. They share `memory_limit`.
    method, partial, memory_limit, progress
        As for `is_synchronizing`.

    Returns
    -------
    numpy.ndarray

    Examples
    --------
    >>> from fado_synch import families, is_synchronizing_batch
    >>> is_synchronizing_batch([families.cerny(4), families.f_series(4)]).tolist()
    [True, False]
    """
    check_choice("method", method, _METHODS)
    limit, threads = whole_number("memory_limit", memory_limit, 0), thread_count(jobs)
    count, batches = as_batches(tables, partial)
    tests = [_METHODS[method], careful_answers if partial == "careful" else _METHODS[method]]
    if partial == "careful" and len(batches) > 1 and method != "auto":
        raise not_careful(f'method="{method}"')
    answers = np.empty(count, np.bool_)
    for (where, batch), test in zip(batches, tests):
        decide = functools.partial(test, threads=threads, memory_limit=limit)
        answers[where] = in_parts(batch, decide, progress)
    return answers


def dead_pair(
    automaton: AutomatonLike, partial: Partial | None = None, *, memory_limit: int = MEMORY_LIMIT
) -> tuple[Any, Any] | None:
    """Two states that no word merges, or None if the automaton synchronizes.

    Parameters
    ----------
    partial : {"sink", "loop"}, optional
        Whether a missing transition leads to a new sink state or stays put.
    automaton, memory_limit
        As for `is_synchronizing`.

    Returns
    -------
    tuple or None

    Examples
    --------
    >>> from fado_synch import dead_pair
    >>> dead_pair([[0, 0, 2], [1, 0, 2]])
    (0, 2)
    """
    limit = whole_number("memory_limit", memory_limit, 0)
    table, states, _ = as_complete_automaton(automaton, partial, "a dead pair")
    pair = pair_of(engine_keys(table[None], 1, limit)[0])
    return None if pair is None else (states[pair[0]], states[pair[1]])


def linear_part(automaton: AutomatonLike, partial: Partial | None = None) -> Outcome:
    """The `Outcome` of the seven steps of Berlinkov's algorithm, without the quadratic search behind them.

    SYNCHRONIZING and NOT_SYNCHRONIZING are always right. It takes O(kn) time on average, and at most
    64 bytes a state.

    Parameters
    ----------
    automaton, partial
        As for `dead_pair`.

    Returns
    -------
    Outcome

    References
    ----------
    - Berlinkov, arXiv:1304.5774.
    - Ageev, "Implementation of the algorithm for testing an automaton for synchronization in linear expected
      time".

    Examples
    --------
    >>> from fado_synch import linear_part
    >>> linear_part([[0, 0, 2], [1, 0, 2]]).name
    'NOT_SYNCHRONIZING'
    """
    table = as_complete_automaton(automaton, partial, "the linear part").table
    return Outcome(outcomes_of(table[None], 1)[0])


def linear_part_batch(
    tables: BatchLike, partial: Partial | None = None, *, jobs: int | None = None, progress: bool = False
) -> np.ndarray:
    """`linear_part` for many automata at once, as an int8 array of the values of `Outcome`.

    Parameters
    ----------
    tables, jobs, progress
        As for `is_synchronizing_batch`.
    partial
        As for `dead_pair`.

    Returns
    -------
    numpy.ndarray

    Examples
    --------
    >>> from fado_synch import Outcome, linear_part_batch
    >>> linear_part_batch([[[0, 0, 2], [1, 0, 2]]]).tolist() == [Outcome.NOT_SYNCHRONIZING]
    True
    """
    threads = thread_count(jobs)
    count, batches = as_batches(tables, partial)
    if partial == "careful" and len(batches) > 1:
        raise not_careful("the linear part")
    outcomes = np.empty(count, np.int8)
    for where, batch in batches:
        outcomes[where] = in_parts(batch, lambda part: outcomes_of(part, threads), progress)
    return outcomes


def _by_pairs(tables: np.ndarray, threads: int, memory_limit: int) -> np.ndarray:
    return dead_pair_keys(tables, threads, memory_limit) == 0


def _by_berlinkov(tables: np.ndarray, threads: int, memory_limit: int) -> np.ndarray:
    outcomes = outcomes_of(tables, threads)
    answers = outcomes == Outcome.SYNCHRONIZING
    undecided = outcomes > Outcome.NOT_SYNCHRONIZING
    if undecided.any():
        answers[undecided] = _by_pairs(tables[undecided], threads, memory_limit)
    return answers


_METHODS = {"auto": engine_answers, "berlinkov": _by_berlinkov, "pairs": _by_pairs}
