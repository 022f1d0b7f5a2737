"""The methods that are put on FAdo's classes. Each is the twin of a public function."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import fado_synch

if TYPE_CHECKING:
    from ._core.types import CheckMethod, Partial, WordMethod


def isSynchronizing(
    self: Any, method: CheckMethod = "auto", partial: Partial | None = None, **options: Any
) -> bool:
    """Whether some word sends every state to one state. See `fado_synch.is_synchronizing`."""
    return fado_synch.is_synchronizing(self, method, partial, **options)


def synchronizingWord(
    self: Any, method: WordMethod = "auto", partial: Partial | None = None, **options: Any
) -> list[Any] | None:
    """A reset word, or None. See `fado_synch.synchronizing_word`."""
    return fado_synch.synchronizing_word(self, method, partial, **options)


def resetThreshold(self: Any, partial: Partial | None = None, **options: Any) -> int | None:
    """The length of a shortest reset word, or None. See `fado_synch.reset_threshold`."""
    return fado_synch.reset_threshold(self, partial, **options)


def isSynchronizedBy(self: Any, word: Iterable[Any], partial: Partial | None = None, **options: Any) -> bool:
    """Whether `word` sends every state to one state. See `fado_synch.is_synchronized_by`."""
    return fado_synch.is_synchronized_by(self, word, partial, **options)


def compressingWord(self: Any, size: int, *arguments: Any, **options: Any) -> list[Any] | None:
    """A word that leaves at most `size` states, or None. See `fado_synch.compressing_word`."""
    return fado_synch.compressing_word(self, size, *arguments, **options)


def avoidingWord(self: Any, states: Iterable[Any], *arguments: Any, **options: Any) -> list[Any] | None:
    """A word that leaves none of `states` occupied, or None. See `fado_synch.avoiding_word`."""
    return fado_synch.avoiding_word(self, states, *arguments, **options)


def image(self: Any, word: Iterable[Any], *arguments: Any, **options: Any) -> list[Any]:
    """The states that `word` leaves. See `fado_synch.image`."""
    return fado_synch.image(self, word, *arguments, **options)


def rank(self: Any, partial: Partial | None = None, **options: Any) -> int:
    """The least number of states that a word can leave. See `fado_synch.rank`."""
    return fado_synch.rank(self, partial, **options)


def resetStates(self: Any, partial: Partial | None = None, **options: Any) -> list[Any]:
    """The states in which some reset word ends. See `fado_synch.reset_states`."""
    return fado_synch.reset_states(self, partial, **options)


def deadPair(self: Any, partial: Partial | None = None, **options: Any) -> tuple[Any, Any] | None:
    """Two states that no word merges, or None. See `fado_synch.dead_pair`."""
    return fado_synch.dead_pair(self, partial, **options)


def drawWord(self: Any, word: Iterable[Any] | None = None, ax: Any = None, **options: Any) -> Any:
    """A picture of a word at work, as matplotlib Axes. See `fado_synch.draw_word`."""
    return fado_synch.draw_word(self, word, ax, **options)


METHODS = (
    isSynchronizing,
    synchronizingWord,
    resetThreshold,
    isSynchronizedBy,
    compressingWord,
    avoidingWord,
    image,
    rank,
    resetStates,
    deadPair,
    drawWord,
)
