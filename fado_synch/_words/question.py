"""The one question behind all searches: which word takes a set of states into a goal?"""

from typing import NamedTuple

import numpy as np

from .._core.tables import MISSING, narrow
from .._engine.letters import useful_letters
from .._graphs.image_search import Goal
from .._graphs.reach import looped, only_sink, reachable, reaching, restricted

FEW_LETTERS = 8


class Question(NamedTuple):
    """A word must be defined on `start`, and leave at most `size` states, all of them `within` the flags.

    Either `size` or `within` binds, or both for one target state. A smaller set is never worse to be in.
    """

    table: np.ndarray  # checked, and `narrow` for the searches
    complete: bool = True
    start: np.ndarray | None = None  # distinct uint32 states; None for all
    size: int = 1
    within: np.ndarray | None = None
    least: int = 1  # states that it must leave; only the search over images heeds this

    @property
    def n(self) -> int:
        return self.table.shape[1]

    @property
    def states(self) -> np.ndarray:
        """The start, in an array of its own."""
        return np.arange(self.n, dtype=np.uint32) if self.start is None else self.start.copy()

    @property
    def start_size(self) -> int:
        return self.n if self.start is None else len(self.start)

    @property
    def resets_all(self) -> bool:
        """Whether every word that answers is a reset word."""
        return self.start is None and self.size == 1

    @property
    def is_classic(self) -> bool:
        """Whether it asks for any reset word of a complete automaton."""
        return self.start is None and self.size == 1 and self.complete and self.within is None

    @property
    def avoids(self) -> bool:
        return self.size > 1 and self.within is not None

    @property
    def is_easier_than_a_reset(self) -> bool:
        return self.avoids or 2 * self.size > self.start_size > 2

    @property
    def merging_goal(self) -> int:
        """The size down to which merging goes. A single state can then be led to any goal."""
        return self.size if self.within is None else 1

    @property
    def is_met(self) -> bool:
        """Whether the empty word answers."""
        return self.start_size <= self.size and self.is_met_by(self.states)

    def is_met_by(self, states: np.ndarray) -> bool:
        return len(states) <= self.size and (self.within is None or bool(self.within[states].all()))

    def goal(self, too_many: int = 0) -> Goal:
        """For the search over images, which also ends at any set of fewer than `too_many` states."""
        within = np.ones(self.n, np.bool_) if self.within is None else self.within
        return Goal(self.size, within, self.least, too_many)

    def starting_at(self, states: np.ndarray) -> "Question":
        return self._replace(start=None if len(states) == self.n else states)

    def sink(self) -> np.ndarray | None:
        """The states of the sink component, if there is only one. Reset words end in just these."""
        return only_sink(narrow(self.table) if self.complete else looped(narrow(self.table)))


def with_useful_states(question: Question) -> Question | None:
    """The question on the states that can play a part, or None if that shows that it has no answer."""
    table, complete, start, size, within, _ = question._replace(table=narrow(question.table))
    if within is not None and not (hopeful := reaching(table, within)).all():
        if not hopeful[question.states].all():
            return None
        # A word that answers never leads to the others, so it may as well be undefined there.
        signed = table.view(np.int32)
        table = narrow(np.where(np.append(hopeful, False)[signed], signed, MISSING))
        complete = False
    if start is not None and not (kept := reachable(table, start)).all():
        table, renamed = restricted(table, kept)
        start, within = renamed[start].astype(np.uint32), None if within is None else within[kept]
    if start is not None:
        complete = complete or not table.size or int(table.max()) < table.shape[1]
    question = Question(table, complete, None, size, within)
    return question if start is None else question.starting_at(start)


def with_useful_letters(question: Question) -> tuple[Question, np.ndarray | None]:
    """The question without identities and repeats, and its letters in the old one, unless those are few.

    Circuits have many letters that act alike, and each would widen every level of a search.
    """
    if len(question.table) <= FEW_LETTERS:
        return Question(narrow(question.table), *question[1:]), None
    letters = np.array(useful_letters(question.table) or [0], np.int32)
    return question._replace(table=narrow(question.table[letters])), letters
