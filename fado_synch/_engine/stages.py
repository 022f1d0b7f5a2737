"""The engine's stages, in the order and under the names of docs/internals/engine.md, and then their schedule.

A stage gives `Settled`, or a `Quotient` that synchronizes exactly when the automaton does, or None to hand it
on. The constants above a stage tune it: they change its cost and which dead pair is found, never the answer.
"""

import functools
import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from .._graphs.pairs import dead_pair_within, pairs_bytes, too_many_pairs
from .._graphs.sinks import NONE, find_sinks, sink_scratch
from .._runtime.clock import now
from .._runtime.log import is_logging, log_stage
from .._runtime.threads import Stop
from . import congruences
from .branches import forest_of
from .findings import Findings
from .forward_search import PAIR_BYTES, Merged, merge_states
from .letters import long_path_letter, trial_words
from .locality import order_along
from .quotients import Pair, Quotient, quotient
from .stable_pairs import stable_classes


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


Stage = TypeVar("Stage", bound=Callable[..., Any])


def _logged(stage: Stage) -> Stage:
    @functools.wraps(stage)
    def run(*arguments: Any, **options: Any) -> Settled | Quotient | None:
        started, result = now(), stage(*arguments, **options)
        if is_logging():
            if isinstance(result, Settled):
                outcome = "it has a dead pair" if result.dead_pair else "it synchronizes"
            else:
                outcome = f"{len(result.members):,} states are left" if result else "it is still open"
            log_stage("engine", stage.__name__, started, outcome)
        return result

    return cast(Stage, run)


@_logged
def collapse(findings: Findings, word: np.ndarray, step: np.ndarray) -> Settled | None:
    """Jump by a trial word. `first_stages` has tried the first letters, for a whole batch at once."""
    return SYNCHRONIZES if findings.collapse_by(word, step) else None


@_logged
def sink(table: np.ndarray) -> Settled | Quotient:
    """Two sink components have a dead pair. A single one is all that matters."""
    sinks = sink_scratch(table.shape[1])
    start, end, other = find_sinks(table, sinks)
    if other != NONE:
        return Settled((int(sinks.order[start]), other))
    # The order of the search keeps neighbours together in memory.
    return quotient(table, sinks.number - np.uint32(start + 1), sinks.order[start:end])


@_logged
def fold(table: np.ndarray) -> Settled | None:
    """No word merges two classes that every letter permutes."""
    _, classes = congruences.fold(table)
    return Settled((classes[0], classes[1])) if len(classes) > 1 else None


_MUCH_SMALLER = 15 / 16  # starting afresh only on such quotients keeps the total work linear


@_logged
def stable_pairs(table: np.ndarray) -> Quotient | None:
    """The quotient by pairs whose few images all merge."""
    labels, members = stable_classes(table)
    return quotient(table, labels, members) if len(members) <= _MUCH_SMALLER * len(labels) else None


@_logged
def tallest_branch(findings: Findings, step: np.ndarray) -> Quotient | None:
    """The quotient by the stable pairs under the tallest branches of this map and those before it."""
    findings.add_forest(forest_of(step))
    return _by_stable_pairs(findings, _MUCH_SMALLER * findings.n)


def _by_stable_pairs(findings: Findings, most_states: float) -> Quotient | None:
    if len(findings.stable_members) > most_states:
        return None
    return quotient(findings.table, findings.stable_labels, findings.stable_members)


_MOST_DEPTH = 40  # of guesses within guesses
_FEW_SURVIVORS = 64  # once a split leaves only these, forward pairs are worth a try at once


@_logged
def split(search: Search, findings: Findings, depth: int) -> Settled | None:
    """Guess congruences. A quotient with a dead pair settles all; one without refines the cells."""
    for pair in findings.guesses():
        search.budget -= findings.n
        labels, members = congruences.closure(findings.table, np.array([pair], np.int64))
        if len(members) == 1 or not findings.cells.would_refine(labels):
            continue
        if not congruences.merges_within_classes(findings.table, labels):
            return Settled(pair)
        if len(members) > _MUCH_SMALLER * findings.n or depth == _MOST_DEPTH:
            continue
        guess = quotient(findings.table, labels, members)
        settled = _decide(search, guess.table, depth + 1)
        if settled and settled.dead_pair:
            return Settled(guess.lift(settled.dead_pair))
        if settled:
            findings.add_synchronizing_quotient(labels)
            return _forward_pairs_if_few(search, findings, _FEW_SURVIVORS)
    return None


_FIRST_LONG_WORDS = 3  # after this many trial words; they start at two rounds, and double with each word
_MOST_ROUNDS = 16


@_logged
def long_words(search: Search, findings: Findings, tried: int) -> Settled | None:
    """Move the survivors by very long words, and again for as long as that halves them."""
    if tried < _FIRST_LONG_WORDS:
        return None
    rounds = min(2 << (tried - _FIRST_LONG_WORDS), _MOST_ROUNDS)
    while search.goes_on():
        search.budget -= rounds * findings.n // 4
        before = len(findings.survivors)
        findings.survivors = findings.long_words.shrink(findings.survivors, rounds)
        if len(findings.survivors) == 1:
            return SYNCHRONIZES
        if 2 * len(findings.survivors) > before:
            break
    return None


_BRIEF_IMAGES, _FULL_IMAGES = 8, 64  # times the bytes of one row of the table


@_logged
def images(search: Search, findings: Findings, brief: bool) -> Settled | None:
    """List the survivors' images. If they run out and none is smaller, any two survivors are dead.

    They run out soon for a cover's fibres, whose pairs are far more. The memory is linear, and has no limit.
    """
    budget = (_BRIEF_IMAGES if brief else _FULL_IMAGES) * findings.table[0].nbytes
    merged = merge_states(findings.table, np.sort(findings.survivors), findings.n, budget, 2**62, search.stop)
    findings.survivors = merged.states
    return _settled_by(merged)


def _settled_by(merged: Merged) -> Settled | None:
    if len(merged.states) == 1:
        return SYNCHRONIZES
    return Settled((int(merged.states[0]), int(merged.states[1]))) if merged.is_dead else None


_BRIEF_PAIRS = 4  # a state
_FULL_PAIRS = 16  # a full search meets at most n² / this many pairs; past that, all pairs cost less
_SAMPLE = 12  # of the survivors, when they are too many to merge


@_logged
def forward_pairs(search: Search, findings: Findings, brief: bool) -> Settled | None:
    """Merge the survivors pair by pair, or meet a pair that never merges."""
    n = findings.n
    budget = _BRIEF_PAIRS * n if brief else min(search.memory_limit // PAIR_BYTES, n * n // _FULL_PAIRS)
    settled = _merge(search, findings.table, findings.survivors, budget)
    if settled or len(findings.survivors) <= _SAMPLE:
        return settled
    sample = np.random.default_rng(n).choice(findings.survivors, _SAMPLE, replace=False)
    settled = _merge(search, findings.table, sample, budget // 4)
    return settled if settled and settled.dead_pair else None  # that a sample merges proves nothing


def _forward_pairs_if_few(search: Search, findings: Findings, few: int) -> Settled | None:
    if len(findings.survivors) > few:
        return None
    return _merge(search, findings.table, findings.survivors, _BRIEF_PAIRS * findings.n)


def _merge(search: Search, table: np.ndarray, states: np.ndarray, pairs: int) -> Settled | None:
    with search.memory_turn:
        merged = merge_states(table, states, 2, PAIR_BYTES * pairs, search.memory_limit, search.stop)
    return _settled_by(merged)


_FEW_STATES = 64  # up to here, all pairs take less time than the stages before them
_TRIED = (
    "the collapse, the sink, the fold, quotients by stable pairs, splits, long words and the forward "
    "searches all left this automaton open; "
)


@_logged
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
    """For a `narrow` table that the first stages left. Raises `LimitExceeded` if its pairs do not fit."""
    letter = long_path_letter(table) if table.shape[1] > _FITS_THE_CACHE else None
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
            progress = stable_pairs(current.table) or _by_trial_words(search, Findings(current.table), depth)
        progress = progress or all_pairs(search, current.table, is_guess=depth > 0)
        if not isinstance(progress, Quotient):
            return progress and Settled(current.lift(progress.dead_pair))
        current = Quotient(progress.table, current.members[progress.members])
    return SYNCHRONIZES


def _by_trial_words(search: Search, findings: Findings, depth: int) -> Settled | Quotient | None:
    for tried, (word, step) in enumerate(trial_words(findings.table, list(range(len(findings.table)))), 1):
        search.budget -= findings.n
        if search.budget < 0 or search.stop[0]:
            break
        if progress := (
            collapse(findings, word, step)
            or tallest_branch(findings, step)
            or split(search, findings, depth)
            or long_words(search, findings, tried)
            or _early_look(search, findings, tried)
            or _by_stable_pairs(findings, _MUCH_SMALLER * findings.n)  # a split may have added one
        ):
            return progress
    if search.goes_on() and (smaller := _by_stable_pairs(findings, findings.n - 1)):
        return smaller
    return images(search, findings, brief=depth > 0) or forward_pairs(search, findings, brief=depth > 0)


_EARLY_LOOK = 5  # after this many trial words
_EARLY_SHARE = 1 / 16  # of the states may be survivors then


def _early_look(search: Search, findings: Findings, tried: int) -> Settled | None:
    """Images and forward pairs once before their turn, since for few survivors they cost little."""
    if tried != _EARLY_LOOK or len(findings.survivors) > _EARLY_SHARE * findings.n:
        return None
    return images(search, findings, brief=True) or _forward_pairs_if_few(
        search, findings, 4 * math.isqrt(findings.n)
    )
