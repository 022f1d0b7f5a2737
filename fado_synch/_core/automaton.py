"""A transition table with the user's names."""

import functools
import html
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from .outputs import IndexedOutputs, checked_outputs, named
from .tables import MISSING, TableLike, inspected
from .text import abridged, counted
from .transitions import Transitions, tabulated

_SHOWN_STATES, _SHOWN_LETTERS = 12, 8
_SHOWN_NAME = 24  # characters


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Automaton:
    """A deterministic automaton with named states and letters, and with outputs if it has any.

    It unpacks as `table, states, letters`. Only homing words use the outputs, and `==` ignores them.

    Parameters
    ----------
    table
        `table[letter][state]` is the index of the target, or -1 if the transition is missing.
    states
        The names of the states, by index. The default is the indices.
    letters
        The names of the letters, by index. The default is the indices.
    outputs
        For a Mealy machine, `outputs[letter][state]` is the output of that transition. An output is any
        hashable value, and None stands for a transition that gives none.
    state_outputs
        For a Moore machine, the output of each state. A machine may have both kinds.

    Examples
    --------
    >>> from fado_synch import Automaton
    >>> lamp = Automaton([[1, 0]], ["off", "on"], ["press"], outputs=[["click", "clack"]])
    >>> lamp
    <Automaton: 2 states ('off', 'on'), 1 letter ('press'), complete, with outputs>
    >>> lamp.outputs[0][1]
    'clack'
    """

    __module__ = "fado_synch"  # for pickles and messages

    table: np.ndarray
    states: Sequence[Any]
    letters: Sequence[Any]

    # Defaults, for automata and old pickles that have no outputs. See `with_outputs`.
    _outputs: ClassVar[IndexedOutputs | None] = None
    _state_outputs: ClassVar[IndexedOutputs | None] = None
    _output_fault: ClassVar[str | None] = None

    def __init__(
        self,
        table: TableLike,
        states: Sequence[Any] | None = None,
        letters: Sequence[Any] | None = None,
        *,
        outputs: Iterable[Iterable[Any]] | None = None,
        state_outputs: Iterable[Any] | None = None,
    ) -> None:
        if hasattr(table, "axes") and (states is None or letters is None):  # a DataFrame may have labels
            from .libraries import converter

            if convert := converter(table):
                self.__dict__.update(convert(table).__dict__)
                table, states = self.table, self.states if states is None else states
                letters = self.letters if letters is None else letters
        array, _ = inspected(table, 2, allow_missing=True)
        object.__setattr__(self, "table", array)
        object.__setattr__(self, "states", _names("states", states, array.shape[1]))
        object.__setattr__(self, "letters", _names("letters", letters, array.shape[0]))
        if len(set(self.letters)) < len(self.letters):
            twice = next(letter for letter in self.letters if self.letters.count(letter) > 1)
            raise ValueError(f"the letter {twice!r} is named twice")
        if outputs is not None:
            self.__dict__["_outputs"] = checked_outputs("outputs", outputs, array.shape)
        if state_outputs is not None:
            self.__dict__["_state_outputs"] = checked_outputs("state_outputs", state_outputs, array.shape[1:])

    @classmethod
    def from_transitions(
        cls,
        transitions: Transitions,
        states: Iterable[Any] | None = None,
        letters: Iterable[Any] | None = None,
    ) -> "Automaton":
        """An automaton from triples (state, letter, target), or from `{state: {letter: target}}`.

        A transition that is not given is missing. Raises `NotDeterministic` if a state has two targets on
        one letter, or an epsilon move.

        Parameters
        ----------
        transitions
            The triples, the dict of dicts, or a dict `{(state, letter): target}`.
        states
            All the states, in the order wanted. By default they are in the order in which they first have
            transitions.
        letters
            All the letters, in the order wanted. By default they are sorted.

        Examples
        --------
        >>> from fado_synch import Automaton
        >>> door = Automaton.from_transitions([("shut", "pull", "open"), ("open", "push", "shut")])
        >>> door.states, door.letters, door.table.tolist()
        (('shut', 'open'), ('pull', 'push'), [[1, -1], [-1, 0]])
        """
        return cls(*tabulated(transitions, states, letters))

    @functools.cached_property
    def outputs(self) -> np.ndarray | None:
        """`outputs[letter][state]` as a read-only array of objects, or None if transitions have none."""
        return None if self._outputs is None else named(self._outputs)

    @functools.cached_property
    def state_outputs(self) -> tuple[Any, ...] | None:
        """The output of each state, or None if states have none."""
        return None if self._state_outputs is None else tuple(named(self._state_outputs))

    @property
    def reduced(self) -> bool:
        """Whether `read(..., reduced=True)` left letters out, keeping only what pairs of states can do."""
        return self.__dict__.get("_reduced", False)

    @property
    def alphabet_size(self) -> int:
        """The number of letters, with those that a reduced alphabet leaves out."""
        return self.__dict__.get("_alphabet_size") or len(self.letters)

    def __iter__(self) -> Iterator[Any]:
        return iter((self.table, self.states, self.letters))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Automaton):
            return NotImplemented
        return (
            np.array_equal(self.table, other.table)
            and tuple(self.states) == tuple(other.states)
            and tuple(self.letters) == tuple(other.letters)
            and self.reduced == other.reduced
        )

    def __repr__(self) -> str:
        states, letters = (
            ", ".join([abridged(repr(name), _SHOWN_NAME) for name in names[:4]] + ["…"] * (len(names) > 4))
            for names in (self.states, self.letters)
        )
        return f"<{self._summary(f' ({states})', f' ({letters})')}>"

    def _repr_html_(self) -> str:
        """The corner of the table, with a row for each state."""

        def row(head: Any, cells: Iterable[Any], tag: str = "td") -> str:
            first, *rest = (html.escape(abridged(name, _SHOWN_NAME)) for name in (head, *cells))
            rest += ["…"] * (len(self.letters) > _SHOWN_LETTERS)
            return f"<tr><th>{first}</th>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in rest) + "</tr>"

        corner = self.table[:_SHOWN_LETTERS, :_SHOWN_STATES]
        rows = [
            row(state, ("–" if target == MISSING else self.states[target] for target in targets))
            for state, targets in zip(self.states, corner.T.tolist())
        ]
        if len(self.states) > _SHOWN_STATES:
            rows.append(row("…", "…" * len(corner)))
        header = row("", self.letters[:_SHOWN_LETTERS], "th")
        # The classes keep MathJax from typesetting a name between dollar signs.
        table = f"<table><thead>{header}</thead><tbody>{''.join(rows)}</tbody></table>"
        return f'<div class="tex2jax_ignore mathjax_ignore"><p>{self._summary()}</p>{table}</div>'

    def _summary(self, states: str = "", letters: str = "") -> str:
        kind = "partial" if self.table.min(initial=0) == MISSING else "complete"
        return (
            f"Automaton: {counted(len(self.states), 'state')}{states}, "
            f"{counted(len(self.letters), 'letter')}{letters}, {kind}"
            + (f", reduced from {counted(self.alphabet_size, 'letter')}" if self.reduced else "")
            + ", with outputs" * has_outputs(self)
        )


def trusted(table: np.ndarray, states: Sequence[Any], letters: Sequence[Any]) -> Automaton:
    """An `Automaton` from parts that have been checked already."""
    automaton = object.__new__(Automaton)
    automaton.__dict__.update(table=table, states=states, letters=letters)
    return automaton


def with_outputs(
    automaton: Automaton,
    outputs: IndexedOutputs | None = None,
    state_outputs: IndexedOutputs | None = None,
    fault: str | None = None,
) -> Automaton:
    """The automaton with these outputs, which are trusted to have the shapes (k, n) and (n,).

    `fault` says why the outputs cannot be relied on. Homing raises it, and nothing else looks at it.
    """
    return replaced(automaton, _outputs=outputs, _state_outputs=state_outputs, _output_fault=fault)


def replaced(automaton: Automaton, **fields: Any) -> Automaton:
    """The automaton with some fields replaced by checked ones, and without what it has cached."""
    result = object.__new__(Automaton)
    kept = {key: value for key, value in vars(automaton).items() if key not in ("outputs", "state_outputs")}
    vars(result).update(kept | fields)
    return result


def with_all_letters(automaton: Automaton, job: str) -> Automaton:
    """Refuses an automaton that `read` has reduced, for a job that pairs of states do not settle."""
    if automaton.reduced:
        advice = "read it without reduced=True"
        raise ValueError(f"{job} needs every letter, but this automaton has only some; {advice}")
    return automaton


def has_outputs(automaton: Automaton) -> bool:
    return automaton._outputs is not None or automaton._state_outputs is not None


def _names(kind: str, names: Sequence[Any] | None, count: int) -> Sequence[Any]:
    if names is None:
        return range(count)
    if isinstance(names, set | frozenset):
        raise TypeError(f"{kind} must be in the table's order, which a set does not have")
    kept = names if isinstance(names, range) else tuple(names)
    if len(kept) != count:
        raise ValueError(f"the table has {count} {kind}, but {len(kept)} names are given for them")
    return kept
