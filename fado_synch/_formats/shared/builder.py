"""Gathers named transitions into an `Automaton`, and refuses what is not deterministic.

A fault in the outputs stops no reading: it is kept for homing to raise.
"""

from array import array
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core.automaton import Automaton, trusted, with_outputs
from ..._core.errors import FormatError
from ..._core.outputs import NO_OUTPUT, IndexedOutputs, indexed
from ..._core.tables import MISSING
from .source import MAX_ENTRIES, MAX_SHARED_MOVES, Source, shown


class Edge(NamedTuple):
    """An arrow of a diagram. Its label may stand for several letters."""

    tail: str
    head: str
    label: str
    line: int


class Builder:
    """States are numbered as they are first named; letters are sorted at the end."""

    def __init__(self, source: Source, line: int | None = None) -> None:
        self.source = source
        self.line = line
        self.states: dict[str, int] = {}
        self.letters: dict[str, int] = {}
        self.outputs: Sequence[Any] = ()  # of each transition in the order of adding, if they have any
        self._moves = array("i")  # state, letter, target and line of each transition

    def add_states(self, names: Iterable[str]) -> None:
        for name in names:
            self.states.setdefault(name, len(self.states))

    def add(self, state: str, letter: str, target: str, line: int) -> None:
        states, letters = self.states, self.letters
        tail, head = states.setdefault(state, len(states)), states.setdefault(target, len(states))
        self._moves.extend((tail, letters.setdefault(letter, len(letters)), head, line))

    def declare(self, declared: Collection[str], default: str | None = None) -> None:
        """Take in the alphabet that the file declares, once all transitions are added."""
        unused = [letter for letter in declared if letter not in self.letters]
        if unused and keeps_unused(self.source, len(unused), unused[0], default):
            for letter in unused:
                self.letters.setdefault(letter, len(self.letters))

    def finish(self, advice: str = "") -> Automaton:
        """`advice` is added to the refusal of a real choice."""
        if not self.states:
            raise self.source.error("the automaton has no states", self.line)
        states, letters = tuple(self.states), tuple(self.letters)
        spend_entries(self.source, len(letters), len(states), self.line)
        table = np.full((len(letters), len(states)), MISSING, np.int32)
        order = sorted(range(len(letters)), key=letters.__getitem__)
        state, letter, target, line = np.frombuffer(self._moves, np.intc).reshape(-1, 4).T
        row = np.argsort(order)[letter]
        table[row, state] = target
        overwritten = table[row, state] != target
        if overwritten.any():
            one = overwritten.argmax()
            other = ((state == state[one]) & (letter == letter[one]) & (target != target[one])).argmax()
            targets = states[target[one]], states[target[other]]
            where = int(max(line[one], line[other]))
            move = states[state[one]], letters[letter[one]]
            raise nondeterminism(self.source, *move, targets, where, advice)
        automaton = trusted(table, states, tuple(letters[index] for index in order))
        if not (outputs := indexed_if_any(self.outputs)):
            return automaton
        output, names = outputs
        indices, fault = no_outputs(table.shape, len(names)), None
        indices[row, state] = output
        if (overwritten := indices[row, state] != output).any():
            one = overwritten.argmax()
            both = names[output[one]], names[indices[row[one], state[one]]]
            fault = two_outputs(self.source, states[state[one]], letters[letter[one]], both, int(line[one]))
        return with_outputs(automaton, (indices, names), fault=fault)


def diagram_automaton(
    source: Source,
    states: Iterable[str],
    edges: Sequence[Edge],
    letters: Mapping[str, Sequence[str]],
    line: int | None,
    declared: Collection[str],
    advice: str = "",
    default: str | None = None,
    outputs: Sequence[Any] = (),
) -> Automaton:
    """The automaton of a diagram, given the letters of each label, and an output for each of each edge's."""
    builder = Builder(source, line)
    builder.outputs = outputs
    builder.add_states(states)
    shared = sum(len(letters[edge.label]) for edge in edges) - len(edges)
    source.spend("transitions that share a label", shared, MAX_SHARED_MOVES, line)
    for edge in edges:
        for letter in letters[edge.label]:
            builder.add(edge.tail, letter, edge.head, edge.line)
    builder.declare(declared, default)
    return builder.finish(advice)


def spend_entries(source: Source, k: int, n: int, line: int | None = None) -> None:
    source.spend("table entries (states × letters)", k * n, MAX_ENTRIES, line)


def keeps_unused(source: Source, count: int, example: str, default: str | None = None) -> bool:
    """Whether declared letters that no transition uses belong to the alphabet."""
    choice = source.alphabet or default
    if choice is None:
        left_out = f"the declared letters that no transition uses ({count:,}, such as {shown(example)})"
        source.note("alphabet", f'the alphabet leaves out {left_out}; alphabet="declared" keeps them')
    return choice == "declared"


def nondeterminism(
    source: Source, state: str, letter: str, targets: Sequence[str], line: int, advice: str = ""
) -> FormatError:
    both = f"both {shown(targets[0])} and {shown(targets[1])}"
    return source.not_deterministic(f"state {shown(state)} goes to {both} on {shown(letter)}{advice}", line)


def epsilon_move(source: Source, state: str, line: int, spelling: str = "") -> FormatError:
    advice = f" (literal=True takes {shown(spelling)} as a letter)" if spelling else ""
    return source.not_deterministic(f"state {shown(state)} has an epsilon move{advice}", line)


def no_outputs(shape: tuple[int, ...], count: int) -> np.ndarray:
    """An array for the indices of so many outputs, as narrow as it can be."""
    return np.full(shape, NO_OUTPUT, np.min_scalar_type(-count - 1))


def indexed_if_any(outputs: Sequence[Any], shape: tuple[int, ...] | None = None) -> IndexedOutputs | None:
    return None if outputs.count(None) == len(outputs) else indexed(outputs, shape or (len(outputs),))


def two_outputs(source: Source, state: str, letter: str, outputs: Iterable[Any], line: int) -> str:
    one, other = ("no output" if output is None else shown(str(output)) for output in outputs)
    return source.located(f"state {shown(state)} gives both {one} and {other} on {shown(letter)}", line)


def unspecified_output(source: Source, outputs: Iterable[Any], line: int | None = None) -> str | None:
    """State tables write `-` for an output, or a bit of one, that may be anything."""
    for output in outputs:
        for part in output if isinstance(output, tuple) else [output]:
            if part and "-" in part and not part.strip("01-"):
                cause = f"the output {shown(part)} is unspecified where it has a '-'"
                return source.located(f"{cause}; put in its place what the machine gives", line)
    return None
