"""What polynomial time tells of a question, before any search for its word."""

import contextlib

import numpy as np

from .._engine.congruences import closure, fold, merges_within_classes
from .._graphs.reach import looped
from .._runtime.progress import SearchBar, is_delayed
from .question import with_useful_letters, with_useful_states
from .stage import WordSearch


def drop_states(search: WordSearch) -> None:
    if (question := with_useful_states(search.question)) is None:
        search.refute()
    else:
        search.question = question


def drop_letters(search: WordSearch) -> None:
    search.question, search.letters = with_useful_letters(search.question)


def decide_synchronization(search: WordSearch) -> None:
    """After `drop_states` every state reaches the goal, and so a reset word can be continued to it."""
    question, limits = search.question, search.limits
    # A careful reset word is a reset word however the missing transitions are filled in.
    table = question.table if question.complete else looped(question.table)
    has_bar = limits.progress and is_delayed()
    with (
        contextlib.closing(SearchBar("testing for synchronization")) if has_bar else contextlib.nullcontext()
    ):
        synchronizes = search.test(table[None], 1, limits.memory)[0]
    if synchronizes and question.complete:
        search.exists = True
    elif question.resets_all and not synchronizes:
        search.refute()


def refute_by_congruences(search: WordSearch) -> None:
    """Look for more states in the start than may be left, of which no two ever merge."""
    question, start = search.question, search.question.states
    table = question.table if question.complete else looped(question.table)
    apart = start[np.unique(fold(table)[0][start], return_index=True)[1]]  # all letters permute these classes
    if len(apart) <= question.size:
        labels, _ = closure(table, np.column_stack([start[:-1], start[1:]]).astype(np.int64))
        if merges_within_classes(table, labels):
            return
        apart = start
    search.refute_by(apart[:2])
