"""The engine's stages, in the order and under the names of docs/engine.md, and then their schedule.

A stage gives `Settled`, or a `Quotient` that synchronizes exactly when the automaton does, or None to hand it
on. The constants above a stage tune it: they change its cost and which dead pair is found, never the answer.
"""

import math
import threading
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._graphs.pairs import dead_pair_within, pairs_bytes, too_many_pairs
from .._graphs.sinks import NONE, find_sinks, sink_scratch
from .._runtime.threads import Stop
from . import congruences
from .branches import forest_of
from .clues import Clues
from .forward_pairs import BYTES_A_PAIR
from .letters import travelling_letter, trial_words
from .locality import order_along
from .near_twins import twin_classes
from .quotients import Pair, Quotient, quotient
from .survivors import merge_states, shrink_by_images


class Settled(NamedTuple):
    dead_pair: Pair | None


SYNCHRONIZES = Settled(None)


@dataclass
class Search:
    """What the stages may spend on one automaton. Searches that share `memory_turn` share the limit."""

    memory_limit: int
    memory_turn: threading.Lock
    stop: Stop
    budget: int = 0  # in states gone over

    def goes_on(self) -> bool:
        return self.budget > 0 and not self.stop[0]


def collapse(clues: Clues, word: np.ndarray, step: np.ndarray) -> Settled | None:
    """Jump by a trial word. `screen` has run this stage with the first letters, for a whole batch at once."""
    return SYNCHRONIZES if clues.collapse_by(word, step) else None


def sink(table: np.ndarray) -> Settled | Quotient:
    """Two sink components have a dead pair. A single one is all that matters."""
    sinks = sink_scratch(table.shape[1])
    start, end, other = find_sinks(table, sinks)
    if other != NONE:
        return Settled((int(sinks.order[start]), other))
    # The order of the search keeps neighbours together in memory.
    return quotient(table, sinks.number - np.uint32(start + 1), sinks.order[start:end])


def fold(table: np.ndarray) -> Settled | None:
    """No word merges two classes that every letter permutes."""
    _, classes = congruences.fold(table)
    return Settled((classes[0], classes[1])) if len(classes) > 1 else None


_MUCH_SMALLER = 15 / 16  # starting afresh only on such quotients keeps the total work linear


def near_twins(table: np.ndarray) -> Quotient | None:
    """The quotient by pairs whose few images all merge."""
    labels, members = twin_classes(table)
    return quotient(table, labels, members) if len(members) <= _MUCH_SMALLER * len(labels) else None


def tallest_branch(clues: Clues, step: np.ndarray) -> Quotient | None:
    """The quotient by the stable pairs under the tallest branches of this map and those before it."""
    clues.add_forest(forest_of(step))
    return _by_stable_pairs(clues, _MUCH_SMALLER * clues.n)


def _by_stable_pairs(clues: Clues, most_states: float) -> Quotient | None:
    if len(clues.stable_members) > most_states:
        return None
    return quotient(clues.table, clues.stable_labels, clues.stable_members)


_MOST_DEPTH = 40  # of guesses within guesses
_FEW_SURVIVORS = 64  # once a split leaves only these, forward pairs are worth a try at once


def split(search: Search, clues: Clues, depth: int) -> Settled | None:
    """Guess congruences. A quotient with a dead pair settles all; one without refines the cells."""
    for pair in clues.guesses():
        search.budget -= clues.n
        labels, members = congruences.closure(clues.table, np.array([pair]))
        if len(members) == 1 or not clues.cells.would_refine(labels):
            continue
        if not congruences.merges_within_classes(clues.table, labels, len(members)):
            return Settled(pair)
        if len(members) > _MUCH_SMALLER * clues.n or depth == _MOST_DEPTH:
            continue
        guess = quotient(clues.table, labels, members)
        settled = _decide(search, guess.table, depth + 1)
        if settled and settled.dead_pair:
            return Settled(guess.lift(settled.dead_pair))
        if settled:
            clues.add_synchronizing_quotient(labels)
            return _forward_pairs_if_few(search, clues, _FEW_SURVIVORS)
    return None


_FIRST_LEAPS = 3  # after this many trial words; they start at two rounds, and double with each word
_MOST_ROUNDS = 16


def leaps(search: Search, clues: Clues, tried: int) -> Settled | None:
    """Walk the survivors by very long words, and again for as long as that halves them."""
    if tried < _FIRST_LEAPS:
        return None
    rounds = min(2 << (tried - _FIRST_LEAPS), _MOST_ROUNDS)
    while search.goes_on():
        search.budget -= rounds * clues.n // 4
        before = len(clues.survivors)
        clues.survivors = clues.leaps.shrink(clues.survivors, rounds)
        if len(clues.survivors) == 1:
            return SYNCHRONIZES
        if 2 * len(clues.survivors) > before:
            break
    return None


_BRIEF_IMAGES, _FULL_IMAGES = 8, 64  # in passes over the table


def images(clues: Clues, brief: bool) -> Settled | None:
    """List the survivors' images. If they run out and none is smaller, any two survivors are dead."""
    passes = _BRIEF_IMAGES if brief else _FULL_IMAGES
    clues.survivors, least = shrink_by_images(clues.table, clues.survivors, passes * clues.table.size)
    if len(clues.survivors) == 1:
        return SYNCHRONIZES
    return Settled((int(clues.survivors[0]), int(clues.survivors[1]))) if least else None


_BRIEF_PAIRS = 4  # a state
_FULL_PAIRS = 16  # a full search meets at most n² / this many pairs; past that, all pairs cost less
_SAMPLE = 12  # of the survivors, when they are too many to merge


def forward_pairs(search: Search, clues: Clues, brief: bool) -> Settled | None:
    """Merge the survivors pair by pair, or meet a pair that never merges."""
    n = clues.n
    budget = _BRIEF_PAIRS * n if brief else min(search.memory_limit // BYTES_A_PAIR, n * n // _FULL_PAIRS)
    settled = _merge(search, clues.table, clues.survivors, budget)
    if settled or len(clues.survivors) <= _SAMPLE:
        return settled
    sample = np.random.default_rng(n).choice(clues.survivors, _SAMPLE, replace=False)
    settled = _merge(search, clues.table, sample, budget // 4)
    return settled if settled and settled.dead_pair else None  # that a sample merges proves nothing


def _forward_pairs_if_few(search: Search, clues: Clues, few: int) -> Settled | None:
    if len(clues.survivors) > few:
        return None
    return _merge(search, clues.table, clues.survivors, _BRIEF_PAIRS * clues.n)


def _merge(search: Search, table: np.ndarray, states: np.ndarray, budget: int) -> Settled | None:
    with search.memory_turn:
        merged = merge_states(table, states, budget, search.memory_limit, search.stop)
    return Settled(merged.dead_pair) if merged.dead_pair or merged.words is not None else None


_FEW_STATES = 64  # up to here, all pairs take less time than the stages before them
_TRIED = (
    "the collapse, the sink, the fold, quotients by stable pairs, splits, leaps and the forward searches "
    "all left this automaton open; "
)


def all_pairs(search: Search, table: np.ndarray, is_guess: bool) -> Settled | None:
    """The classic search. For a guessed quotient it must fit the budget; else it settles or raises."""
    n = table.shape[1]
    fits = pairs_bytes(n) <= search.memory_limit
    if is_guess:
        if not fits or n * n > max(search.budget, _FEW_STATES**2):
            return None
        search.budget -= n * n // 2
    elif not fits:
        raise too_many_pairs(n, search.memory_limit, _TRIED)
    with search.memory_turn:
        return Settled(dead_pair_within(table, search.stop))


def all_pairs_come_first(n: int, memory_limit: int) -> bool:
    return n <= _FEW_STATES and pairs_bytes(n) <= memory_limit


# The schedule.

_FITS_THE_CACHE = 2**17  # states; more are renumbered along a letter's long paths


def dead_pair(search: Search, table: np.ndarray) -> Pair | None:
    """For a `narrow` table that the screen left. Raises `LimitExceeded` if it takes more pairs than fit."""
    letter = travelling_letter(table) if table.shape[1] > _FITS_THE_CACHE else None
    if letter is None:
        return _from_the_sink(search, table)
    ordered = quotient(table, *order_along(letter))
    return ordered.lift(_from_the_sink(search, ordered.table))


_PASSES = 400  # how often the trial words may go over the automaton, quotients included


def _from_the_sink(search: Search, table: np.ndarray) -> Pair | None:
    component = sink(table)
    if isinstance(component, Settled):
        return component.dead_pair
    n = len(component.members)
    search.budget = _PASSES * n
    if pairs_bytes(n) <= search.memory_limit:
        search.budget = min(search.budget, n * n // 8)  # about what all pairs would cost
    settled = fold(component.table) or _decide(search, component.table, 0)
    assert settled is not None
    return component.lift(settled.dead_pair)


def _decide(search: Search, table: np.ndarray, depth: int) -> Settled | None:
    """For a strongly connected automaton. Only a guessed quotient, at depth 1 or more, may stay open."""
    current = Quotient(table, np.arange(table.shape[1], dtype=np.uint32))
    while (n := len(current.members)) > 1:
        progress = None
        if not all_pairs_come_first(n, search.memory_limit):
            progress = near_twins(current.table) or _by_trial_words(search, Clues(current.table), depth)
        progress = progress or all_pairs(search, current.table, is_guess=depth > 0)
        if not isinstance(progress, Quotient):
            return progress and Settled(current.lift(progress.dead_pair))
        current = Quotient(progress.table, current.members[progress.members])
    return SYNCHRONIZES


def _by_trial_words(search: Search, clues: Clues, depth: int) -> Settled | Quotient | None:
    for tried, (word, step) in enumerate(trial_words(clues.table, list(range(len(clues.table)))), 1):
        search.budget -= clues.n
        if search.budget < 0 or search.stop[0]:
            break
        if progress := (
            collapse(clues, word, step)
            or tallest_branch(clues, step)
            or split(search, clues, depth)
            or leaps(search, clues, tried)
            or _early_look(search, clues, tried)
            or _by_stable_pairs(clues, _MUCH_SMALLER * clues.n)  # a split may have added one
        ):
            return progress
    if search.goes_on() and (smaller := _by_stable_pairs(clues, clues.n - 1)):
        return smaller
    return images(clues, brief=depth > 0) or forward_pairs(search, clues, brief=depth > 0)


_EARLY_LOOK = 5  # after this many trial words
_EARLY_SHARE = 1 / 16  # of the states may be survivors then


def _early_look(search: Search, clues: Clues, tried: int) -> Settled | None:
    """Images and forward pairs once before their turn, since for few survivors they cost little."""
    if tried != _EARLY_LOOK or len(clues.survivors) > _EARLY_SHARE * clues.n:
        return None
    return images(clues, brief=True) or _forward_pairs_if_few(search, clues, 4 * math.isqrt(clues.n))
