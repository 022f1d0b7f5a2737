"""Reads a user's word, which may be one of FAdo's."""

import reprlib
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np

_EPSILON = "@epsilon"  # FAdo's empty word


def as_indices(word: Iterable[Any], letters: Sequence[Any]) -> np.ndarray:
    """A word of the user's letters as an int32 array of indices."""
    if isinstance(word, Set | Mapping) or not (isinstance(word, Iterable) or hasattr(word, "__getitem__")):
        raise TypeError(f"a word is a sequence of letters, not {type(word).__name__}")
    if isinstance(word, str) and word == _EPSILON:
        word = ""
    given = word.tolist() if isinstance(word, np.ndarray) else list(word)
    index_of = {letter: index for index, letter in enumerate(letters)}
    unread = iter(given)
    try:
        return np.fromiter(map(index_of.__getitem__, unread), np.int32, len(given))
    except (KeyError, TypeError):
        position = len(given) - sum(1 for _ in unread) - 1
        raise ValueError(
            f"word[{position}] is the unknown letter {given[position]!r}; "
            f"the letters are {reprlib.repr(list(letters))}"
        ) from None
