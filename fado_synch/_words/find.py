"""The public functions that search for words. docs/reset-words.md is the reference."""

from collections.abc import Iterable
from typing import Any, get_args

import numpy as np

from .._core.arguments import MAX_LENGTH, MEMORY_LIMIT, check_choice, whole_number
from .._core.automaton import Automaton, with_all_letters
from .._core.types import AutomatonLike, Partial, WordMethod
from .._runtime.threads import thread_count
from .arguments import parse_question
from .bounds import Limits, checked_limits
from .heuristics.beam import MAX_WIDTH
from .names import as_names, as_states, with_names
from .question import Question
from .schedule import find_rank, find_word, has_word

_METHODS = get_args(WordMethod)


def synchronizing_word(
    automaton: AutomatonLike,
    method: WordMethod = "auto",
    partial: Partial | None = None,
    *,
    subset: Iterable[Any] | None = None,
    target: Any = None,
    width: int | None = None,
    jobs: int | None = None,
    memory_limit: int = MEMORY_LIMIT,
    max_length: int = MAX_LENGTH,
    time_limit: float | None = None,
    progress: bool = False,
) -> list[Any] | None:
    """A word that sends every state, or those of `subset`, to one state, or to `target`; None if none does.

    The word is a list of letters. With `partial="careful"` or a subset, every method can take exponential
    time. Past a limit, `LimitExceeded` has bounds on the shortest length, and the best word so far.

    Parameters
    ----------
    automaton : FAdo automaton, Automaton or table
        A table has shape (k, n), and `table[letter][state]` is the next state.
    method : {"auto", "fast", "greedy", "beam", "shortest"}
        "auto" gives the shortest word that a bounded amount of work finds, and a shortest one up to 12
        states. "fast" gives some word, mostly in about linear time. "greedy" is Eppstein's algorithm.
        "beam" improves on that by beam search. "shortest" gives a shortest word, in exponential time.
    partial : {"careful", "sink", "loop"}, optional
        What a missing transition means: it must not be used, it leads to a new sink state, or it stays
        put. Without this, a missing transition raises `IncompleteAutomaton`.
    subset : collection of states, optional
        The states that the automaton may start in. By default, all.
    target : state, optional
        The state to end in. By default, any.
    width : int, optional
        The number of sets that method="beam" follows, by default 1024.
    jobs : int, optional
        The threads of "shortest", by default one for each core. The word does not depend on them.
    memory_limit : int
        The bytes that a search may take, by default 2 GiB. Past a limit, `LimitExceeded` is raised.
    max_length : int
        No longer word is looked for.
    time_limit : float, optional
        The seconds that a search may take.
    progress : bool
        Whether to show a bar on standard error.

    Returns
    -------
    list or None
        The letters. None is a proof that there is no such word.

    References
    ----------
    - Eppstein, doi:10.1137/0219033.
    - Kisielewicz, Kowalski and Szykuła, doi:10.1007/s10878-013-9682-0.

    Examples
    --------
    >>> from fado_synch import Automaton, families, synchronizing_word
    >>> synchronizing_word(Automaton(families.cerny(3), letters="ab"), "shortest")
    ['a', 'b', 'b', 'a']
    """
    limits = checked_limits(memory_limit, max_length, time_limit, progress, _threads(jobs, method))
    return _word(*parse_question(automaton, partial, subset, target), method, width, limits)


def reset_threshold(
    automaton: AutomatonLike,
    partial: Partial | None = None,
    *,
    subset: Iterable[Any] | None = None,
    target: Any = None,
    jobs: int | None = None,
    memory_limit: int = MEMORY_LIMIT,
    max_length: int = MAX_LENGTH,
    time_limit: float | None = None,
    progress: bool = False,
) -> int | None:
    """The length of a shortest reset word, or None if there is no reset word. It can take exponential time.

    Parameters
    ----------
    automaton, partial, subset, target, jobs, memory_limit, max_length, time_limit, progress
        As for `synchronizing_word`.

    Returns
    -------
    int or None

    References
    ----------
    - Kisielewicz, Kowalski and Szykuła, doi:10.1007/s10878-013-9682-0.

    Examples
    --------
    >>> from fado_synch import families, reset_threshold
    >>> reset_threshold(families.cerny(5)), reset_threshold(families.cerny(5), subset=[0, 4])
    (16, 1)
    """
    limits = checked_limits(memory_limit, max_length, time_limit, progress, thread_count(jobs))
    word = _indices(*parse_question(automaton, partial, subset, target), "shortest", None, limits)
    return None if word is None else len(word)


def compressing_word(
    automaton: AutomatonLike,
    size: int,
    method: WordMethod = "auto",
    subset: Iterable[Any] | None = None,
    partial: Partial | None = None,
    *,
    width: int | None = None,
    jobs: int | None = None,
    memory_limit: int = MEMORY_LIMIT,
    max_length: int = MAX_LENGTH,
    time_limit: float | None = None,
    progress: bool = False,
) -> list[Any] | None:
    """A word that leaves at most `size` states, of all or of `subset`, or None if none does.

    Parameters
    ----------
    size : int
        The most states that may be left.
    automaton, method, subset, partial, width, jobs, memory_limit, max_length, time_limit, progress
        As for `synchronizing_word`.

    Returns
    -------
    list or None

    Examples
    --------
    >>> from fado_synch import compressing_word, families
    >>> compressing_word(families.cerny(4), 2)
    [0, 1, 1, 0]
    """
    limits = checked_limits(memory_limit, max_length, time_limit, progress, _threads(jobs, method))
    named, question = parse_question(automaton, partial, subset)
    size = min(whole_number("size", size, 1), question.n)
    return _word(named, question._replace(size=size), method, width, limits)


def avoiding_word(
    automaton: AutomatonLike,
    states: Iterable[Any],
    method: WordMethod = "auto",
    subset: Iterable[Any] | None = None,
    partial: Partial | None = None,
    *,
    width: int | None = None,
    jobs: int | None = None,
    memory_limit: int = MEMORY_LIMIT,
    max_length: int = MAX_LENGTH,
    time_limit: float | None = None,
    progress: bool = False,
) -> list[Any] | None:
    """A word that leaves none of `states` occupied, from all states or from `subset`, or None if none does.

    Parameters
    ----------
    states : collection of states
        The states to avoid.
    automaton, method, subset, partial, width, jobs, memory_limit, max_length, time_limit, progress
        As for `synchronizing_word`.

    Returns
    -------
    list or None

    Examples
    --------
    >>> from fado_synch import avoiding_word, families
    >>> avoiding_word(families.cerny(4), [0])
    [0, 1]
    """
    limits = checked_limits(memory_limit, max_length, time_limit, progress, _threads(jobs, method))
    named, question = parse_question(automaton, partial, subset)
    within = np.ones(question.n, np.bool_)
    within[as_states("states", states, with_all_letters(named, "an avoiding word").states)] = False
    return _word(named, question._replace(size=question.n, within=within), method, width, limits)


def rank(
    automaton: AutomatonLike,
    partial: Partial | None = None,
    *,
    memory_limit: int = MEMORY_LIMIT,
    time_limit: float | None = None,
    progress: bool = False,
) -> int:
    """The least number of states that a word can leave, which is 1 exactly if the automaton synchronizes.

    On a complete automaton it takes polynomial time, and at most about 4n² bytes. With `partial="careful"` it
    can take exponential time. Past a limit, `LimitExceeded` has bounds on the rank.

    Parameters
    ----------
    automaton, partial, memory_limit, time_limit, progress
        As for `synchronizing_word`.

    Returns
    -------
    int

    Examples
    --------
    >>> from fado_synch import families, rank
    >>> rank(families.cerny(4)), rank(families.f_series(4))
    (1, 2)
    """
    limits = checked_limits(memory_limit, MAX_LENGTH, time_limit, progress)
    return find_rank(parse_question(automaton, partial)[1], limits)


def reset_states(
    automaton: AutomatonLike,
    partial: Partial | None = None,
    *,
    memory_limit: int = MEMORY_LIMIT,
    time_limit: float | None = None,
    progress: bool = False,
) -> list[Any]:
    """The states in which some reset word ends, in the automaton's order: none, or its one sink component.

    Parameters
    ----------
    automaton, partial, memory_limit, time_limit, progress
        As for `is_synchronizing`.

    Returns
    -------
    list

    Examples
    --------
    >>> from fado_synch import reset_states
    >>> reset_states([[1, 1, 1], [0, 2, 1]])
    [1, 2]
    """
    limits = checked_limits(memory_limit, MAX_LENGTH, time_limit, progress)
    named, question = parse_question(automaton, partial)
    sink = question.sink() if has_word(question, limits) else None
    return [] if sink is None else as_names(sink, named.states)


def _threads(jobs: int | None, method: WordMethod) -> int:
    """The other methods have work for more than one only where they fall back on the exact search."""
    return thread_count(jobs) if jobs is not None or method == "shortest" else 1


def _word(
    automaton: Automaton, question: Question, method: WordMethod, width: int | None, limits: Limits
) -> list[Any] | None:
    word = _indices(automaton, question, method, width, limits)
    return None if word is None else as_names(word, automaton.letters)


def _indices(
    automaton: Automaton, question: Question, method: WordMethod, width: int | None, limits: Limits
) -> np.ndarray | None:
    check_choice("method", method, _METHODS)
    if width is not None:
        width = whole_number("width", width, 1, MAX_WIDTH)
        if method != "beam":
            raise ValueError(f'width goes with method="beam", not with method="{method}"')
    if method == "shortest":
        with_all_letters(automaton, "a shortest word")
    return with_names(automaton.letters, automaton.reduced, find_word, question, method, limits, width)
