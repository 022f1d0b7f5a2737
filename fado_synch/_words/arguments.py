"""From a user's automaton and names of states to a `Question`."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._core.automaton import Automaton, with_all_letters
from .._core.types import AutomatonLike, Partial
from .._inputs import checked_automaton
from .names import as_states
from .question import Question


def parse_question(
    given: AutomatonLike, partial: Partial | None, subset: Iterable[Any] | None = None, target: Any = None
) -> tuple[Automaton, Question]:
    """The checked automaton, and the question of a reset word, from `subset` and to `target` if given."""
    automaton, complete = checked_automaton(given, partial)
    return automaton, reset_question(automaton, complete, subset, target, searching=True)


def reset_question(
    automaton: Automaton, complete: bool, subset: Iterable[Any] | None, target: Any, searching: bool = False
) -> Question:
    """`parse_question` for a checked automaton. A search may need letters that a reduced alphabet lacks."""
    question = Question(automaton.table, complete)
    if searching and not complete:
        with_all_letters(automaton, "a careful word")
    if subset is not None:
        start = as_states("subset", subset, automaton.states)
        if not len(start):
            raise ValueError("subset must hold at least one state")
        question = question.starting_at(start)
        if searching and question.start is not None:
            with_all_letters(automaton, "a word for a subset")
    if target is not None:
        within = np.zeros(question.n, np.bool_)
        within[as_states("target", [target], automaton.states)] = True
        question = question._replace(within=within)
    return question
