"""A transition table with the user's names."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .tables import TableLike, checked


@dataclass(frozen=True, eq=False, init=False)
class Automaton:
    """A deterministic automaton with named states and letters.

    `table[letter, state]` is the index of the target, or -1 where a partial automaton has no
    transition. `states` and `letters` give the names by index, and default to the indices.
    """

    __module__ = "fado_synch"  # for pickles and messages

    table: np.ndarray
    states: Sequence[Any]
    letters: Sequence[Any]

    def __init__(
        self, table: TableLike, states: Sequence[Any] | None = None, letters: Sequence[Any] | None = None
    ) -> None:
        array = checked(table, allow_missing=True)
        object.__setattr__(self, "table", array)
        object.__setattr__(self, "states", _names("states", states, array.shape[1]))
        object.__setattr__(self, "letters", _names("letters", letters, array.shape[0]))
        if len(set(self.letters)) < len(self.letters):
            twice = next(letter for letter in self.letters if self.letters.count(letter) > 1)
            raise ValueError(f"the letter {twice!r} is named twice")

    def __iter__(self) -> Iterator[Any]:
        return iter((self.table, self.states, self.letters))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Automaton):
            return NotImplemented
        return (
            np.array_equal(self.table, other.table)
            and tuple(self.states) == tuple(other.states)
            and tuple(self.letters) == tuple(other.letters)
        )


def trusted(table: np.ndarray, states: Sequence[Any], letters: Sequence[Any]) -> Automaton:
    """An `Automaton` from parts that have been checked already."""
    automaton = object.__new__(Automaton)
    automaton.__dict__.update(table=table, states=states, letters=letters)
    return automaton


def _names(kind: str, names: Sequence[Any] | None, count: int) -> Sequence[Any]:
    if names is None:
        return range(count)
    if isinstance(names, set | frozenset):
        raise TypeError(f"{kind} must be in the table's order, which a set does not have")
    kept = names if isinstance(names, range) else tuple(names)
    if len(kept) != count:
        raise ValueError(f"the table has {count} {kind}, but {len(kept)} names are given for them")
    return kept
