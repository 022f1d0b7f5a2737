"""Automata whose letters are all the valuations of some bits, as in KISS2 and under Boolean guards."""

import math
from collections.abc import Callable, Sequence
from itertools import compress
from typing import Any

import numpy as np

from ..._core.automaton import Automaton, replaced, trusted, with_outputs
from ..._core.tables import MISSING
from .builder import keeps_unused, no_outputs, nondeterminism, spend_entries, two_outputs
from .source import MAX_NAME_BYTES, Source

Literals = Sequence[tuple[str, str]]  # how each bit is spelled when it is 0 and when it is 1

_STRING_BYTES = 64  # what Python needs for a name, beside its characters


class Rows:
    """Targets and outputs with a row for each state, so that filling them stays in the cache.

    The letters may have several axes, and `letter` names one by its flat index.
    """

    def __init__(
        self,
        source: Source,
        states: Sequence[str],
        outputs: Sequence[Any],
        axes: tuple[int, ...],
        letter: Callable,
    ) -> None:
        spend_entries(source, math.prod(axes), len(states))
        self.source, self.states, self.outputs, self.letter = source, tuple(states), tuple(outputs), letter
        self.targets = np.full((len(states), *axes), MISSING, np.min_scalar_type(-len(states)))
        self.indices = no_outputs(self.targets.shape, len(outputs))
        self.fault: str | None = None

    def put(self, place: tuple[Any, ...], target: int, output: int, line: int, advice: str = "") -> None:
        """Places may overlap where they agree."""
        old = self.targets[place]
        if old.max(initial=MISSING) != MISSING if old.ndim else old != MISSING:
            if found := self._clash(self.targets, place, target, self.states):
                raise nondeterminism(self.source, *found, line, advice)
            if not self.fault and (found := self._clash(self.indices, place, output, self.outputs)):
                self.fault = two_outputs(self.source, *found, line)
        self.targets[place], self.indices[place] = target, output

    def _clash(self, array: np.ndarray, place: Any, new: int, names: tuple) -> tuple[str, str, list] | None:
        """A state and a letter that have another value already, and both values."""
        if not (differs := (array[place] != new) & (self.targets[place] != MISSING)).any():
            return None
        marks = np.zeros(array.shape, bool)
        marks[place] = differs
        state, letter = divmod(at := int(marks.argmax()), array[0].size)
        return self.states[state], self.letter(letter), [names[array.flat[at]], names[new]]

    def automaton(self, letters: tuple[str, ...], size: int | None = None) -> Automaton:
        """`size` is that of the whole alphabet, if these letters were chosen from it.

        Otherwise a letter that no transition uses counts as declared.
        """
        rows, indices = (array.reshape(len(self.states), -1) for array in (self.targets, self.indices))
        is_used = rows.max(axis=0) != MISSING
        unused = len(letters) - int(np.count_nonzero(is_used)) if size is None else 0
        if unused and not keeps_unused(self.source, unused, letters[is_used.argmin()]):
            rows, indices = rows.compress(is_used, axis=1), indices.compress(is_used, axis=1)
            letters = tuple(compress(letters, is_used.tolist()))
            spend_names(self.source, len(letters), 8)
        table = np.empty(rows.shape[::-1], np.int32)
        for start in range(0, len(table), 4000):
            table[start : start + 4000] = rows[:, start : start + 4000].copy().T
        automaton = trusted(table, self.states, letters)
        if len(letters) < (size or 0):
            automaton = replaced(automaton, _reduced=True, _alphabet_size=size)
        outputs = indices.T, self.outputs
        return with_outputs(automaton, outputs, fault=self.fault) if any(self.outputs) else automaton


def spend_names(source: Source, count: int, bytes_each: int) -> None:
    source.spend("bytes in the names of letters", count * bytes_each, MAX_NAME_BYTES)


def name_bytes(longest: str) -> int:
    return _STRING_BYTES + len(longest) * (1 if longest.isascii() else 4)


def valuation_names(source: Source, literals: tuple[tuple[str, str], ...]) -> tuple[str, ...]:
    """The automata of a file share their names, which take more memory than a small table."""
    if literals not in source.alphabets:
        spend_names(source, 2 ** len(literals), name_bytes("".join(max(pair, key=len) for pair in literals)))
        source.alphabets[literals] = tuple(_spelled(literals))
    return source.alphabets[literals]


def _spelled(literals: Literals) -> Sequence[str]:
    if len(literals) < 2:
        return literals[0] if literals else ["true"]
    heads, tails = _spelled(literals[: len(literals) // 2]), _spelled(literals[len(literals) // 2 :])
    return [head + tail for head in heads for tail in tails]
