"""The public functions that give only shortest words: to extend a set, to reach one, and all that reset."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._core.arguments import MAX_LENGTH, MEMORY_LIMIT
from .._core.types import AutomatonLike, Partial
from .._inputs import checked_automaton
from .._runtime.threads import thread_count
from .arguments import reset_question
from .bounds import checked_limits
from .names import as_names, as_states, with_names
from .question import Question
from .schedule import find_all_words, find_extending_word, find_reaching_word


def extending_word(
    automaton: AutomatonLike,
    states: Iterable[Any],
    partial: Partial | None = None,
    *,
    memory_limit: int = MEMORY_LIMIT,
    max_length: int = MAX_LENGTH,
    time_limit: float | None = None,
    progress: bool = False,
) -> list[Any] | None:
    """A shortest word whose `preimage` of `states` is larger than that set. It can take exponential time.

    Parameters
    ----------
    states : collection of states
        The set to extend.
    automaton, partial, memory_limit, max_length, time_limit, progress
        As for `synchronizing_word`. Under "careful" the word need be defined only on its preimage.

    Returns
    -------
    list of letters or None
        None proves that no word extends the set.

    Examples
    --------
    >>> from fado_synch import extending_word, families
    >>> extending_word(families.cerny(4), [2])
    [0, 1, 1]
    """
    limits = checked_limits(memory_limit, max_length, time_limit, progress)
    named, complete = checked_automaton(automaton, partial, "a shortest word")
    question = Question(named.table, complete, as_states("states", states, named.states))
    word = with_names(named.letters, False, find_extending_word, question, limits)
    return None if word is None else as_names(word, named.letters)


def reaching_word(
    automaton: AutomatonLike,
    states: Iterable[Any],
    partial: Partial | None = None,
    *,
    memory_limit: int = MEMORY_LIMIT,
    max_length: int = MAX_LENGTH,
    time_limit: float | None = None,
    progress: bool = False,
) -> list[Any] | None:
    """A shortest word whose image of all states is exactly `states`. It can take exponential time.

    Parameters
    ----------
    states : collection of states
        The set to reach.
    automaton, partial, memory_limit, max_length, time_limit, progress
        As for `synchronizing_word`.

    Returns
    -------
    list of letters or None
        None proves that the set is no image.

    Examples
    --------
    >>> from fado_synch import families, reaching_word
    >>> reaching_word(families.cerny(4), [0, 2, 3])
    [0, 1, 1]
    """
    limits = checked_limits(memory_limit, max_length, time_limit, progress)
    named, complete = checked_automaton(automaton, partial, "a shortest word")
    within = np.zeros(len(named.states), np.bool_)
    within[as_states("states", states, named.states)] = True
    if (size := int(within.sum())) in (0, len(within)):
        return [] if size else None
    question = Question(named.table, complete, None, size, within, size)
    word = with_names(named.letters, False, find_reaching_word, question, limits)
    return None if word is None else as_names(word, named.letters)


def shortest_words(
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
) -> Iterator[list[Any]]:
    """Every shortest reset word, in the order of the letters.

    The call searches, and raises `LimitExceeded` past a limit. Each word is then made when it is asked for.

    Parameters
    ----------
    automaton, partial, subset, target, jobs, memory_limit, max_length, time_limit, progress
        As for `synchronizing_word`.

    Returns
    -------
    iterator of lists of letters
        It is empty exactly if there is no reset word.

    Examples
    --------
    >>> from fado_synch import shortest_words
    >>> list(shortest_words([[1, 2, 2], [2, 1, 2]]))
    [[0, 0], [1, 0]]
    """
    limits = checked_limits(memory_limit, max_length, time_limit, progress, thread_count(jobs))
    named, complete = checked_automaton(automaton, partial, "a shortest word")
    question = reset_question(named, complete, subset, target)
    words = with_names(named.letters, False, find_all_words, question, limits)
    return ([named.letters[letter] for letter in word] for word in words or ())
