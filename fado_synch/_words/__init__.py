"""Reset words: finding them and checking them."""

from collections.abc import Iterable, Sequence
from typing import Any, get_args

import numpy as np

from .._core.arguments import MAX_LENGTH, MEMORY_LIMIT, check_choice
from .._core.tables import narrow
from .._core.types import AutomatonLike, Partial, WordMethod
from .._engine.batch import engine_keys
from .._engine.letters import useful_letters
from .._engine.words import engine_word
from .._inputs import admit_complete
from .bounds import Bounds, Limits, checked_limits
from .greedy import greedy_search
from .letters import as_indices
from .replay import Replay
from .shortest import shortest_search

__all__ = ["is_synchronized_by", "reset_threshold", "synchronizing_word"]

METHODS = get_args(WordMethod)

_FEW_LETTERS = 8
_SMALL = 4096  # up to so many states, "auto" can afford greedy's shorter words on any automaton


def synchronizing_word(
    automaton: AutomatonLike,
    method: WordMethod = "auto",
    partial: Partial | None = None,
    *,
    memory_limit: int = MEMORY_LIMIT,
    max_length: int = MAX_LENGTH,
    progress: bool = False,
) -> list[Any] | None:
    """A word that sends every state to one state, as a list of letters, or None if there is none.

    `method` is one of:

    - "auto": greedy on small automata, and the words of `is_synchronizing` on large ones.
      About O(n) time on a random automaton.
    - "greedy": Eppstein's algorithm. About O(n log n) time on a random automaton; at worst
      O(n³ + kn²) time, O(n) more for each letter of the word, and about 4n² bytes.
    - "shortest": a shortest reset word, in exponential time and memory.

    Raises `LimitExceeded`, with bounds on the reset threshold, if the search needs more than
    `memory_limit` bytes or finds no word of at most `max_length` letters, and `IncompleteAutomaton`
    if a transition is missing and `partial` is None. `progress` shows a bar on standard error.
    """
    check_choice("method", method, METHODS)
    limits = checked_limits(memory_limit, max_length)
    table, _, letters = admit_complete(automaton, partial, "a word")
    word = _find_word(table, method, limits, progress)
    return None if word is None else _as_letters(word, letters)


def reset_threshold(
    automaton: AutomatonLike,
    partial: Partial | None = None,
    *,
    memory_limit: int = MEMORY_LIMIT,
    max_length: int = MAX_LENGTH,
    progress: bool = False,
) -> int | None:
    """The length of a shortest reset word, or None if there is no reset word.

    Costs and errors are those of `synchronizing_word` with method="shortest".
    """
    limits = checked_limits(memory_limit, max_length)
    word = _find_word(admit_complete(automaton, partial, "a word").table, "shortest", limits, progress)
    return None if word is None else len(word)


def is_synchronized_by(automaton: AutomatonLike, word: Iterable[Any], partial: Partial | None = None) -> bool:
    """Whether `word` sends every state to one state. A string is read one character a letter.

    Each letter costs one step for each state that is still left. Raises `ValueError` for a letter
    that the automaton lacks, and `IncompleteAutomaton` if a transition is missing and `partial` is None.
    """
    table, _, letters = admit_complete(automaton, partial, "a word")
    indices = as_indices(word, letters)
    states = np.arange(table.shape[1], dtype=np.uint32)
    return len(Replay(narrow(table)).image(states, indices)) == 1


def _find_word(table: np.ndarray, method: WordMethod, limits: Limits, progress: bool) -> np.ndarray | None:
    n = table.shape[1]
    if n == 1:
        return np.empty(0, np.int32)
    if method == "auto" and n > _SMALL:
        word = engine_word(table, limits.length, limits.memory)
        if word is not None:
            return word
    if engine_keys(table[None], 1, limits.memory)[0]:
        return None
    # Circuits have many letters that act alike, and each would widen every level of a search.
    letters = np.array(useful_letters(table), np.int32) if len(table) > _FEW_LETTERS else None
    table, exact = narrow(table if letters is None else table[letters]), method == "shortest"
    with Bounds(table, limits, progress) as bounds:
        (shortest_search if exact else greedy_search)(table, bounds)
        word = bounds.answer(exact)
    return word if letters is None else letters[word]


def _as_letters(word: np.ndarray, letters: Sequence[Any]) -> list[Any]:
    """A word of indices as a list of the user's letters."""
    if letters == range(len(letters)):
        return word.tolist()
    return np.fromiter(letters, object, len(letters))[word].tolist()
