"""The public functions that apply a given word."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._core.completion import completed_tables
from .._core.tables import MISSING, narrow
from .._core.types import AutomatonLike, Partial
from .._graphs.images import WordAction
from .._inputs import checked_automaton
from .arguments import reset_question
from .names import as_indices, as_names, as_states
from .question import Question


def is_synchronized_by(
    automaton: AutomatonLike,
    word: Iterable[Any],
    partial: Partial | None = None,
    *,
    subset: Iterable[Any] | None = None,
    target: Any = None,
) -> bool:
    """Whether `word` sends every state, or those of `subset`, to one state, or to `target`.

    With `partial="careful"`, a word with an undefined step does not. Each letter costs one step for each
    state that is still left. An unknown letter or state raises `ValueError`.

    Parameters
    ----------
    word : sequence of letters
        A string is read one character a letter.
    automaton, partial, subset, target
        As for `synchronizing_word`.

    Returns
    -------
    bool

    Examples
    --------
    >>> from fado_synch import Automaton, families, is_synchronized_by
    >>> is_synchronized_by(Automaton(families.cerny(3), letters="ab"), "abba")
    True
    """
    named, complete = checked_automaton(automaton, partial)
    question = reset_question(named, complete, subset, target)
    states = _action(question).image(question.states, as_indices(word, named.letters))
    return question.n not in states and question.is_met_by(states)


def image(
    automaton: AutomatonLike,
    word: Iterable[Any],
    subset: Iterable[Any] | None = None,
    partial: Partial | None = None,
) -> list[Any]:
    """The states in which `word` leaves all states, or those of `subset`, in the automaton's order.

    With `partial="careful"`, an undefined step raises `ValueError`, which names its position and state.

    Parameters
    ----------
    word : sequence of letters
        A string is read one character a letter.
    automaton, subset, partial
        As for `synchronizing_word`.

    Returns
    -------
    list

    Examples
    --------
    >>> from fado_synch import families, image
    >>> image(families.cerny(4), [0, 1])
    [1, 2, 3]
    """
    named, complete = checked_automaton(automaton, partial)
    question, letters = reset_question(named, complete, subset, None), as_indices(word, named.letters)
    action = _action(question)
    states = action.image(question.states, letters)
    if question.n not in states:
        return as_names(np.sort(states), named.states)
    states, first, end = question.states, 0, len(letters)
    while end - first > 1:  # the first undefined step lies in letters[first:end], which start at `states`
        middle = (first + end) // 2
        later = action.image(states.copy(), letters[first:middle])
        states, first, end = (states, first, middle) if question.n in later else (later, middle, end)
    state = states[named.table[letters[first], states] == MISSING].min()
    gap = f"no transition on word[{first}], the letter {named.letters[letters[first]]!r}"
    raise ValueError(f"the word is undefined at position {first}: state {named.states[state]!r} has {gap}")


def preimage(
    automaton: AutomatonLike, word: Iterable[Any], states: Iterable[Any], partial: Partial | None = None
) -> list[Any]:
    """The states that `word` sends into `states`. Each letter takes O(n) time.

    Parameters
    ----------
    word : sequence of letters
        A string is read one character a letter.
    states : collection of states
        The states to end in.
    automaton, partial
        As for `synchronizing_word`. Under "careful", a state from which the word is undefined is left out.

    Returns
    -------
    list of states
        They are in the automaton's order.

    Examples
    --------
    >>> from fado_synch import families, preimage
    >>> preimage(families.cerny(4), [0, 1], [1])
    [0, 3]
    """
    named = checked_automaton(automaton, partial)[0]
    flags = np.zeros(len(named.states) + 1, np.bool_)  # the last is for a missing target
    flags[as_states("states", states, named.states)] = True
    for letter in as_indices(word, named.letters)[::-1].tolist():
        flags[:-1] = flags[named.table[letter]]
    return as_names(np.flatnonzero(flags), named.states)


def _action(question: Question) -> WordAction:
    """An undefined step leads to the state n."""
    table = question.table
    return WordAction(narrow(table if question.complete else completed_tables(table, "sink")))
