"""The methods that are put on FAdo's classes. Each is the twin of a public function."""

from collections.abc import Iterable
from typing import Any

from ._adapter import FADO_CLASSES
from ._lazy import load


def isSynchronizing(self: Any, method: str = "auto", partial: str | None = None, **options: Any) -> bool:
    """Whether some word sends every state to one state. See `fado_synch.is_synchronizing`."""
    return load("is_synchronizing")(self, method, partial, **options)


def synchronizingWord(
    self: Any, method: str = "auto", partial: str | None = None, **options: Any
) -> list[Any] | None:
    """A reset word, or None. See `fado_synch.synchronizing_word`."""
    return load("synchronizing_word")(self, method, partial, **options)


def resetThreshold(self: Any, partial: str | None = None, **options: Any) -> int | None:
    """The length of a shortest reset word, or None. See `fado_synch.reset_threshold`."""
    return load("reset_threshold")(self, partial, **options)


def isSynchronizedBy(self: Any, word: Iterable[Any], partial: str | None = None) -> bool:
    """Whether `word` sends every state to one state. See `fado_synch.is_synchronized_by`."""
    return load("is_synchronized_by")(self, word, partial)


def deadPair(self: Any, partial: str | None = None, **options: Any) -> tuple[Any, Any] | None:
    """Two states that no word merges, or None. See `fado_synch.dead_pair`."""
    return load("dead_pair")(self, partial, **options)


def install() -> None:
    """Add the methods, replacing none but those of an earlier import of this module."""
    for method in (isSynchronizing, synchronizingWord, resetThreshold, isSynchronizedBy, deadPair):
        for fado_class in FADO_CLASSES:
            if getattr(fado_class, method.__name__, method).__module__ == __name__:
                setattr(fado_class, method.__name__, method)
