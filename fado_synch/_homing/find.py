"""The public function that searches for a homing word."""

from collections.abc import Iterable
from typing import Any, get_args

from .._core.arguments import MAX_LENGTH, MEMORY_LIMIT, check_choice
from .._core.automaton import with_all_letters
from .._core.types import AutomatonLike, HomingMethod, Partial
from .._words.bounds import Limits, checked_limits
from .._words.names import as_names, with_names
from .machine import parse_machine, with_distinct_letters
from .schedule import find_homing_word


def homing_word(
    automaton: AutomatonLike,
    method: HomingMethod = "auto",
    partial: Partial | None = None,
    *,
    subset: Iterable[Any] | None = None,
    memory_limit: int = MEMORY_LIMIT,
    max_length: int = MAX_LENGTH,
    time_limit: float | None = None,
    progress: bool = False,
) -> list[Any] | None:
    """A word whose outputs tell the state that it ends in, or None if there is no such word.

    The outputs of states are seen before the first letter and after each letter. `homing_table` says which
    outputs mean which state. Raises `ValueError` if the automaton has no outputs, and `LimitExceeded`, with
    bounds on the shortest length and the best word so far, if the search meets a limit.

    Parameters
    ----------
    automaton
        A Mealy or Moore machine: an `Automaton` with outputs, a deterministic FAdo transducer, or an AALpy
        machine.
    method
        "auto" gives a short word, in polynomial time on a complete machine without `subset`. "shortest" gives
        a shortest word, and can take exponential time.
    partial
        What a missing transition means: "careful" forbids it, "sink" sends it to a new state that has no
        outputs, and "loop" makes it a loop. With None it raises `IncompleteAutomaton`.
    subset, memory_limit, max_length, time_limit, progress
        As for `synchronizing_word`.

    Returns
    -------
    list or None

    References
    ----------
    - Sandberg, doi:10.1007/11498490_2.

    Examples
    --------
    >>> from fado_synch import Automaton, homing_word, synchronizing_word
    >>> dial = Automaton([[1, 2, 0]], "pqr", ["turn"], outputs=[["tick", "tick", "bell"]])
    >>> synchronizing_word(dial) is None
    True
    >>> homing_word(dial)
    ['turn', 'turn']
    """
    limits = checked_limits(memory_limit, max_length, time_limit, progress)
    return word_or_dead_pair(automaton, method, partial, subset, limits)[0]


def word_or_dead_pair(
    given: AutomatonLike,
    method: HomingMethod,
    partial: Partial | None,
    subset: Iterable[Any] | None,
    limits: Limits,
) -> tuple[list[Any] | None, list[Any] | None]:
    """The result of `homing_word`, and two states that no word separates or merges, if such were found."""
    check_choice("method", method, get_args(HomingMethod))
    automaton, machine = parse_machine(given, partial, subset, searching=True)
    if method == "shortest":
        with_all_letters(automaton, "a shortest word")
    machine, kept = with_distinct_letters(machine)
    letters = [automaton.letters[letter] for letter in kept]
    word, pair = with_names(letters, automaton.reduced, find_homing_word, machine, method, limits)
    states = pair and [automaton.states[each] for each in pair]
    return None if word is None else as_names(word, letters), states
