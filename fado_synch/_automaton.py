"""A transition table with the user's names, and the ways to complete a partial one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arguments import check_choice
from ._errors import IncompleteAutomaton
from ._tables import MISSING, checked

PARTIAL_RULES = (None, "sink", "loop")


@dataclass(frozen=True, eq=False, init=False)
class Automaton:
    """A deterministic automaton with named states and letters.

    `table[letter, state]` is the index of the target, or -1 where a partial automaton has no
    transition. `states` and `letters` give the names by index, and default to the indices.
    """

    table: np.ndarray
    states: Sequence[Any]
    letters: Sequence[Any]

    def __init__(
        self, table: Any, states: Sequence[Any] | None = None, letters: Sequence[Any] | None = None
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


def completed(automaton: Automaton, partial: str | None) -> Automaton:
    """A checked automaton with its missing transitions filled in by the rule `partial`."""
    check_choice("partial", partial, PARTIAL_RULES)
    table, states, letters = automaton
    if table.size == 0 or table.min() != MISSING:
        return automaton
    if partial is None:
        state, letter = np.argwhere(table.T == MISSING)[0]
        raise IncompleteAutomaton(
            f"state {states[state]!r} has no transition on the letter {letters[letter]!r}; "
            'pass partial="sink" to add a sink state, or partial="loop" to stay put'
        )
    if partial == "sink":
        states = range(len(states) + 1) if states == range(len(states)) else (*states, _sink_name(states))
    return trusted(completed_tables(table, partial), states, letters)


def completed_tables(tables: np.ndarray, partial: str) -> np.ndarray:
    """A table or batch with its missing transitions made loops, or sent to a new last state."""
    n = tables.shape[-1]
    if partial == "loop":
        return np.where(tables == MISSING, np.arange(n, dtype=tables.dtype), tables)
    full = np.full((*tables.shape[:-1], n + 1), n, np.int32)
    np.copyto(full[..., :n], tables, where=tables != MISSING)
    return full


def _sink_name(states: Sequence[Any]) -> str:
    taken = {state for state in states if isinstance(state, str)}
    name = "sink"
    while name in taken:
        name += "_"
    return name


def _names(kind: str, names: Sequence[Any] | None, count: int) -> Sequence[Any]:
    if names is None:
        return range(count)
    if isinstance(names, set | frozenset):
        raise TypeError(f"{kind} must be in the table's order, which a set does not have")
    kept = names if isinstance(names, range) else tuple(names)
    if len(kept) != count:
        raise ValueError(f"the table has {count} {kind}, but {len(kept)} names are given for them")
    return kept
